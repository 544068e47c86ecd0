"""Special parameters, each against something independent of the generic computation."""

import re

import pytest
from helpers import BC2, UNEQUAL, K, bases, dominant, general, omega, q, t, weights
from hypothesis import given
from hypothesis import strategies as st
from sage_prompt import (
    GF,
    QQ,
    ZZ,
    CyclotomicField,
    Infinity,
    Partition,
    Partitions,
    RootSystem,
    SymmetricFunctions,
    WeylCharacterRing,
    crystals,
)

from sage_alcove import MacdonaldPolynomials, PoleError
from sage_alcove.roots.runner import Runner
from sage_alcove.verification.special_points import Referee


def samples(M):
    """One result of each operation of the kernel."""
    X, E, P, m = bases(M)
    mu, lam = weights(M, 3)[-1], dominant(M, 3)[-1]
    return [
        lambda: P[lam] ** 2,
        lambda: E[mu] * P[lam],
        lambda: E[mu] * E[lam],
        lambda: X(E[mu]),
        lambda: E(X[mu]),
        lambda: m(P[lam]),
        lambda: P(m[lam]),
        lambda: E(P[lam]),
    ]


def by_sage(f, M):
    """Substitute with Sage's own arithmetic; None stands for a pole."""

    def value(poly):
        return M.base_ring()(poly.change_ring(ZZ)(M.q(), M.t()))

    if not all(value(c.denominator()) for c in f.coefficients()):
        return None
    return {
        mu: x for mu, c in f.dict().items() if (x := value(c.numerator()) / value(c.denominator()))
    }


ZETA = CyclotomicField(6).gen()
POINTS = [
    (0, t), (q, 0), (0, 0), (t, t), (q, q**2), (q, 1), (q, -1), (1, t), (1, 1), (q, 1 / q),
    (q**2, q**-3), (q, -q), (QQ(2) / 3, QQ(-5) / 7), (2, QQ(1) / 2), (4, QQ(1) / 2), (-1, -1),
    (0, -1), (0, 1), (3, 0), (QQ(1) / 2, t), (ZETA, ZETA**2), (ZETA**2, 2), (2, ZETA**2),
]  # fmt: skip


def check_point(cartan_type, point):
    M = MacdonaldPolynomials(cartan_type, *point)
    for generic, special in zip(samples(MacdonaldPolynomials(cartan_type)), samples(M)):
        f = generic()
        expected, monomials = by_sage(f, M), by_sage(f.parent().polynomial_ring.X()(f), M)
        plain = all(
            by_sage(f.parent().polynomial_ring.X()(g), M) is not None for g in f.monomials()
        )
        for call in (special, lambda f=f: f.specialize(q=M.q(), t=M.t())):
            if plain and expected is not None:
                assert call().dict() == expected
                continue
            try:
                found = M.X()(call()).dict()
            except PoleError as error:
                assert re.search("the factor .* vanishes", str(error))
                assert monomials is None or not Referee(M).expands(f.parent().letter, monomials)
            else:
                assert found == monomials


@pytest.mark.parametrize("cartan_type", ["A2", "C2", BC2], ids=str)
@pytest.mark.parametrize("point", POINTS, ids=str)
def test_the_generic_answer_is_evaluated_wherever_that_is_an_identity(cartan_type, point):
    check_point(cartan_type, point)


@given(
    st.sampled_from(["A1", "A2", "B2", "G2", "A3"]),
    st.sampled_from([2, 3, 5, 7, 13]),
    st.integers(0, 12),
    st.integers(0, 12),
)
def test_small_finite_fields_where_steps_often_divide_by_zero(cartan_type, p, a, b):
    check_point(cartan_type, (GF(p)(a), GF(p)(b)))


def test_a_pole_names_its_factor():
    M = MacdonaldPolynomials("A2", q=q, t=1 / q)
    with pytest.raises(ZeroDivisionError, match=r"the factor 1 - q\*t of"):
        M.P()[1, 0] ** 2
    assert M.P()[1, 0] * M.P()[0, 0] == M.P()[1, 0]


def test_specializing_unequal_parameters():
    Q, ts, tl = UNEQUAL.gens()
    f = general("B2").P()[1, 1] * general("B2").P()[0, 1]
    P = MacdonaldPolynomials("B2", q=5, t={"short": 0, "long": 3}).P()
    assert (
        f.specialize(q=5, t={"short": 0, "long": 3})
        == f.specialize(q=5).specialize(ts=0, tl=3)
        == P[1, 1] * P[0, 1]
    )
    P = MacdonaldPolynomials("B2", q=Q, t=ts).P()
    assert f.specialize(t=ts) == P[1, 1] * P[0, 1]


@pytest.mark.parametrize("cartan_type", ["A2", "B2"])
@pytest.mark.parametrize(
    "limit", [{"q": Infinity}, {"t": Infinity}, {"q": Infinity, "t": Infinity}], ids=str
)
def test_limits_at_infinity(cartan_type, limit):
    M = MacdonaldPolynomials(cartan_type, **limit)
    flipped = [1 / x if str(x) in limit else x for x in (q, t)]
    zero = [0 if str(x) in limit else x for x in (q, t)]
    for generic, special in zip(samples(MacdonaldPolynomials(cartan_type)), samples(M)):
        f = generic()
        turned = {mu: K(c(*flipped)) for mu, c in f.dict().items()}
        if all(c.denominator()(*zero) for c in turned.values()):
            expected = {mu: x for mu, c in turned.items() if (x := c(*zero))}
            assert f.specialize(**limit).dict() == special().dict() == expected
        else:
            with pytest.raises(PoleError):
                special()


