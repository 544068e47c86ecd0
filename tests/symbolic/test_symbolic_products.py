"""Products with a symbolic weight, against ordinary products and against published formulas."""

from itertools import combinations, product

import pytest
from helpers import BC1, BC2, BC2_DUAL, TESTS, general, omega, refused, rooted
from hypothesis import given, settings
from hypothesis import strategies as st
from sage_prompt import GF, QQ, ZZ, Infinity, dumps, latex, loads, prod

from sage_alcove import KoornwinderPolynomials, MacdonaldPolynomials, PoleError, clear_caches

k, l, n = SYMBOLS = ZZ["k,l,n"].gens()  # noqa: E741
A1, A2 = MacdonaldPolynomials("A1"), MacdonaldPolynomials("A2")


def var(name):
    from sage.symbolic.ring import SR

    return SR.var(name)


def at(index, point):
    return tuple(int(k.parent()(x)(*point, *[0] * (3 - len(point)))) for x in index)


def agreements(f, basis, index, values=range(3), target=None):
    """Compare with the ordinary product at each point that the formula accepts."""
    g, count = f * basis[index], 0
    names = sorted({str(x) for form in index for x in k.parent()(form).variables()})
    for point in product(values, repeat=len(names)):
        try:
            found = g.subs(**dict(zip(names, point)))
        except ValueError as error:
            assert "holds" in str(error)
            continue
        assert found == f * basis[at(index, point)], point
        count += 1
    return count


@pytest.mark.parametrize(
    "cartan_type, mu, index, count",
    [
        ("A1", (5,), (k,), 3),
        ("A2", (2, 1), (k, l), 9),
        ("A2", (1, 1), (k, k + 1), 3),
        ("A2", (2, 0), (k, 0), 3),
        ("A2", (1, 1), (k, 2 - k), 3),
        ("B2", (1, 1), (k, l), 9),
        ("C2", (2, 0), (2 * k, 1), 3),
        ("G2", (0, 1), (k, l), 9),
        ("B3", (0, 1, 0), (k, l, n), 27),
        ("C3", (0, 0, 1), (k, 0, l), 9),
        ("D4", (0, 1, 0, 0), (k, l, 0, n), 27),
        ("F4", (0, 0, 0, 1), (0, 0, k, l), 9),
        ("E6", omega(6, 1), (k, 0, 0, 0, 0, l), 9),
        ("GL3", (2, 1, 0), (k, l, n), 10),
        ("GL3", (1, 0, -1), (k, 0, -l), 9),
        ("GL2", (2, 0), (k, k), 3),
        ("D3^2", (1, 1), (k, l), 9),
        ("D4^3", (1, 0), (k, l), 9),
        ("A5^2", (0, 1, 0), (k, 1, l), 9),
        (BC1, (2,), (k,), 3),
        (BC2, (0, 1), (k, l), 9),
        (BC2_DUAL, (1, 0), (k, 2 * l), 9),
        ("CC1", (2,), (k,), 3),
        ("CC2", (1, 0), (k, l), 6),
    ],
    ids=str,
)
def test_p_times_p_on_and_off_the_walls(cartan_type, mu, index, count):
    P = general(cartan_type).P()
    assert agreements(P[mu], P, index) == count


@pytest.mark.parametrize(
    "cartan_type, mu, index",
    [
        ("A1", (-3,), (k,)),
        ("A2", (1, -2), (k, l)),
        ("B2", (-1, 1), (k, l)),
        ("G2", (-1, 1), (k, 0)),
        ("GL3", (0, 2, 0), (k + l, l, 0)),
        ("D3^2", (0, -1), (k, l)),
        (BC2, (-1, 1), (k, l)),
        ("CC1", (-1,), (k,)),
    ],
    ids=str,
)
def test_nonsymmetric_products_in_every_chamber(cartan_type, mu, index):
    M = general(cartan_type)
    E, X, values = M.E(), M.X(), range(-1, 3)
    assert agreements(E[mu], M.P(), index) >= 3
    for word in ([], [1], [1, M.lattice.kind.rank], M.weyl_group().long_element().reduced_word()):
        columns = [M.lattice.act(word, at(index, point)) for point in ([1], [0, 1])]
        moved = tuple(a * k + b * l for a, b in zip(*columns))
        assert agreements(X[mu], E, moved, values) >= 2
    assert agreements(E[mu], E, tuple(-x for x in index), values) >= 3


