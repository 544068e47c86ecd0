"""Difference operators, against the printed formulas and against the action of the algebra."""

from itertools import combinations

import pytest
import sage_prompt
from helpers import BC2, BC2_DUAL, KV, UNEQUAL, general, refused
from hypothesis import given
from hypothesis import strategies as st
from sage_prompt import GF, QQ, dumps, latex, loads, prod

from sage_alcove import DoubleAffineHeckeAlgebra, KoornwinderPolynomials, MacdonaldPolynomials

MP = MacdonaldPolynomials


@pytest.mark.parametrize("n, r", [(2, 1), (3, 1), (4, 2)])
def test_macdonalds_formula(n, r):
    _, t, *x = QQ[("q", "t", *(f"x{i + 1}" for i in range(n)))].gens()
    expected = {
        tuple(int(i in rows) for i in range(n)): prod(
            (t * x[i] - x[j]) / (x[i] - x[j]) for i in rows for j in range(n) if j not in rows
        )
        for rows in combinations(range(n), r)
    }
    assert MP(f"GL{n}").difference_operator([0] * (n - r) + [1] * r).dict() == expected


def test_koornwinders_formula():
    D = KoornwinderPolynomials(2).difference_operator((1, 0))
    A = D.parent()
    q, t, a, b, c, d, *x = A.function_field().gens()
    expected = 0
    for i, sign in ((0, 1), (0, -1), (1, 1), (1, -1)):
        y, z = x[i] ** sign, x[1 - i]
        phi = prod(1 - e * y for e in (a, b, c, d)) / ((1 - y**2) * (1 - q * y**2))
        phi *= (1 - t * y * z) * (1 - t * y / z) / ((1 - y * z) * (1 - y / z))
        expected += phi * (A.T([sign * (j == i) for j in range(2)]) - 1)
    assert D - expected == (1 + t) * (1 + a * b * c * d * t / q)


@pytest.mark.parametrize(
    "name, nu, lam",
    [
        ("A2", (1, 1), (2, 0)),
        ("A2", (2, 0), (1, 1)),
        ("GL3", (2, 0, -1), (1, 0, 0)),
        ("B2", (0, 1), (1, 1)),
        ("C2", (1, 1), (0, 1)),
        ("G2", (0, 1), (1, 0)),
        ("D3^2", (1, 0), (1, 0)),
        ("D4^3", (1, 0), (1, 0)),
        ("B3", (1, 0, 0), (0, 1, 0)),
        (BC2, (1, 0), (1, 0)),
        (BC2_DUAL, (1, 0), (1, 0)),
        ("CC2", (1, 1), (1, 0)),
    ],
    ids=str,
)
def test_a_multiple_of_the_operator_with_a_limit(name, nu, lam):
    M = general(name)
    D = M.difference_operator(nu)
    assert D.specialize(t=0) == M.specialize(t=0).difference_operator(nu) != 0
    values = dict(zip(M.params.names, (4, 9, 25, 7, 11, 13)))
    M = M.specialize(**values)
    f, minus = M.P()[lam] + 1, [-x for x in nu]
    assert D.specialize(**values) * f == M.difference_operator(nu) * f
    found, expected = M.difference_operator(nu) * f, f.macdonald_operator(minus, normalized=True)
    assert found.parent() is M.P() and found * expected[lam] == expected * found[lam]


@pytest.mark.parametrize("name, mu, nu", [("GL3", (1, 0, 0), (1, 1, 0)), ("B2", (1, 0), (0, 1))])
def test_the_operators_commute(name, mu, nu):
    D, F = map(MP(name).difference_operator, (mu, nu))
    x = D.parent().function_field().gens()[-1]
    assert D * F == F * D and D * x**2 != x**2 * D


def test_roots_of_q_that_cancel():
    M = MP("A1", t=4)
    D = M.difference_operator(1)
    assert M.difference_operator(2) + 8 == D**2
    with refused("not in the base field"):
        D * M.P()[1]
    M = MP("A1", q_root=KV.gen(0), t=4)
    assert M.difference_operator(1) * M.P()[1] == (4 * KV.gen(0) + 1 / KV.gen(0)) * M.P()[1]


@given(
    st.sampled_from(["GL2", "A1", "A2", "B2", "G2", "D3^2", "A2^2", "CC1"]),
    st.lists(st.tuples(st.sampled_from("TXY"), st.integers(0, 5)), min_size=1, max_size=3),
    st.lists(st.integers(-1, 1), min_size=2, max_size=2),
)
def test_an_element_of_the_algebra(name, letters, mu):
    H = DoubleAffineHeckeAlgebra(name)
    M = H.polynomial_representation()
    size = M.lattice.size

    def generator(letter, k):
        if letter == "T":
            return H.T(k % (M.lattice.kind.rank + 1))
        return getattr(H, letter)([(-1) ** (k // 3) * (i == k % size) for i in range(size)])

    factors, f = [generator(*x) for x in letters[: 3 - 2 * (name == "G2")]], M.X()[mu[:size]]
    D = prod(factors).difference_operator()
    assert D * f == prod(factors) * f and prod(h.difference_operator() for h in factors) == D


def test_operators_of_two_rings():
    H, M = DoubleAffineHeckeAlgebra("GL2"), MP("GL2")
    h, f = H.v() * (H.Y[-1, 0] + H.Y[0, -1]), M.E()[0, 2]
    assert h.difference_operator().restricted() == M.difference_operator((1, 0))
    for x in (h, H.T(1), H.v() * H.T(0)):
        assert x.difference_operator() * f == x * f


def test_printing_pickles_and_the_parent():
    D = MP("GL2").difference_operator((1, 0))
    A = D.parent()
    assert str(D) == "(t*x1 - x2)/(x1 - x2)*T[1,0] + (t*x2 - x1)/(x2 - x1)*T[0,1]"
    assert latex(D).startswith(r"\frac{(t x_{1} - x_{2})}{(x_{1} - x_{2})}\, T_{(1,0)}")
    F = D * A.s(1) * D + 2
    names = dict(zip(A.function_field().variable_names(), A.function_field().gens()))
    assert sage_prompt.sage_eval(str(F), {"T": A.T, "s": A.s, **names}) == F == loads(dumps(F))
    assert D(names["x1"] + names["x2"]) == (D * MP("GL2").m()[1, 0]).to_polynomial()
    assert F[(2, 0), [1]] == F.dict()[(2, 0), (1,)] and D[3, 3] == 0
    sage_prompt.TestSuite(A).run(catch=False, max_runs=8)


@pytest.mark.parametrize(
    "call, text",
    [
        (lambda D: D * MP("GL2").X()[2, 0], "no polynomial"),
        (lambda D: D * MP("GL3").P()[1, 0, 0], "do not go with"),
        (lambda D: D * MP("GL2", t=3).P()[1, 0], "do not go with"),
        (lambda D: D + MP("GL2", q=2).difference_operator((1, 0)), "do not go with"),
        (lambda D: D**-1, "exponent"),
        (lambda D: MP("GL2", jack=2).difference_operator((1, 0)), "cherednik"),
        (lambda D: MP("GL2", q=GF(7)(3)).difference_operator((1, 0)), "rational"),
        (lambda D: MP("E8").difference_operator((1,) * 8), "too large"),
        (lambda D: D * UNEQUAL.gen(1), "not a parameter"),
    ],
)
def test_refusals(call, text):
    with refused(text):
        call(MP("GL2").difference_operator((1, 0)))
