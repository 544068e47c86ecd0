"""Small answers at large weights are not refused, and agree with the long way at small ones."""

import pytest
import sage_prompt
from helpers import q, t
from hypothesis import given, settings
from hypothesis import strategies as st
from sage_prompt import GF, QQ, PolynomialRing, RootSystem, prod, vector

from sage_alcove import MacdonaldPolynomials, PoleError
from sage_alcove.kernel.methods import changes


def key(mu):
    """A key polynomial by divided differences."""
    ring = PolynomialRing(QQ, "x", len(mu))
    for i in range(len(mu) - 1):
        if mu[i] < mu[i + 1]:
            x, y = ring.gens()[i : i + 2]
            f = x * key((*mu[:i], mu[i + 1], mu[i], *mu[i + 2 :]))
            return (f - f.subs({x: y, y: x})) // (x - y)
    return ring.monomial(*mu)


@pytest.mark.parametrize("mu", [(8, 9, 7, 6, 5, 4, 3, 2, 1, 0), (9, 6, 8, 7, 5, 4, 3, 2, 0, 1)])
def test_keys_near_the_dominant_weight(mu):
    M = MacdonaldPolynomials("GL10", q=0, t=0)
    terms = {tuple(e): c for e, c in key(mu).dict().items()}
    assert M.X()(M.E()[mu]).dict() == terms


def test_keys_in_other_types():
    A, E = (MacdonaldPolynomials(name, q=0, t=0) for name in ("A2", "E7"))
    assert A.X()(A.E()[1000, 1000]) == A.X()[1000, 1000]
    assert E.X()(E.E()[-1, 2, 1, 1, 1, 1, 1]).dict() == {
        (-1, 2, 1, 1, 1, 1, 1): 1,
        (1, 2, 0, 1, 1, 1, 1): 1,
    }


if hasattr(sage_prompt, "KeyPolynomials"):  # an older Sage has none

    def test_a_key_converts_without_its_monomials():
        E, keys = MacdonaldPolynomials("GL8", q=0, t=0).E(), sage_prompt.KeyPolynomials(QQ)
        assert (2 * E[tuple(range(8))]).to_polynomial(keys) == 2 * keys([*range(8)])


@pytest.mark.parametrize("value", [None, 2, GF(10007)(5)])
@pytest.mark.parametrize("name", ["A2", "G2", "D4^3"])
def test_no_walk_folds_at_t_one(name, value):
    M = MacdonaldPolynomials(name, t=1, **({"q": value} if value else {}))
    assert M.X()(M.E()[90, -70]) == M.X()[90, -70]
    N = MacdonaldPolynomials(name)
    assert N.X()(N.E()[-1, 1]).specialize(t=1).dict() == {(-1, 1): 1}


def test_a_root_of_unity_at_t_one_is_still_a_pole():
    M = MacdonaldPolynomials("A1", q=-1, t=1)
    with pytest.raises(PoleError):
        M.X()(M.E()[-2])


def test_branching_coefficients_of_large_weights():
    P = MacdonaldPolynomials("A2").P()
    assert P.branching_coefficient((40, 40), (40, 40), [1]) == 1
    assert P[40, 40].branch([1, 2]).dict() == {(40, 40): 1}
    lam, mu = (20, 15, 9, 7, 3, 1, 0, 0, 0, 0), (19, 15, 9, 7, 3, 1, 0, 0, 0, 1)

    def b(arm):  # Macdonald's b(s) for a cell of the first row; psi is a product over that row
        return lambda j, shape: (
            (1 - q ** (arm - j) * t ** (leg := sum(x >= j for x in shape)))
            / (1 - q ** (arm - j + 1) * t ** (leg - 1))
        )

    psi = prod(b(19)(j, mu[:9]) / b(20)(j, lam) for j in range(1, 20))
    assert MacdonaldPolynomials("GL10").P().branching_coefficient(lam, mu, range(1, 9)) == psi


@settings(max_examples=12, deadline=None, derandomize=True)
@given(
    st.sampled_from(["A3", "B3", "C3", "D4^2"]),
    st.tuples(*[st.integers(0, 1)] * 3),
    st.sets(st.integers(1, 3)),
)
def test_one_branching_coefficient_against_all(name, lam, nodes):
    P, nodes = MacdonaldPolynomials(name).P(), sorted(nodes)
    for mu, c in P[lam].branch(nodes).dict().items():
        assert P.branching_coefficient(lam, mu, nodes) == c


