"""A value with symbols gives what its chain of calls gives at integers, or says truly why not."""

import re
from itertools import product

import pytest
from helpers import BC2, TESTS, general, python, refused, rooted
from hypothesis import given, settings
from hypothesis import strategies as st
from sage.combinat.root_system.weyl_characters import WeylCharacterRing
from sage.misc.sage_unittest import TestSuite as SageSuite
from sage.symbolic.ring import SR
from sage_prompt import QQ, ZZ, dumps, loads

from sage_alcove import DoubleAffineHeckeAlgebra, MacdonaldPolynomials, PoleError
from sage_alcove.arithmetic.sums import residue
from sage_alcove.symbolic import element

a, b, k = ZZ["a,b,k"].gens()
Q, T = QQ["q,t"].gens()
A1, A2 = MacdonaldPolynomials("A1"), MacdonaldPolynomials("A2")


def holds(value, point):
    """Evaluate the linear conditions."""
    return all(eval(text, {}, dict(point)) for text in value.conditions())  # our own text


def test_a_constant_scalar_keeps_its_range():
    P = A2.specialize(q=A2.t()).P()
    c = P.structure_constant((1, 1), (a, b), (a, b))
    assert str(c) == "2" and c != 2 and c.subs(a=3, b=1) == 2 and c.subs(a=a + 2, b=b + 2) == 2
    for derived in (c, 3 * c + 1, 1 / c, c**2, c.factored(), loads(dumps(c)), c * P[1, 0]):
        assert derived.conditions() == c.conditions() != ["a >= 0", "b >= 0"]
        for point in ({"a": 1, "b": 0}, {"a": 0, "b": 0}):
            with pytest.raises((ValueError, PoleError), match=r"fails for|pole"):
                derived.subs(**point)
    with refused("would be lost"):
        MacdonaldPolynomials("A1", t=c)


def test_an_index_that_occurs_only_at_some_values():
    with refused("occurs where k == 1"):
        A1.P().structure_constant(1, k, 0)
    with refused("occurs where a == 0 and b == 1"):
        (A2.P()[1, 0] * A2.P()[a, b])[0, 0]
    assert (A1.P()[1] * A1.P()[2 * k])[0] == 0 == (A1.P()[1] * A1.P()[k])[k]
    f = A1.P()[k] + A1.P()[2]
    assert f[k].conditions() == ["k >= 0", "k != 2"] and f[k] != 1
    with refused("fails for k = 2"):
        f[k].subs(k=2)


def test_a_coefficient_stays_in_its_basis_where_two_indices_meet():
    c = (A1.X()[-1] * A1.P()[k])[1 - k]
    assert c.subs(k=1) == A1.E()(A1.X()[-1] * A1.P()[1])[0]
    with refused("fails for k = 0"):
        c.subs(k=0)


def test_equality_includes_the_walls():
    P = A1.specialize(t=1).P()
    assert P[1] * P[k] != P[k + 1] + P[k - 1] and P[1] * P[k + 2] == P[k + 3] + P[k + 1]
    assert P[1] * (P[2] * P[k]) == (P[1] * P[2]) * P[k]
    chi = A2.chi()
    assert chi[1, 0] * (chi[0, 1] * chi[a, b]) == (chi[1, 1] + 1) * chi[a, b]
    assert chi[1, 0] * chi[a + 1, b + 1] == chi[a + 2, b + 1] + chi[a, b + 2] + chi[a + 1, b]


def test_parts_of_sums_and_scalar_factors_keep_their_ranges():
    part = A1.specialize(q=A1.t()).walks().PP(3, k).restrict(k - 1).sum()
    P = A1.P()
    typed = (P[k + 1] + P.structure_constant(1, k, k - 1) * P[k - 1]).specialize(t=1)
    for f in (part, typed):
        with refused("fails for k = 1"):
            f.subs(k=1)
    assert str(part.subs(k=2)) == "P[1]" and str(typed.subs(k=2)) == "P[3] + P[1]"


@pytest.mark.parametrize("name", ["P_star", "J", "E_star", "Q"])
def test_specializing_a_product_with_a_scaled_basis(name):
    M = MacdonaldPolynomials("GL2")
    f = getattr(M, name)()[1, 0] / (1 - M.t()) ** (name == "J")
    target = M.E() if name == "E_star" else M.P()
    for j in range(3):
        expected = target(f * M.P()[j, 0]).specialize(jack=2)
        assert (f * M.P()[k, 0]).specialize(jack=2).subs(k=j) == expected


