"""Expansion in another family, reducible types, and branching to any subgroup."""

from itertools import product

import pytest
import sage_prompt
from helpers import UNEQUAL, K, q, refused, t
from hypothesis import given
from hypothesis import strategies as st
from sage_prompt import (
    GF,
    QQ,
    Infinity,
    WeylCharacterRing,
    branching_rule,
    branching_rule_from_plethysm,
    dumps,
    latex,
    loads,
    matrix,
)

from sage_alcove import (
    DoubleAffineHeckeAlgebra,
    KoornwinderPolynomials,
    MacdonaldPolynomials,
    PoleError,
)

MP = MacdonaldPolynomials
S = QQ["s"].gen()


def monomials(f):
    return f.parent().polynomial_ring.X()(f).dict()


def test_another_parameter():
    P, B = MP("A1", factored=True).P(), MP("A1", t=S).P()
    f = P[2].expand_in(B)
    assert str(f) == "P[2] + (s - t)*(1 - q^2)/((1 - q*s)*(1 - q*t))*P[0]"
    assert f - B[2] == f[0] * f.parent()[0] and P[1].expand_in(B) == B[1] and f.expand_in(P) == P[2]
    assert loads(dumps(f)) == f
    with refused("expand_in.*specialize"):
        B(P[2])
    with refused("another lattice"):
        P[2].expand_in(MP("A2").P())


@pytest.mark.parametrize("hall", [MP("B2", q=0), MP("B2", q=0, t=QQ["t"].gen()), MP("D3^2", q=0)])
def test_hall_littlewood_keeps_q(hall):
    f = MP("B2").P()[1, 1]
    g = f.expand_in(hall.P())
    assert len(g) == 2 and monomials(g) == monomials(f)


def test_keys_and_koornwinder():
    f = MP("GL3", t=0).E()[0, 2, 1]
    g = f.expand_in(MP("GL3", q=0, t=0).E())
    assert len(g) > 1 and monomials(g) == monomials(f)
    if hasattr(sage_prompt, "KeyPolynomials"):  # an older Sage has none
        keys = f.to_polynomial(sage_prompt.KeyPolynomials(K))
        assert sorted(map(str, g.coefficients())) == sorted(map(str, keys.coefficients()))
    f = KoornwinderPolynomials(1, factored=True).P()[1]
    g = f.expand_in(KoornwinderPolynomials(1, a=S).P())
    assert monomials(g) == monomials(f) and g[0] != 0 == g[0].subs(s=f.parent().polynomial_ring.a())


@pytest.mark.parametrize(
    "values",
    [{}, {"q": 0}, {"t": 0}, {"jack": 2}, {"q": GF(101)(3), "t": 7}, {"q": Infinity}],
    ids=str,
)
def test_a_reducible_type_is_a_tensor_product(values):
    M, A, G = (MP(name, **values) for name in ("A1xG2", "A1", "G2"))
    for letter, mu, lam in (
        ("E", (-1, 1, -1), (1, -1, 0)),
        *((x, (2, 1, 0), (1, 1, 0)) for x in ("P", "m", "chi")),
    ):
        B, parts = (
            getattr(M, letter)(),
            (getattr(A, letter)()[mu[:1]], getattr(G, letter)()[mu[1:]]),
        )
        pairs = product(*(monomials(f).items() for f in parts))
        assert monomials(B[mu]) == {x + y: a * b for (x, a), (y, b) in pairs}
        f = B[mu] * B[lam]
        assert M.X()(f) == M.X()(B[mu]) * M.X()(B[lam]) and B(M.X()(f)) == f == loads(dumps(f))
        assert all(B.structure_constant(mu, lam, nu) == c for nu, c in f.dict().items())
    assert (M.E()[1, 0, 0] * M.P()[1, 1, 0]).parent() is M.E()


