"""Weights, exponents and coefficients beyond machine integers, and shortcuts that claim a proof."""

from math import prod

import pytest
from flint import fmpz_mpoly_ctx
from hypothesis import given, settings
from hypothesis import strategies as st
from sage_prompt import GF, QQ

from sage_alcove import MacdonaldPolynomials, lusztig_q_analogue
from sage_alcove.arithmetic.dense import boxed
from sage_alcove.arithmetic.domains import expanded
from sage_alcove.arithmetic.exponents import pack
from sage_alcove.arithmetic.irreducible import is_proven_irreducible
from sage_alcove.arithmetic.ring import Ring

WIDE = [2**15, 2**31 - 2, 2**32 + 1, 2**53 + 1, 2**63 - 1, 2**63 + 5, 2**64 + 3, 10**30]


def shifted(f, amount):
    return {(mu[0] + amount, *mu[1:]): c for mu, c in f.dict().items()}


@pytest.mark.parametrize("n", WIDE)
@pytest.mark.parametrize("kind, rest, small", [("A1", (), (2,)), ("G2", (1,), (1, 1))])
@pytest.mark.parametrize("point", [{}, {"q": 0}, {"q": 0, "t": 0}, {"q": 2, "t": 2}], ids=str)
def test_far_from_a_wall_a_product_only_moves(n, kind, rest, small, point):
    M = MacdonaldPolynomials(kind, **point)
    for basis in (M.chi(), M.m(), M.X(), *[M.P()] * (len(point) == 2 or bool(point) and n > 2**15)):
        expected = shifted(basis[(40, *rest)] * basis[small], n - 40)
        try:
            found = basis[(n, *rest)] * basis[small]
        except ValueError as error:
            assert basis is M.P() and "too large" in str(error) and n > 2**16
        else:
            assert found.dict() == expected


@pytest.mark.parametrize("n", WIDE)
def test_wide_degrees_in_gl(n):
    M = MacdonaldPolynomials("GL2")
    for basis in (M.chi(), M.P(), M.E()):
        expected = (basis[2, 0] * basis[1, 0]).dict()
        found = (basis[n + 2, n] * basis[1, 0]).dict()
        assert found == {(a + n, b + n): c for (a, b), c in expected.items()}
    assert lusztig_q_analogue("GL2", (n + 2, n), (n + 1, n + 1)) == lusztig_q_analogue("A1", 2, 0)


@pytest.mark.parametrize("n", [*WIDE, *(-n for n in WIDE)])
@pytest.mark.parametrize("kind", ["A1", "GL2"])
def test_wide_exponents_survive_or_are_refused(n, kind):
    X = MacdonaldPolynomials(kind).X()
    f = X[(n, 1)[: X.lattice.size]] + X[(-3, 2)[: X.lattice.size]]
    for convert in (f.expand, f.to_polynomial):
        try:
            g = convert()
        except ValueError as error:
            assert "too large" in str(error) and abs(n) > 2**24
        else:
            assert X(g) == f
    assert (X[(1,) * X.lattice.size] ** n).dict() == {(n,) * X.lattice.size: 1}


@pytest.mark.parametrize("value", [100, 2**64 + 13, QQ(10**20) / 7])
def test_large_parameters(value):
    f = MacdonaldPolynomials("A1", q=value).P()[5] ** 2
    assert f == (MacdonaldPolynomials("A1").P()[5] ** 2).specialize(q=value)
    assert "P[8]" in str(f.factored())


@st.composite
def polynomials(draw, context):
    """Each variable is left out half of the time, which is what fools a test of irreducibility."""
    highest = [draw(st.sampled_from([0, 0, 1, 2])) for _ in context.gens()]
    exponents = st.tuples(*(st.integers(0, e) for e in highest))
    numbers = st.sampled_from([1, -1, 2, 3, 32003, 2**70])
    return context.from_dict(draw(st.dictionaries(exponents, numbers, min_size=1, max_size=5)))