def test_a_coefficient_knows_its_symbols():
    P, q = A1.specialize(t=0).P(), SR.var("q")
    c = (P[1] * P[k])[k - 1]
    assert c == 1 - q ** SR.var("k") and c.subs(k=3) == 1 - Q**3 and c.conditions() == ["k >= 0"]
    assert str(c) == "-q_k + 1" and c.subs(q_k=Q) == 1 - Q
    assert q ** SR.var("k") * P[1] * P[k] == (1 - c) * (P[1] * P[k])


def test_lesser_faults():
    P, t = A1.P(), A1.t()
    assert "(1 + q^(k-1))*(1 + q^k)" in str((P[1] * P[k]).specialize(t=-1))
    q, _, y = P[k].base_ring().gens()
    f = ((P[1] * P[k] - P[k + 1] - (1 - y) * P[k - 1]) / t).specialize(t=0)
    assert f[k - 1] == y / q * (1 + q) * (1 - y)
    M = MacdonaldPolynomials("GL3")
    g = M.X()[0, 1, 0] * (M.X()[1, 0, 0] * M.P()[2, k, 0])
    assert all(g.subs(k=j) == M.X()[1, 1, 0] * M.P()[2, j, 0] for j in range(3))
    with pytest.raises(ValueError, match="needs an ordinary") as error:
        P[k].evaluate([1])
    assert error.type is ValueError


def test_the_recursion_of_hecke_operators():
    P = MacdonaldPolynomials("GL2", q=0).P()
    assert P[1, 0] * P[k + 2, 0] == P[k + 3, 0] + P[k + 2, 1]
    assert P[1, 0] * P[k + 1, 0] != P[k + 2, 0] + P[k + 1, 1]
    assert (P[1, 0] * P[k, 0]).conditions() == ["k >= 2"]


def agreements(chain, names, values):
    """Return how often substituting last is accepted. It must then agree, and so must refusals."""
    f, count = chain(*[ZZ["a,k,l"](x) for x in names]), 0
    for point in product(values, repeat=len(names)):
        place = dict(zip(names, point))
        try:
            found = f.subs(**place)
        except ValueError as error:
            assert re.search("holds (only )?for", str(error)) and not holds(f, place)
            continue
        assert found == chain(*point), point
        count += 1
    return count


@pytest.mark.parametrize("cartan_type", ["A2", "B2", "G2", "D3^2", "GL2", BC2, "CC2"], ids=str)
@pytest.mark.parametrize("word", [[], [1], [2, 1]])
def test_hecke_operators(cartan_type, word):
    M = general(cartan_type)
    E, rank = M.E(), M.lattice.kind.rank
    word = [min(i, rank) for i in word]
    tops = [(1, 0), (1, 1)] if M.lattice.is_ambient else [(1, 0), (0, 2)]
    columns = [M.lattice.act(word, top) for top in tops]

    def element(x, y):
        return E[tuple(u * x + v * y for u, v in zip(*columns))]

    for call in (
        lambda f: f.demazure_lusztig([0, rank]),
        lambda f: f.demazure_lusztig(1, inverse=True) + f.symmetrize([rank], sign=-1),
    ):
        assert agreements(lambda x, y: call(element(x, y)), "kl", range(3)) >= 4  # noqa: B023


def test_the_quadratic_and_braid_relations_hold_for_all_weights():
    f, t = A2.E()[a, b], A2.t()
    assert f.demazure_lusztig([1, 1]) == (t - 1) * f.demazure_lusztig(1) + t * f
    assert f.demazure_lusztig([0, 1, 0]) == f.demazure_lusztig([1, 0, 1]) != f
    assert str(A1.E()[k].demazure_lusztig(1)) == "E[-k] - (1 - t)/(1 - q^k*t)*E[k]"


@pytest.mark.parametrize(
    "M, lam",
    [
        (DoubleAffineHeckeAlgebra("A2").polynomial_representation(), (1, 0)),
        (DoubleAffineHeckeAlgebra("B2").polynomial_representation(), (-1, 1)),
        (rooted("G2"), (0, 1)),
        (MacdonaldPolynomials("GL2"), (0, -1)),
        (general("CC2"), (1, 0)),
        (MacdonaldPolynomials("A2", jack=QQ(2) / 3), (1, 0)),
    ],
    ids=str,
)
def test_eigenvalues(M, lam):
    E, P, flag = M.E(), M.P(), M.lattice.is_ambient
    chains = [
        lambda x, y: E.eigenvalue((-x - y, -y), lam, flag),
        lambda x, y: (E[x + y, y] + E[1, 0]).cherednik(lam, flag),
        lambda x, y: P[x + y, y].cherednik(lam, normalized=flag),
    ]
    if not M.params.jack:
        chains.append(lambda x, y: (P[1, 0] * P[x + y, y]).macdonald_operator(lam, flag))
        chains.append(lambda x, y: P.eigenvalue((x + y, y), lam, flag))
    for chain in chains:
        assert agreements(chain, "kl", range(3)) >= 4