def test_parameters_for_each_component():
    Q, ts, tl = UNEQUAL.gens()
    M = MP("A1xB2", q=[2, Q], t=[S, {"short": ts, "long": tl}])
    assert MP("A1xB2", **M.parameters()) is M is loads(dumps(M))
    assert (M.t(1), M.t(2), M.t(3)) == (S, tl, ts)
    f, P = M.P()[1, 1, 0] ** 2, MP("A1xB2", q=2, t=[3, {"short": 5, "long": 7}]).P()
    assert f.specialize(q=2, s=3, ts=5, tl=7) == P[1, 1, 0] ** 2
    assert f.specialize(q=2, t=[3, {"short": 5, "long": 7}]) == P[1, 1, 0] ** 2
    assert P[1, 1, 0].scalar(P[1, 1, 0]) == P.norm((1, 1, 0)) == (P[1, 1, 0] ** 2)[0, 0, 0]
    assert P[2, 1, 0].principal_specialization() == MP("A1", q=2, t=3).P()[
        2
    ].principal_specialization() * (
        MP("B2", q=2, t={"short": 5, "long": 7}).P()[1, 0].principal_specialization()
    )
    g = MP("A1xA1").P()[1, 2] ** 2
    assert g.specialize(jack=3) == MP("A1xA1", jack=3).P()[1, 2] ** 2
    assert g.evaluate((2, 3), q=5, t=7) == g.expand()(2, 3)(5, 7)


def test_a_pole_in_one_component():
    M = MP("A1xA1", q=2, t=[QQ(1) / 2, 3])
    assert len(M.P()[0, 1] ** 2) == 2
    with pytest.raises(PoleError):
        M.P()[1, 0] ** 2


@pytest.mark.parametrize(
    "call",
    [
        lambda M: M.walks(),
        lambda M: M.Q(),
        lambda M: M.ASEP(),
        lambda M: M.product_table([]),
        lambda M: M.difference_operator((1, 0, 0)),
        lambda M: M.P()[QQ["k"].gen(), 0, 0],
        lambda M: M.P()[1, 0, 0].at_spectral_point((1, 0, 0)),
        lambda M: M.E()[1, 0, 0].demazure_lusztig(1),
        lambda M: M.E()[1, 0, 0].symmetrize(),
        lambda M: M.X()[1, 0, 0].cherednik((1, 0, 0)),
        lambda M: M.P()[1, 0, 0].macdonald_operator((1, 0, 0)),
        lambda M: DoubleAffineHeckeAlgebra("A1xG2"),
    ],
)
def test_what_a_reducible_type_lacks(call):
    with refused("irreducible"):
        call(MP("A1xG2"))


@pytest.mark.parametrize("name", ["A1xGL2", "A1x", "A1xE9", "A1xB2~", "A1x__import__('os')"])
def test_bad_names(name):
    with refused("Cartan type"):
        MP(name)


def test_a_levi_subgroup_has_what_its_type_has():
    L, N = MP("B4").levi([1, 3, 4]), MP("A1xB2")
    assert L.P().norm((1, -5, 1, 1)) == N.P().norm((1, 1, 1))
    assert L.E().norm((-1, 2, 1, -1)) == N.E().norm((-1, 1, -1))
    assert latex(L.P()[1, 0, 0, 0]) == r"P_{(1,0,0,0)}^{\{1,3,4\}}"
    M, R = MP("F4", q=t, t=t), WeylCharacterRing("B3", style="coroots")
    expected = R(1, 0, 0) + 2 * R(0, 0, 1) + 3 * R(0, 0, 0)
    assert M.P()[0, 0, 0, 1].branch([1, 2, 3]).to_weyl_character(R) == expected
    R = WeylCharacterRing("A2xA1", style="coroots")
    assert M.P()[0, 0, 0, 1].branch([1, 3, 4]).to_weyl_character(R).degree() == 26


def test_the_examples_of_branching():
    f = MP("A3", factored=True).P()[0, 1, 0].branch(MP("C2"), "symmetric")
    assert str(f) == "P[0,1] + (1 - q*t)*(1 + t^2)/(1 - q*t^3)*P[0,0]"
    f = MP("G2", factored=True).P()[1, 0].branch(MP("A2"), rule="extended")
    assert str(f) == "P[1,0] + P[0,1] + (1 - t^3)*(1 + q*t^2)/(1 - q*t^5)*P[0,0]"