def test_the_coefficient_of_an_index_outside_the_chamber_vanishes():
    P = MacdonaldPolynomials("B2").P()
    f = P[1, 1] * P[k, l]
    q, _, x, y = f.base_ring().gens()
    outside = [
        (nu, point)
        for nu in f.support()
        for point in product(range(2), repeat=2)
        if min(k.parent()(c)(*point, 0) for c in nu) < 0
    ]
    assert len(outside) > 15
    assert not any(f[nu].subs({x: q**a, y: q**b}) for nu, (a, b) in outside)


def test_the_printed_formulas_of_examples_5_1_and_5_2():
    M = rooted("A1")
    P, tau = M.P(), M.tau()
    q, v, y = P[k].base_ring().gens()
    t = v * v

    def r(*pairs):
        """A product of quotients (1 - q^(k+a) t^b)/(1 - q^(k+c) t^d)."""
        return prod((1 - y * q**a * t**b) / (1 - y * q**c * t**d) for a, b, c, d in pairs)

    c3, c2 = ((1 - t) / (1 - q) * (1 - q**j) / (1 - q * q * t) for j in (3, 2))
    last = r((-2, 0, -2, 1), (-2, 2, -2, 1), (-1, 0, -1, 1), (-1, 2, -1, 1), (0, 0, 0, 1))
    expected = (
        P[k + 3]
        + c3 * r((0, 0, -1, 1), (1, 2, 2, 1)) * P[k + 1]
        + c3 * r((-1, 0, -2, 1), (0, 0, -1, 1), (-1, 2, 0, 1), (0, 2, 1, 1)) * P[k - 1]
        + last * r((-3, 2, -3, 1)) * P[k - 3]
    )
    assert P[3] * P[k] == expected == M.walks().PP(3, k).sum()
    assert P[3] * P[k] != expected + (1 - y) * P[k - 1]
    c1 = (1 - t) / (1 - q * q * t)
    expected = (
        tau[k + 3]
        + q * q * c1 * r((0, 0, 2, 1)) * v * tau[-k - 1]
        + c2 * r((0, 0, -1, 1), (1, 2, 1, 1)) * tau[k + 1]
        + q * c2 * r((-1, 0, -1, 1), (0, 0, 0, 1), (0, 2, 1, 1)) * v * tau[1 - k]
        + c1 * r((-1, 0, -2, 1), (0, 0, -1, 1), (-1, 2, -1, 1), (0, 2, 0, 1)) * tau[k - 1]
        + last * v * tau[3 - k]
    )
    assert tau[3] * P[k] == expected == M.walks().EP(3, k, normalization="tau").sum()
    assert P[1] * P[k] == P[k + 1] + r((0, 0, 0, 1), (-1, 2, -1, 1)) * P[k - 1]
    assert M.E()(tau[k]) == v * M.E()[k] and M.E()(tau[-k]) == M.E()[-k]


@pytest.mark.parametrize("size", [1, 2])
def test_macdonalds_pieri_rule(size):
    """Symmetric functions and Hall polynomials, VI (6.7')."""
    P, parts = MacdonaldPolynomials("GL3").P(), (k, l, n)
    f = P[(1,) * size + (0,) * (3 - size)] * P[parts]
    q, t, *y = f.base_ring().gens()
    assert len(f) == 3
    for rows in combinations(range(3), size):
        pairs = [(y[i] / y[j], j - i) for j in rows for i in range(j) if i not in rows]
        c = prod(
            (1 - x * t ** (h - 1))
            * (1 - x / q * t ** (h + 1))
            / (1 - x * t**h)
            / (1 - x / q * t**h)
            for x, h in pairs
        )
        assert f[tuple(x + (i in rows) for i, x in enumerate(parts))] == c