def test_hall_littlewood_against_sage():
    M = MacdonaldPolynomials("A3", q=0, lattice="GL")
    P, theirs = M.P(), SymmetricFunctions(M.base_ring()).hall_littlewood(t=t).P()
    for lam in Partitions(5, max_length=4):
        assert M.m()(P[lam]) == M.m()(theirs[lam])
    product = theirs[2, 1] * theirs[3, 1, 1]
    assert P[Partition([2, 1])] * P[Partition([3, 1, 1])] == P.sum_of_terms(
        (nu, c) for nu, c in product if len(nu) < 5
    )


@pytest.mark.parametrize("point", [(t, t), (0, 0)], ids=str)
@pytest.mark.parametrize(
    "cartan_type, mu, lam",
    [
        ("A3", (1, 1, 0), (2, 0, 1)),
        ("B3", (1, 0, 1), (0, 1, 1)),
        ("C2", (2, 1), (1, 2)),
        ("G2", (1, 1), (2, 0)),
        ("F4", omega(4, 1), omega(4, 4)),
        ("E6", omega(6, 2), omega(6, 3)),
    ],
)
def test_tensor_products(point, cartan_type, mu, lam):
    P = MacdonaldPolynomials(cartan_type, *point).P()
    ring = WeylCharacterRing(cartan_type, style="coroots")
    expected = ring(mu) * ring(lam)
    assert P[mu] * P[lam] == P.sum_of_terms(expected)
    assert P(ring(mu)) == P[mu] and P[mu].to_weyl_character(ring) == ring(mu)


@pytest.mark.parametrize("cartan_type", ["A2", "B2", "G2", "C3"])
def test_demazure_characters(cartan_type):
    M = MacdonaldPolynomials(cartan_type, q=0, t=0)
    space = RootSystem(cartan_type).ambient_space()
    algebra = space.algebra(QQ)
    for mu in weights(M, 5):
        top, word = space.linear_combination(
            zip(space.fundamental_weights(), mu)
        ).to_dominant_chamber(reduced_word=True)
        character = algebra.monomial(top)
        for i in reversed(word):
            character = algebra.demazure_operators()[i](character)
        assert M.X()(character) == M.E()[mu]


@pytest.mark.parametrize("cartan_type", ["A3", "G2", "B3"])
def test_orbit_sums_at_t_equal_to_one(cartan_type):
    X, E, P, m = bases(MacdonaldPolynomials(cartan_type, t=1))
    for lam in dominant(X.realization_of(), 4):
        assert X(P[lam]) == X.sum_of_monomials(P[lam].leading_support().orbit())
        assert (P[lam] ** 2).dict() == (m[lam] ** 2).dict()


@pytest.mark.parametrize(
    "cartan_type, lam",
    [("A2", (2, 1)), ("C2", (1, 1)), ("B2", (1, 1)), ("G2", (1, 0)), ("D4", (0, 1, 0, 0))],
)
def test_t_equal_to_zero_against_ls_paths(cartan_type, lam):
    M = MacdonaldPolynomials(cartan_type, t=0)
    space = M.affine_cartan_type().root_system().weight_space()
    weight = space.sum(
        c
        * (
            space.fundamental_weight(i)
            - space.fundamental_weight(i).level() * space.fundamental_weight(0)
        )
        for i, c in enumerate(lam, 1)
    )
    paths = crystals.ProjectedLevelZeroLSPaths(weight)
    graded = M.X().sum_of_terms(
        ([p.weight()[i] for i in M.cartan_type().index_set()], q ** p.energy_function())
        for p in paths
    )
    assert M.X()(M.P()[lam]) == graded


def test_jack_against_sage():
    k = QQ["k"].fraction_field().gen()
    M, generic = (
        MacdonaldPolynomials("A2", jack=k, lattice="GL"),
        MacdonaldPolynomials("A2", lattice="GL"),
    )
    jack = SymmetricFunctions(k.parent()).jack(t=1 / k).P()
    for lam in Partitions(5, max_length=3):
        assert (
            M.m()(jack[lam])
            == M.m()(M.P()[lam])
            == generic.m()(generic.P()[lam]).specialize(jack=k)
        )
    assert M.P()[2, 1, 0] * M.P()[3, 1, 0] == M.P()(jack[2, 1] * jack[3, 1])


def test_heckman_opdam_limit():
    s = QQ["s"].fraction_field().gen()

    def at_one(function):
        return s.parent()(function)(1)

    for k in (1, 2, QQ(1) / 2):
        M = MacdonaldPolynomials("G2", jack=k)
        f = MacdonaldPolynomials("G2").P()[0, 1] ** 2
        expected = {mu: x for mu, c in f.dict().items() if (x := at_one(c(s**2, s ** int(2 * k))))}
        assert (M.P()[0, 1] ** 2).dict() == f.specialize(jack=k).dict() == expected
    exponents = {"short": 2, "long": 3}
    P = MacdonaldPolynomials("B2", jack=exponents).P()
    expected = (general("B2").P()[0, 1] ** 2).dict()
    assert (P[0, 1] ** 2).dict() == {mu: at_one(c(s, s**2, s**3)) for mu, c in expected.items()}
    with pytest.raises(PoleError, match="vanishes"):
        MacdonaldPolynomials("A1", jack=-1).P()[1] ** 2


@pytest.mark.parametrize("cartan_type", ["B2", BC2, ["CC", 2]], ids=str)
def test_ordinary_numbers_need_no_generic_computation(monkeypatch, cartan_type):
    monkeypatch.delattr(Runner, "compute_generically")
    M = MacdonaldPolynomials(cartan_type, q=2, t=QQ(1) / 3)
    assert all(sample() for sample in samples(M))
