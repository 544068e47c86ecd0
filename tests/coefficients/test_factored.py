"""The factored field, against Sage's fractions, and the parents whose scalars lie in it."""

import operator

import pytest
from helpers import TESTS, UNEQUAL, K, python, q, refused, t
from hypothesis import given, settings
from hypothesis import strategies as st
from sage.misc.sage_eval import sage_eval
from sage_prompt import GF, QQ, SR, ZZ, Infinity, dumps, latex, load, loads, matrix, prod, save
from sage_prompt import TestSuite as Suite

from sage_alcove import DoubleAffineHeckeAlgebra, KoornwinderPolynomials, PoleError, factored
from sage_alcove import MacdonaldPolynomials as MP
from sage_alcove.coefficients.converter import Converter

F = MP("A1", factored=True).base_ring()
SMALL = st.integers(-2, 3)
PIECES = st.one_of(
    st.builds(lambda a, b, s: 1 - s * q**a * t**b, SMALL, SMALL, st.sampled_from([1, 1, -1, 2])),
    st.sampled_from([q, t, K(2), K(-3), 1 + q + t, 2 * q + 4 * t, 1 + q + q**2]),
).filter(bool)
FRACTIONS = st.lists(st.tuples(PIECES, st.integers(-2, 2)), max_size=4).map(
    lambda pairs: prod((x**e for x, e in pairs), K.one())
)


@pytest.mark.parametrize(
    "field", [K, UNEQUAL, QQ["k"].fraction_field(), ZZ["x,y"].fraction_field()]
)
def test_sages_suite(field):
    Suite(factored(field.gen()).parent()).run(raise_on_failure=True)


@settings(max_examples=150)
@given(FRACTIONS, FRACTIONS, FRACTIONS)
def test_arithmetic_agrees_with_sage(a, b, c):
    x, y, z = map(F, (a, b, c))
    for operation in (operator.add, operator.sub, operator.mul, operator.truediv):
        expected = operation(a, b) - c
        for found in (operation(x, y) - z, operation(a, y) - c, operation(x, b) - c):
            assert found.parent() is F and K(found) == expected and bool(found) == bool(expected)
            assert found == expected and expected == found and (found == x) == (expected == a)
            assert hash(found) == hash(F(expected)) and str(found) == str(F(expected))
    assert x**3 == a**3 and y**-2 == b**-2 and (x + y) - y == x


@settings(max_examples=60)
@given(FRACTIONS, FRACTIONS)
def test_what_an_element_offers(a, b):
    x = F(a) + F(b)
    expected = a + b
    assert x.numerator() / x.denominator() == expected == x.expand()
    assert x.numerator().gcd(x.denominator()).is_unit() and x.derivative(q) == expected.derivative(
        q
    )
    if x:
        assert x.factor().value() == expected
        theirs = {(p / p.lc(), e) for p, e in K(x).factor() if p not in QQ}
        assert {(p / p.lc(), e) for p, e in x.factor()} == theirs
    for names in (F.gens_dict(), K.gens_dict(), {name: SR.var(name) for name in "qt"}):
        assert x == sage_eval(str(x), names)
    assert F(SR(x)) == x and loads(dumps(x)) == x and str(loads(dumps(x))) == str(x)
    for point in ({"q": 0}, {"q": t}, {"q": t, "t": q}, {"q": 2, "t": QQ(1) / 2}, {"t": 1 + q}):
        top, bottom = (K(p.subs(**point)) for p in (x.numerator(), x.denominator()))
        if bottom:
            assert x.subs(**point) == top / bottom
        else:
            with pytest.raises(PoleError):
                x.subs(**point)


def test_hashes_do_not_depend_on_the_field_or_the_size():
    wider = factored(QQ["t,s,q"].gen()).parent()
    for c in (1 - q, K(2) / 3, (1 - q**90) * (1 - t**90) / (1 - q * t)):
        assert len({F(c), wider(c), (F(c) + q) - q}) == 1
    assert hash(F(2)) == hash(2) and {q: 1}[F(q)]


def test_other_rings():
    c, u = F((1 - q) / (1 - t)), QQ["u"].gen()
    T, U = QQ["t,u"].gens()
    assert (c * u).parent() is F["u"] and str(T * U * c) == str(c * U * T) == "t*u*(1 - q)/(1 - t)"
    assert c.subs(t=Infinity) == 0 and c.subs(t=u)(1, 2, 3) == 0 and c(0.5, 0.75) == 2.0
    assert QQ["t,q"].fraction_field()(c) == c and F(3) in ZZ and c not in QQ
    assert c * SR.var("x") == SR(c) * SR.var("x") and latex(c) == r"\frac{(1 - q)}{(1 - t)}"
    assert factored(QQ["q"]["t"].gen() - q) == F(t - q) and factored(5) == 5
    assert factored(x := GF(7)["t"].gen()) is x
    for call, text in ((lambda: F(u), "variable u"), (lambda: c.subs(s=1), "no variable s")):
        with refused(text):
            call()


def test_matrices():
    P = MP("A1", factored=True).P()
    m = P.polynomial_ring.m()
    A = matrix([[m(P[i])[j] for j in (0, 2, 4)] for i in (0, 2, 4)])
    assert A.base_ring() is F and A.det() == 1 and (A + A.T).det() == (A + A.T).change_ring(K).det()
    assert A.inverse() == matrix([[P(m[i])[j] for j in (0, 2, 4)] for i in (0, 2, 4)])