def test_the_recurrence_of_the_askey_wilson_polynomials():
    """Koekoek and Swarttouw, The Askey scheme, (3.1.5)."""
    M = KoornwinderPolynomials(1)
    f = M.m()[1] * M.P()[n]
    q, _, a, b, c, d, y = f.base_ring().gens()
    e = a * b * c * d

    def A(y):
        top = (1 - a * b * y) * (1 - a * c * y) * (1 - a * d * y) * (1 - e * y / q)
        return top / (a * (1 - e * y * y / q) * (1 - e * y * y))

    C = a * (1 - y) * (1 - b * c * y / q) * (1 - b * d * y / q) * (1 - c * d * y / q)
    C /= (1 - e * y * y / q**2) * (1 - e * y * y / q)
    assert (f[n + 1], f[n], f[n - 1]) == (1, a + 1 / a - A(y) - C, A(y / q) * C)


ALPHA, Q, T = QQ["alpha"].gen(), *QQ["q,t"].gens()


@pytest.mark.parametrize(
    "cartan_type, mu", [("A1", (3,)), ("A2", (1, 1)), ("B2", (1, 1)), ("G2", (1, 0))]
)
@pytest.mark.parametrize(
    "values, complete",
    [
        ({"t": 0}, True),
        ({"t": QQ(1) / 3}, True),
        ({"q": QQ(2) / 3, "t": QQ(5) / 7}, True),
        ({"q": Q * Q, "t": 1 + T}, True),
        ({"jack": ALPHA}, True),
        ({"jack": 3}, True),
        ({"jack": QQ(1) / 2}, False),
        ({"jack": 1}, False),
        ({"jack": 0}, False),
        ({"t": 1}, False),
        ({"t": -1}, False),
        ({"q": T, "t": T}, False),
        ({"q": Q, "t": Q * Q}, False),
        ({"q": 4, "t": 2}, False),
    ],
    ids=str,
)
def test_special_parameters(cartan_type, mu, values, complete):
    M, index = MacdonaldPolynomials(cartan_type, **values), (k, l)[: len(mu)]
    P, E, unit = M.P(), M.E(), omega(len(mu), 1)
    count = agreements(P[mu], P, index, (0, 1, 2, 5))
    assert count == 4 ** len(mu) if complete else count >= 1
    assert agreements(E[tuple(-x for x in unit)], P, index) >= 1
    assert agreements(M.X()[unit], E, tuple(-x for x in index)) >= 1
    generic = MacdonaldPolynomials(cartan_type).P()
    assert (generic[unit] * generic[index]).specialize(**values) == P[unit] * P[
        index
    ] or M.base_ring() is not generic.polynomial_ring.specialize(**values).base_ring()


def test_a_formula_knows_its_range():
    P = A1.specialize(q=A1.t()).P()
    f = P[3] * P[k]
    assert f.conditions() == ["k >= 3"] and str(f) == "P[k+3] + P[k+1] + P[k-1] + P[k-3]"
    assert f.subs(k=2) == P[3] * P[2]
    with refused("holds for k >= 3, and fails for k = 0"):
        f.subs(k=0)
    with refused("only for k >= 1, and not for k = 0"):
        (A1.X()[1] * A1.E()[k]).subs(k=0)
    assert A1.E()[k].subs(k=-2) == A1.E()[-2]
    assert A2.P()[k, 5 - k].conditions() == ["k <= 5", "k >= 0"]
    assert MacdonaldPolynomials("GL3").P()[k, l, 0].conditions() == ["k >= l", "l >= 0"]
    y = A1.P()[k].base_ring().gen(2)
    with pytest.raises(PoleError):
        (A1.P()[1] * A1.P()[k] / (1 - y)).subs(k=0)


@pytest.mark.parametrize(
    "values",
    [
        {"q": 1},
        {"t": Infinity},
        {"q": Q, "t": 1 / Q},
        {"jack": -2},
        {"q": GF(7)(3), "t": 2},
    ],
)
def test_parameters_without_one_formula(values):
    with refused("substitute integers for the symbols first"):
        MacdonaldPolynomials("A2", **values).P()[k, l]


@settings(max_examples=15, deadline=None, derandomize=True)
@given(st.lists(st.integers(-2, 2), min_size=6, max_size=6), st.integers(0, 3), st.integers(0, 3))
def test_sums_and_further_products(numbers, a, b):
    P, E, X = A2.P(), A2.E(), A2.X()
    f, g = X[numbers[:2]] + A2.t() * numbers[2], P[abs(numbers[3]) % 2, 1] / (1 - A2.q())

    def formula(a, b):
        return f * (g * P[a, b] - numbers[4] * P[a + 1, 0]) + numbers[5] * E[-a, b] + P[1, 1]

    assert formula(k, l).subs(k=a, l=b) == formula(a, b)