@pytest.mark.parametrize("name", ["B2", "G2", "A2"])
def test_a_product_in_orbit_sums_through_its_factors(name, monkeypatch):
    M = MacdonaldPolynomials(name)
    P, m = M.P(), M.m()
    f = P[1, 0] * (P[0, 1] + q * P[1, 0]) * P[1, 0]
    expected = m(P.sum_of_terms(f.dict().items()))
    monkeypatch.setattr(changes, "prefers_factors", lambda *x: True)
    assert len(f.origin) == 3 and m(f) == expected and m(f * P.one()) == expected
    # What is made from a product has other factors.
    assert m(2 * f) == 2 * expected and m(-f) == -expected and m(f + 1) == expected + 1
    assert m(f.map_coefficients(lambda c: q * c)) == q * expected
    assert (g := f.specialize(q=2)).parent().polynomial_ring.m()(g) == expected.specialize(q=2)


@pytest.mark.parametrize("name, mu", [("B3", (1, 0, 1)), ("G2", (1, 1)), ("F4", (0, 0, 1, 0))])
def test_jack_products_in_one_variable(name, mu):
    P = MacdonaldPolynomials(name, jack=QQ["k"].gen()).P()
    f, expected = (P.product(P[mu], P[mu], x) for x in ("Freudenthal", "transfer"))
    assert f == expected and str(f.factored()) == str(expected.factored())


@pytest.mark.parametrize(
    "values",
    [
        {},
        {"factored": True},
        {"q": 0},
        {"t": 0},
        {"q": 1},
        {"q": t},
        {"jack": 2},
        {"q": -1},
        {"q": t**-2},
        {"jack": -QQ.one() / 2},
        {"q": GF(7)(3), "t": 2},
    ],
    ids=str,
)
@pytest.mark.parametrize(
    "name, lam, nodes",
    [
        ("GL4", (4, 2, 1, -1), [1, 2]),
        ("GL3", (2, 0, 0), [2]),
        ("A3", (2, 0, 1), [2, 3]),
        ("A1", (3,), []),
    ],
)
def test_branching_by_strips_against_orbit_sums(name, lam, nodes, values):
    M = MacdonaldPolynomials(name, **values)
    f = 2 * M.P()[lam] - 1

    def outcome(branch):
        try:
            return branch().dict()
        except PoleError:
            return "a pole"

    assert outcome(lambda: f.branch(nodes)) == outcome(lambda: M.m()(f).branch(nodes))


def test_a_large_weight_branches_by_strips():
    lam = (30, 20, 9, 4, 1, 0)
    f = MacdonaldPolynomials("GL6", q=t).P()[lam].branch(range(1, 5))
    assert f.coefficients() == [1] * prod(a - b + 1 for a, b in zip(lam, lam[1:]))


@pytest.mark.parametrize(
    "name, lam", [("A2", (9, 7)), ("G2", (3, 2)), ("A4^2", (7, 2)), ("GL3", (9, 2, -4))]
)
def test_an_orbit_sum_in_characters_converts_back(name, lam):
    M = MacdonaldPolynomials(name)
    f = M.m()[lam] + q
    assert M.m()(M.chi()(f)).dict() == f.dict()


@pytest.mark.parametrize("a", [10**9, 2**53 + 1, 10**30])
def test_a_large_orbit_sum_has_few_characters(a):
    M = MacdonaldPolynomials("A1")
    assert M.chi()(M.m()[a]).dict() == {(a,): 1, (a - 2,): -1}


@pytest.mark.parametrize("name", ["A2", "B2", "G2"])
def test_a_large_orbit_sum_obeys_weyls_formula(name):
    M = MacdonaldPolynomials(name)
    lam, X = (10**20 + 1, 10**20), M.X()
    L = RootSystem(name).weight_lattice()

    def alternating(nu):
        top = L.from_vector(vector(nu)) + L.rho()
        return sum((-1) ** w.length() * X[(*w.action(top).to_vector(),)] for w in L.weyl_group())

    total = sum(c * alternating(nu) for nu, c in M.chi()(M.m()[lam]).dict().items())
    assert total == X(M.m()[lam]) * alternating((0, 0))