def scalars_of(M):
    P, E, size = M.P(), M.E(), M.lattice.size
    mu, nu = (1, *[0] * (size - 1)), (-1, *[0] * (size - 1))
    f, term = P[mu] ** 2, M.walks().PP(mu, mu)[0]
    found = [M.q(), M.t(1), *f.dict().values(), *f.coefficients(), f[(7, *mu[1:])], f.scalar(f)]
    found += [P.norm(mu), E.norm(nu), E.eigenvalue(nu, [2 * x for x in mu], normalized=True)]
    found += [P.structure_constant(mu, mu, x) for x in (*f.dict(), (7, *mu[1:]))]
    found += [
        f.principal_specialization() if size == 2 else M.t(1),
        f.evaluate([M.t(1) + 1] * size),
    ]
    found += [
        E[nu].scalar(M.X()[nu]),
        term.coefficient(),
        P.branching_coefficient(mu, nu if size == 1 else mu, []),
    ]
    images = (
        E[nu] * f,
        M.Q()(f),
        M.chi()(f),
        E[nu].demazure_lusztig(0),
        f / (1 + M.t(1)),
        f.branch([]),
    )
    return found + [g.dict()[x] for g in images for x in sorted(g.dict())]


@pytest.mark.parametrize(
    "make",
    [
        lambda **x: MP("B2", **x),
        lambda **x: MP("C2", t=dict(zip(("short", "long"), UNEQUAL.gens()[1:])), **x),
        lambda **x: MP("GL2", v=QQ["v"].gen(), **x),
        lambda **x: MP("A1", t=q**2, **x),
        lambda **x: KoornwinderPolynomials(1, **x),
    ],
)
def test_every_scalar_lies_in_the_field(make):
    M, ordinary = make(factored=True), make()
    found, expected = scalars_of(M), scalars_of(ordinary)
    assert found == expected and M is ordinary.factored() is loads(dumps(M))
    assert {c.parent() for c in found} == {M.base_ring()} != {ordinary.base_ring()}
    assert {c.parent() for c in expected} == {ordinary.base_ring()}


def test_nothing_is_multiplied_out(monkeypatch):
    M = MP("B2", factored=True)
    P, Q = M.P(), M.q()
    monkeypatch.delattr(Converter, "to_sage")
    f = P[2, 1] * P[1, 2]
    g = (f / (1 - Q) + Q * f - f / 2) * M.E()[-1, 0]
    texts = [g, sum(f.coefficients()), P.norm((2, 1)), f.scalar(f), M.Q()(f), loads(dumps(f))]
    assert all(map(str, texts)) and (f * f).scalar(1) and len(str(texts[2])) < 300


def test_the_two_parents_mix():
    P, ordinary = MP("B2", factored=True).P(), MP("B2").P()
    f, g = P[0, 1] ** 2, ordinary[0, 1] ** 2
    assert str(f[1, 0]) == "(1 - q)*(1 + t)/(1 - q*t)" == str(factored(g[1, 0]))
    assert g.factored().parent() is P and f == g == f == factored(g) and str(ordinary(f)) == str(g)
    assert (f + g).parent() is (g * f).parent() is (q * f).parent() is P
    assert (f[1, 0] * g).parent() is ordinary and f * g == g * g and f - g == 0
    assert f.specialize(q=2, t=3).parent() is MP("B2", q=2, t=3, factored=True).P()
    assert MP("B2", q=2, t=3, factored=True) is MP("B2", q=2, t=3)
    assert str(f.specialize(jack=QQ["k"].gen())[0, 0]) == "4/(1 + 3*k)"
    assert f.expand() == g.expand() and P(g.expand()) == f
    assert P.polynomial_ring is MP("B2", **P.polynomial_ring.parameters())
    table = P.polynomial_ring.product_table([((0, 1), (0, 1))], executor=1)
    assert str(table[(0, 1), (0, 1)]) == str(f)


@pytest.mark.parametrize("kind", ["A1", "C2", ["CC", 1]], ids=str)
def test_the_algebra(kind):
    H, ordinary = (DoubleAffineHeckeAlgebra(kind, factored=x) for x in (True, False))

    def results(H):
        mu, L, E = (
            H.setting.weights.generators()[0],
            H.localization(),
            H.polynomial_representation().E(),
        )
        h = H.T(0) * H.X(mu) / (1 - H.q()) + H.v(1)
        scalars = [*map(h.__getitem__, sorted(h.support())), h[H.one_basis()], H.q_root(), H.t(0)]
        scalars += [
            *(H.T(0) ** 2).iwahori_matsumoto().values(),
            (h * E[mu])[0 * E[mu].leading_support()],
        ]
        return h, ~H.T(0), h.dual(), L.tau(0) * h, L.tau(1) * E[mu], scalars

    found, expected = results(H), results(ordinary)
    assert found == expected and {c.parent() for c in found[-1]} == {H.base_ring()}
    assert str(expected[0].factored()) == str(found[0]) == str(loads(dumps(found[0])))
    assert (found[0] * expected[0]).parent() is H and ordinary(found[0]).parent() is ordinary


def test_a_new_process_reads_factored_objects(tmp_path):
    P = MP("B2", factored=True).P()
    objects = [P[1, 1] ** 2, P.norm((1, 0)), DoubleAffineHeckeAlgebra("A1", factored=True).T(0)]
    save(objects, path := str(tmp_path / "objects.sobj"))
    script = "import sys; from sage_prompt import *; print(load(sys.argv[1]))"
    assert python("-c", script, path, cwd=TESTS).stdout.strip() == str(objects)
    *stored, rooted = load(str(TESTS / "data" / "factored-field-1.sobj"))
    assert stored == objects and rooted.parent() is MP("A1", q_root=-2, v=3).E()