LEVI, CUBICS = branching_rule("A2", "A1", "levi"), WeylCharacterRing("A1", style="coroots")((3,))
RULES = [
    ("A3", "A2", "levi"),
    ("A4", "A1xA2", "levi"),
    ("E6", "D5", "levi"),
    ("A3", "A3", "automorphic"),
    ("D4", "D4", "triality"),
    ("E6", "F4", "symmetric"),
    ("D4", "G2", "symmetric"),
    ("A4", "B2", "symmetric"),
    ("B3", "D3", "extended"),
    ("F4", "A1xC3", "extended"),
    ("E7", "A7", "extended"),
    ("D4", "D2xD2", "orthogonal_sum"),
    ("D4", "B1xB2", "orthogonal_sum"),
    ("B2", "C2", "isomorphic"),
    ("A5", "A1xA2", "tensor"),
    ("C3", "A1", "symmetric_power"),
    ("B3", "G2", "miscellaneous"),
    ("E6", "A2xG2", "miscellaneous"),
    ("G2", "A1", "i"),
    ("F4", "A1", "ii"),
    ("A2xA2", "A2", "diagonal"),
    ("A2xB2", "B2", "proj2"),
    ("A2xB2", "A1xC2", [LEVI, branching_rule("B2", "C2", "isomorphic")]),
    ("B2", "B2", "identity"),
    ("C2", "A1", branching_rule_from_plethysm(CUBICS, "C2")),
    ("E6", "B3", branching_rule("E6", "F4", "symmetric") * branching_rule("F4", "B3", "levi")),
]  # fmt: skip


@pytest.mark.parametrize("big, small, rule", RULES, ids=str)
def test_characters_against_sage(big, small, rule):
    G, H = (WeylCharacterRing(name, style="coroots") for name in (big, small))
    M, N = (MP(name, q=t, t=t) for name in (big, small))
    rank = M.lattice.size
    for lam in {(1, *[0] * (rank - 1)), (int(rank < 6), *[0] * (rank - 2), 1)}:
        assert M.P()[lam].branch(N, rule).to_weyl_character(H) == G(*lam).branch(H, rule=rule)


@given(st.sampled_from([x for x in RULES if x[0] in ("A3", "B3", "G2", "C2", "A2xA2")]), st.data())
def test_branching_respects_products(case, data):
    M, N = MP(case[0], q=2, t=3), MP(case[1], q=5, t=S)
    f, g = (M.P()[data.draw(st.sampled_from(M.lattice.units()))] for _ in range(2))
    assert (f * g).branch(N, case[2]) == f.branch(N, case[2]) * g.branch(N, case[2])


def test_a_matrix():
    f, N = MP("GL4").P()[2, 1, 0, 0], KoornwinderPolynomials(2)
    g = f.branch(N.X(), matrix([[1, 0, 0, -1], [0, 1, -1, 0]]))
    assert g.evaluate((2, 3)) == f.evaluate((2, 3, QQ(1) / 3, QQ(1) / 2))
    assert f.branch(N, [[1, 0, 0, -1], [0, 1, -1, 0]]) == g
    P = MP("A2").P()
    assert (
        P[0, 0].branch(MP("A1"), [[1, 0]]) == 1 == len(P[1, 1].branch(MP("A2"), [[0, 1], [1, 0]]))
    )
    for rule, text in (
        ([[1, 3]], "not symmetric"),
        ([[1, 2, 3]], "1 rows and 2 columns"),
        ([[QQ(1) / 2, 0]], "integers"),
        ("nonsense", "no rule"),
        (branching_rule("A3", "C2", "symmetric"), "not one from"),
    ):
        with refused(text):
            (P[1, 0] + P[2, 0]).branch(MP("A1"), rule)
    with refused("not symmetric"):
        MP("A2").E()[-1, 0].branch(MP("A1"), "levi")
    with refused("root lattice"):
        P[1, 0].branch(MP("A1", lattice="root"), "levi")
    assert q in g.base_ring()


@pytest.mark.parametrize("k", [63, 64, 1000])
def test_weights_that_do_not_fit_a_packed_key(k):
    m, target = MacdonaldPolynomials("A8").m(), MacdonaldPolynomials("B4").m()
    assert m[k, 0, 0, 0, 0, 0, 0, 0].branch(target, "symmetric") == target[k, 0, 0, 0] + 1