def test_identities_for_all_values():
    P, E, X = A2.P(), A2.E(), A2.X()
    assert P[1, 0] * (P[1, 1] * P[k, l]) == P[1, 1] * (P[1, 0] * P[k, l])
    assert X[-1, 1] * (X[1, -1] * E[k, l]) == E[k, l] != E[k, l + 1]
    assert E(P[k, l]) == P[k, l] == E.one() * P[k, l] and len(E(P[k, l])) == 6
    assert P[1, 0] * P[k, l] == X(P[1, 0]) * P[k, l]
    assert P[k, l] - P[k, l] == 0 and P[k, l] != P[1, 1] != P[k, l] and P[k, l] != "text"
    with refused("confine"):
        assert P[k, -k] == P[0, 0]


def test_substituting_symbols():
    P = A2.P()
    f = P[1, 1] * P[k, l]
    assert f.subs(l=0) == P[1, 1] * P[k, 0] and len(f.subs(l=0)) == 4
    assert f.subs({k: l, l: k}) == P[1, 1] * P[l, k]
    assert f.subs(l=k + n).subs(n=1) == P[1, 1] * P[k, k + 1]
    assert f.subs(k=2, l=1, q=0) == (P[1, 1] * P[2, 1]).specialize(q=0)
    assert f.subs(var("k") == 2).subs(l=0) == P[1, 1] * P[2, 0]
    assert P.structure_constant((1, 1), (k, l), (k + 2, l - 1)) == f[k + 2, l - 1]
    y = f.base_ring().gen(2)
    g = ((1 - y) / (1 - A2.t()) * P[k, l]).specialize(jack=ALPHA)
    assert str(g) == "k/alpha*P[k,l]"


@pytest.mark.parametrize(
    "values", [{}, {"t": 3}, {"t": 0}, {"jack": ALPHA}, {"q": Q**2, "t": T}], ids=str
)
def test_what_is_printed_can_be_typed(values):
    M, a, b = MacdonaldPolynomials("A2", **values), var("a"), var("b")
    names = {"a": a, "b": b, "P": M.P(), "E": M.E(), **M.base_ring().gens_dict()}
    for f in (M.P()[1, 1] * M.P()[a, b], M.E()[-1, 1] * M.P()[a, 1]):
        from sage.misc.sage_eval import sage_eval

        assert (
            sage_eval(
                str(f.factored()), {x: var(x) if x not in "PE" else y for x, y in names.items()}
            )
            == f
        )


def test_text_latex_and_pickles():
    f = A1.P()[1] * A1.P()[var("k")]
    text = "P[k+1] + (1 - q^k)*(1 - q^(k-1)*t^2)/((1 - q^(k-1)*t)*(1 - q^k*t))*P[k-1]"
    assert str(f.factored()) == text and f.support() == [(k + 1,), (k - 1,)] and k - 1 in f
    assert r"\frac{(1 - q^{k}) (1 - q^{k-1} t^{2})}" in latex(f)
    for g in (f, f / 3 + A1.P()[2], (A1.X()[1] * A1.E()[k]).subs(k=-k), f - f):
        clear_caches()
        again = loads(dumps(g))
        assert again == g and str(again) == str(g) and again.conditions() == g.conditions()


def test_large_types_stay_unexpanded():
    ring, P = ZZ["a,b,c,d,e,f,g,h"], MacdonaldPolynomials("E8").P()
    f = P[omega(8, 8)] * P[ring.gens()]
    assert len(f) == 241 and len(f.summands(ring.gens())) == 240
    for lam in (omega(8, 1), omega(8, 7, 2)):
        assert f.subs(dict(zip(ring.gens(), lam))) == P[omega(8, 8)] * P[lam]
    with refused("summands"):
        f[ring.gens()].expand()
    assert str(f[ring.gens()]).count("/") == 240
    with refused("too large"):
        P[omega(8, 4)] * P[ring.gens()]


def test_a_sum_that_vanishes_at_the_test_point_is_not_taken_for_zero():
    from sage_alcove.arithmetic import sums

    field = A2.P()[k, l].base_ring()
    q, t, x, y = field.gens()
    value = field(sums.residue(x.summands()))
    long = prod(1 - q**i * t * x * y**i for i in range(16))
    terms = [(a * b).value() for a in (long, field.one()) for b in (x, -value)]
    assert not field.shortener._is_plainly_nonzero(terms) and field.shortener.finished(terms)