def test_the_algebra_acts():
    H = DoubleAffineHeckeAlgebra("A2")
    E = H.polynomial_representation().E()
    h = H.X((1, 0)) * H.T(1) * H.Y((0, 1)) + H.T(0) ** -1
    assert agreements(lambda x, y: h * E[x, -x - y], "kl", range(3)) >= 4
    assert H.Y((1, 0)) * (H.T(2) * E[a, b]) == (H.Y((1, 0)) * H.T(2)) * E[a, b]
    H = DoubleAffineHeckeAlgebra("A1")
    assert (H.Y(1) * A1.E()[k]).subs(k=3) == H.Y(1) * A1.E()[3]
    f = A1.specialize(t=1).X()[2] * A1.specialize(t=1).P()[k]
    h = DoubleAffineHeckeAlgebra("A1", v=1).Y(1)
    assert (h * f).subs(k=3) == h * f.subs(k=3) and h * f != h * f + 1 and h * f - h * f == 0
    assert H.X(1) * A1.P()[k] == A1.X()[1] * A1.P()[k]


@pytest.mark.parametrize("cartan_type", ["A2", "B2", "G2", "GL2", "CC2"])
@pytest.mark.parametrize("name", ["chi", "m", "X"])
def test_the_bases_without_parameters(cartan_type, name):
    M = general(cartan_type)
    B, f = getattr(M, name)(), M.P()[1, 0]
    f = B(f)
    assert agreements(lambda x, y: f * (B[1, 1] * B[x + y, y]), "kl", (0, 1, 2, 9)) >= 1
    assert agreements(lambda x: B[1, 1] * B[x, 0], "k", range(8)) >= 3
    if name != "chi":
        assert agreements(lambda x, y: M.X()[y, -x] * B[x + y, y], "kl", range(3)) >= 4


def test_seven_terms_in_g2():
    chi = MacdonaldPolynomials("G2").chi()
    assert len(f := chi[1, 0] * chi[a, b]) == 7 and f.conditions() == ["a >= 2", "b >= 1"]


SPECIAL = [{"t": 1}, {"t": 0}, {"t": -1}, {"q": T}, {"t": Q * Q}, {"q": 0}, {"jack": 1}, {"t": 2}]
STEPS = {
    "times P": lambda M, f, x: M.P()[1 + x % 2] * f,
    "times X": lambda M, f, x: f * M.X()[x - 2],
    "plus a term": lambda M, f, x: f + M.P()[x],
    "scale": lambda M, f, x: f * (M.q() + x + 2) / 3,
    "Hecke": lambda M, f, x: f.demazure_lusztig(1),
    "negate": lambda M, f, x: 1 - f,
    "pickle": lambda M, f, x: loads(dumps(f)),
}


@settings(max_examples=120, deadline=None, derandomize=True)
@given(
    st.sampled_from(["P", "E", "chi", "m"]),
    st.lists(st.tuples(st.sampled_from(sorted(STEPS)), st.integers(0, 3)), max_size=3),
    st.sampled_from([{}, *SPECIAL]),
    st.integers(0, 3),
    st.integers(-2, 2),
    st.booleans(),
)
def test_substituting_last_gives_what_substituting_first_gives(
    name, steps, values, when, shift, is_scalar
):
    if name in ("chi", "m"):
        steps = [(step, x) for step, x in steps if step not in ("times X", "Hecke")]

    def chain(x):
        M, f = A1, getattr(A1, name)()[x]
        for place in range(len(steps) + 1):
            if place == min(when, len(steps)) and values:
                M, f = M.specialize(**values), f.specialize(**values)
            if place < len(steps):
                own = f.parent().plain if hasattr(f, "conditions") else f.parent()
                f = STEPS[steps[place][0]](M, f, steps[place][1])
                f = own(f) if name in ("chi", "m") else f
        return f

    def value(x):
        f = chain(x)
        if not is_scalar:
            return f
        is_p = getattr(f.parent(), "plain", f.parent()).symmetric
        f = f if is_p or hasattr(f, "conditions") else f.parent().polynomial_ring.E()(f)
        return f.base_ring()(0) if is_p and x in ZZ and x + shift < 0 else 2 * f[x + shift] + 1 - 1

    try:
        f = value(ZZ["a"].gen())
    except ValueError as error:
        assert "occurs where" in str(error) and is_scalar
        return
    assert agreements(value, "a", (0, 1, 2, 3, 12)) >= 1
    assert f - f == 0 and f != f + 1
    if is_scalar:  # it equals its bare formula exactly if no substitution is refused
        bare, failures = f.parent()(f.expand()), 0
        for x in range(13):
            try:
                f.subs(a=x)
            except ValueError as error:
                failures += "fails for" in str(error)
        assert (f == bare) == (not failures)