@settings(max_examples=300)
@given(st.integers(1, 5), st.data())
def test_a_proof_of_irreducibility_is_one(count, data):
    context = fmpz_mpoly_ctx.get(("x", count), "lex")
    factors = [data.draw(polynomials(context)) for _ in range(2)]
    if not any(factor.is_constant() for factor in factors):
        assert not is_proven_irreducible(prod(factors))


def test_irreducibility_in_three_variables():
    x, y, z = fmpz_mpoly_ctx.get(("x", 3), "lex").gens()
    assert not is_proven_irreducible((x + y + z) * (y + z + 2))
    assert is_proven_irreducible((x + y + z) * (y + z + 2) + 1)


@settings(max_examples=100)
@given(st.data())
def test_lowest_terms_agree_with_flint(data):
    ring = Ring(("x", "y", "z"))
    x, y, z = ring.context.gens()
    filler = (1 + x + 2 * y + 3 * z) ** data.draw(st.sampled_from([0, 12])) + 2
    a, b, common = (data.draw(polynomials(ring.context)) for _ in range(3))
    value = ring.fraction(a * common, b * common * filler).reduced()
    top, bottom = expanded(value)
    assert top * b * filler == bottom * a
    assert top.gcd(bottom).is_one()


def test_a_factor_that_vanishes_at_the_probe_cancels():
    ring = Ring(("x", "y"))
    x, y = ring.context.gens()
    factor, rest = x - ring.probe[0], (1 + x + y) ** 30
    box = ring.make(1, 0, {}, boxed(factor * rest), 0)
    assert expanded((box / ring.polynomial(factor)).reduced())[1].is_constant()


def test_integers_cancel_prime_by_prime():
    M = MacdonaldPolynomials("A1", jack=GF(2)(1))
    ring = M.params.datum.ring
    q, t = ring.context.gens()
    value = ring.polynomial(2 * q + 4 * t) / ring.polynomial(6 * t)
    assert M.params.element(value) == 1


@pytest.mark.parametrize("n", [2**16 + 1, 2**26, 10**8 + 7])
def test_high_degrees_are_handled_by_their_terms(n):
    M = MacdonaldPolynomials("A1")
    P, q, t = M.P(), M.q(), M.t()
    f = q**n * P[1] * P[1] + P[0]
    assert f[0].numerator() * (q * t - 1) == f[0].denominator() * (
        q**n * (q - 1) * (1 + t) + q * t - 1
    )
    assert M.m()(f).dict() == {(2,): q**n, (0,): 2 * q**n + 1}
    assert f.specialize(jack=2)[0] == QQ(5) / 3
    assert f"(1 - q^{n})" in str((P[1] * P[QQ["k"].gen()]).subs(k=n).factored())


def test_what_cannot_be_written_out_is_refused():
    P = MacdonaldPolynomials("A2").P()
    a, b = QQ["a,b"].gens()
    for f, n in ((P[1, 0] * P[a, b], 10**9), (P[1, 1] * P[a, b], 10**8 + 7)):
        with pytest.raises(ValueError, match="too large"):
            f.subs(a=n, b=10**7).dict()


@settings(max_examples=100)
@given(st.data(), st.integers(1, 12), st.tuples(*[st.integers(-3, 3)] * 3))
def test_a_quick_refusal_to_divide_is_right(data, order, base):
    ring = Ring(("x", "y", "z"))
    poly, other = (data.draw(polynomials(ring.context)) for _ in range(2))
    binomial = ring.binomial(pack(2 * order * e for e in base))
    for factor in [*binomial.factors, *ring.factorize(other).factors]:
        assert factor.may_divide(poly * factor.poly)
        assert factor.poly.is_constant() or not factor.may_divide(poly * factor.poly + 1)


def test_a_parameter_with_a_million_digits():
    M = MacdonaldPolynomials("A2", q=QQ(10) ** 10**6)
    assert (M.P()[1, 0] ** 2).specialize(t=0)[0, 1] == 1 - QQ(10) ** 10**6