@pytest.mark.parametrize(
    "call, message",
    [
        (lambda M: M.P()[k, 0] * M.P()[l, 0], "two factors"),
        (lambda M: M.P()[k, 0] ** 2, "two factors"),
        (lambda M: M.P()[k * k, 0], "not linear"),
        (lambda M: M.P()[k / 2, 0], "not linear"),
        (lambda M: M.P()[2 ** var("k"), 0], "not linear"),
        (lambda M: M.P()[k, -1], "dominant for no values"),
        (lambda M: M.P()[k], "needs 2"),
        (lambda M: M.P()[M.q(), 0], "q is a parameter"),
        (lambda M: M.X()[1, 0] * M.E()[k, -l], "ambiguous"),
        (lambda M: M.X()(M.P()[k, l]), "grows with the symbols"),
        (lambda M: M.P()(M.m()[k, l]), "grows with the symbols"),
        (lambda M: M.X()[1, 0] * M.chi()[k, l], "grows with the symbols"),
        (lambda M: M.X()[k, l].demazure_lusztig(1), "grows with the symbols"),
        (lambda M: M.J()[k, l], "takes no symbolic weight"),
        (lambda M: M.P()[k, l].expand(), "grows with the symbols"),
        (lambda M: M.P()(M.E()[k, l]), "does not convert to P"),
        (lambda M: M.P().norm((k, l)), "takes no symbols"),
        (lambda M: k * M.P()[k, l], "power of q"),
        (lambda M: var("t") ** var("k") * M.P()[k, l], "power of q"),
        (lambda M: M.P()[k, l].subs(k=QQ(1) / 2), "not an integer"),
        (lambda M: M.P()[k, l].subs(n=1), "no parameter n"),
        (lambda M: M.P()[k, l][n, 0], "no symbol n"),
        (lambda M: M.P()[k, l] + A1.P()[1], "does not combine"),
        (lambda M: MacdonaldPolynomials("A1", lattice="root").P()[k], "for all values"),
    ],
)
def test_refusals(call, message):
    with refused(message):
        call(A2)


@pytest.mark.parametrize(
    "cartan_type, mu, index",
    [
        ("A2", (1, 1), (k, l)),
        ("B2", (0, 2), (k, 0)),
        ("D3^2", (1, 0), (k, l)),
        ("GL3", (2, 0, 0), (k + l, l, 0)),
        ("CC1", (2,), (k,)),
        (BC2, (1, 0), (k, l)),
    ],
    ids=str,
)
def test_the_walks(cartan_type, mu, index):
    M = general(cartan_type)
    W, P, E, X = M.walks(), M.P(), M.E(), M.X()
    f, terms = P[mu] * P[index], W.PP(mu, index)
    assert (
        terms.sum() == f == loads(dumps(terms)).sum() and terms.sum().conditions() == f.conditions()
    )
    assert W.EP(mu, index).sum() == E[mu] * P[index]
    low = tuple(-x for x in index)
    assert W.XE(mu, low).sum() == X[mu] * E[low]
    nu = f.support()[1]
    part = terms.restrict(nu)
    assert part.sum()[nu] == f[nu] == sum(term.coefficient() for term in part)
    assert all(term.index() == nu for term in part) and "q^" in str(part.list()) + str(
        latex(part.table())
    )


def test_pieri_walks():
    M = MacdonaldPolynomials("A3")
    W, f = M.walks(), M.P()[0, 1, 0] * M.P()[k, l, n]
    assert W.pieri(2, (k, l, n)).sum() == W.pieri(2, (k, l, n), compressed=True).sum() == f
    assert W.pieri(2, (k, l, n), compressed=True).cardinality() == 6
    assert W.pieri(1, (k, 0, 1), basis="E").sum() == M.E()[1, 0, 0] * M.P()[k, 0, 1]


def test_a_stored_polynomial_opens():
    f = loads((TESTS / "data" / "symbolic-1.sobj").read_bytes())
    assert f == A2.E()[-1, 1] * A2.P()[k, 2 * l + 1] / 2 + A2.E()[k, 0]