@pytest.mark.parametrize("factored", [False, True])
def test_the_parents_are_sages(factored):
    P = MacdonaldPolynomials("A2", factored=factored).P()
    f = P[1, 0] * P[a, 0]
    for x in (f.parent(), f.base_ring(), f, f[a - 1, 1]):
        SageSuite(x).run(raise_on_failure=True)
    V, E = P[a, b].parent(), P.polynomial_ring.E()
    assert f in P and f in E and E[a, 0] not in P and f not in A1.P()
    assert P.linear_combination([(P[a - 1, 1], f[a - 1, 1]), (P[a + 1, 0], 1)]) == f
    assert WeylCharacterRing("A2", style="coroots")(1, 0) * P[a, 0] == f
    with refused("does not combine"):
        f * DoubleAffineHeckeAlgebra("A2").T(1)
    assert V.has_coerce_map_from(P) and V.has_coerce_map_from(f.parent()) and V(f) == f
    assert sum([f, P[1, 1], 2]) - f == P[1, 1] + 2 and ZZ(0) == f - f and f.factored() == f


def test_long_formulas_are_compared_without_expanding_them():
    P = MacdonaldPolynomials("A5").P()
    f, u, w = P[ZZ["a,b,c,d,e"].gens()], P[1, 0, 0, 0, 0], P[0, 0, 0, 0, 1]
    assert u * (w * f) == w * (u * f) == (u * w) * f != w * (u * f) + f
    assert u * (w * f) != w * (u * f) + P[0, 0, 0, 0, 2]


@pytest.mark.parametrize(
    "cartan_type, first, index",
    [
        ("A2", lambda M: M.P()[10, 0], lambda x, y: (x, y)),
        ("A3", lambda M: M.P()[0, 0, 4], lambda x, y: (x, 1, y)),
        ("GL3", lambda M: M.P()[6, 0, 0], lambda x, y: (x + y, y, 0)),
        ("A1", lambda M: M.X()[30], lambda x, y: x + 1),
        ("E8", lambda M: M.P()[0, 0, 0, 0, 0, 0, 1, 0], lambda x, y: (0,) * 7 + (x,)),
    ],
)
def test_former_cliffs(cartan_type, first, index):
    M = MacdonaldPolynomials(cartan_type)
    B = M.E() if cartan_type == "A1" else M.P()
    names = "a" if cartan_type in ("A1", "E8") else "kl"
    count = agreements(lambda x, y=0: first(M) * B[index(x, y)], names, (0, 2))
    assert count == 2 ** len(names)


def test_a_new_process_runs_stored_recipes():
    script = """
import sys
from sage_prompt import *
import sage_alcove
f, c, rogers, characters = load(sys.argv[1])
print(f.subs(k=5), c.subs(k=5), rogers.conditions(), rogers.subs(k=2, l=3), characters.subs(k=1))
print(f == f + 1, characters - characters == 0, rogers == 0)
"""
    found = python("-c", script, str(TESTS / "data" / "symbolic-2.sobj"), cwd=TESTS).stdout
    M = A1.specialize(t=1)
    f = M.E()(M.X()[2] * M.P()[5]).demazure_lusztig(1)
    assert found.startswith(f"{f} {f[5]} [") and "'l != 1'] 0 chi[3] + chi[1]" in found
    assert found.endswith("False True False\n")


def test_the_shortcuts_of_a_comparison_are_not_fooled(monkeypatch):
    """Each difference vanishes at the test point, and some would vanish if all factors commuted."""
    monkeypatch.setattr(element, "_LONG", 0)
    P, X, H = A2.P(), A2.X(), DoubleAffineHeckeAlgebra("A2")
    f = P[1, 1] * P[a, b]
    q, _, y, _ = f.base_ring().gens()
    c, d = (x - residue(x.summands()) for x in (q, y))
    assert f + d * P[a, b] != f and f + c * P[a, b] != f and P[1, 0] * (c * f) == c * (f * P[1, 0])
    h, g = H.v() * H.T(1), P[1, 1] * A2.E()[a, 0]
    assert c * (h * (X[1, 0] * g)) != c * ((h * X[1, 0]) * g)
