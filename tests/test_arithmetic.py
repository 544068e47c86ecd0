"""The kernel's rational functions, against FLINT's plain polynomial arithmetic."""

import shutil
import sysconfig
from pathlib import Path

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from sage_alcove.arithmetic import rational
from sage_alcove.arithmetic.dense import Dense, boxed
from sage_alcove.arithmetic.domains import expanded
from sage_alcove.arithmetic.exponents import pack, unpack
from sage_alcove.arithmetic.factors import dense_product, sum_job, sum_result
from sage_alcove.arithmetic.irreducible import is_proven_irreducible
from sage_alcove.arithmetic.ring import Ring
from sage_alcove.arithmetic.sparse import terms_of
from sage_alcove.arithmetic.sweeps import COMPILED, Job, plain_swept, swept

R = Ring(("q", "t"))
q, t = R.context.gens()

exponents = st.tuples(st.integers(0, 6), st.integers(-4, 6)).filter(any)
coefficients = st.one_of(
    st.integers(-3, 3), st.integers(-(2**62), 2**62), st.integers(-(2**200), 2**200)
)
polynomials = st.dictionaries(
    st.tuples(st.integers(0, 5), st.integers(0, 5)),
    coefficients.filter(bool),
    min_size=1,
    max_size=30,
).map(R.context.from_dict)
binomial_lists = st.lists(exponents, max_size=6)


def factors_of(binomials):
    return [f for a, b in binomials for f in R.binomial(pack([2 * a, 2 * b])).factors]


def times(poly, factors):
    for factor in factors:
        poly = poly * factor.poly
    return poly


def dense_sum(summands, sign, divisors):
    job = sum_job(summands, sign, divisors)
    return job and sum_result(job, *swept([job]), divisors)


@st.composite
def fractions(draw):
    """A value of the kernel, with its numerator and denominator made without the kernel."""
    top, bottom = draw(polynomials), R.unit
    value = R.polynomial(top)
    for (a, b), power in draw(
        st.lists(st.tuples(exponents, st.sampled_from([-1, -1, 1])), max_size=5)
    ):
        value *= R.binomial(pack([2 * a, 2 * b])) ** power
        low = t ** max(-b, 0)
        high = low - q**a * t ** max(b, 0)
        top, bottom = (top * high, bottom * low) if power > 0 else (top * low, bottom * high)
    return value, top, bottom


@given(st.lists(st.integers(-(10**9), 10**9), min_size=1, max_size=6))
def test_packing_round_trip(halves):
    assert unpack(pack(halves), len(halves)) == halves


@given(polynomials)
def test_terms_agree_with_flint(poly):
    assert terms_of(poly) == poly.to_dict()
    assert Dense.from_terms(terms_of(poly)).terms() == poly.to_dict()


@pytest.mark.parametrize("threshold", [1, 10**9], ids=["dense", "sparse"])
@settings(max_examples=150)
@given(fractions(), fractions(), fractions())
def test_field_operations_are_exact_and_reduce(threshold, f, g, h):
    with pytest.MonkeyPatch.context() as patch:
        patch.setattr(rational, "DENSE_FROM", threshold)
        # The last two operations make the denominator of g cancel again.
        value = ((f[0] + g[0]) + f[0] * h[0] - g[0]).reduced()
    top, bottom = expanded(value)
    assert top * f[2] * h[2] == bottom * f[1] * (h[1] + h[2])
    assert not top or top.gcd(bottom).is_constant()


@settings(max_examples=200)
@given(polynomials, polynomials, binomial_lists, binomial_lists, binomial_lists, st.booleans())
def test_dense_sum_divides_exactly_or_declines(a, b, left, right, below, divisible):
    left, right, below = map(factors_of, (left, right, below))
    if divisible:
        a, b = times(a, below), times(b, below)
    found = dense_sum(((a, left, [1, 0]), (b, right, [0, 2])), -1, below)
    total = times(a, left) * q - times(b, right) * t**2
    if found is not None:
        assert times(R.context.from_dict(found[0].terms(found[1])), below) == total


def test_dense_sum_notices_a_remainder():
    a = (1 + q + t) ** 12
    divisor = factors_of([(1, 1)])
    assert dense_sum(((a * (1 - q * t), [], [0, 0]), (a, divisor, [1, 0])), 1, divisor)
    assert (
        dense_sum(((a * (1 - q * t) + q**5, [], [0, 0]), (a, divisor, [1, 0])), 1, divisor) is None
    )


def test_boxes_do_not_overflow():
    factors = factors_of([(1, 0)] * 150 + [(1, -1)] * 60 + [(3, 3)] * 10)
    start = (2**61 - 1) * (1 - q - t)
    box, corner = dense_product(start, factors, -1, (2, 0))
    assert box.terms(corner) == times(-start * q**2, factors).to_dict()
    part = Dense.from_terms({(0,): 2**61 + 1}), (0,), [((1,), -20), ((9,), -9)]
    for twin in (swept, plain_swept):
        ((planes, bits, _),) = twin([Job((3000,), part, None, 1, [((1,), 20), ((9,), 9)])])
        assert Dense(planes, bits).terms() == {(0,): 2**61 + 1}


def test_the_sweeps_are_compiled_wherever_they_can_be():
    compiler = shutil.which(sysconfig.get_config_var("CC").split()[0])
    assert COMPILED or not (compiler and Path(sysconfig.get_path("include"), "Python.h").exists())


@settings(max_examples=300)
@given(st.integers(1, 3), st.sampled_from([1, -1]), st.data())
def test_the_twins_agree(axes, sign, data):
    small = st.tuples(*[st.integers(0, 3)] * axes)
    powers = st.lists(st.tuples(small.filter(any), st.integers(-6, 12)), max_size=4)
    boxes = st.dictionaries(small, coefficients.filter(bool), min_size=1).map(Dense.from_terms)
    parts = st.tuples(boxes, small, powers)
    first = data.draw(parts)
    second = data.draw(st.one_of(st.none(), st.just(first), parts))
    job = Job(
        data.draw(st.tuples(*[st.integers(7, 19)] * axes)), first, second, sign, data.draw(powers)
    )
    found, expected = (
        x and Dense(*x[:2]).terms(x[2]) for twin in (swept, plain_swept) for x in twin([job])
    )
    assert found == expected


@given(polynomials, polynomials)
def test_boxes_multiply_and_contract(a, b):
    product = boxed(a).times(boxed(b))
    assert product.terms() == (a * b).to_dict()
    assert abs(product.planes).max() <= 2**product.bits
    assert Dense.from_entries(product.shape, product.entries()).terms() == product.terms()
    columns = [[[x**e] for e in range(size)] for x, size in zip((2, -3), product.shape)]
    assert product.contracted(columns) == [(a * b)(2, -3)]


@given(polynomials, polynomials.filter(lambda poly: not poly.is_constant()))
def test_only_irreducible_polynomials_are_proven_so(a, b):
    assert a.is_constant() or not is_proven_irreducible(a * b)
    assert not is_proven_irreducible(b * (1 + q)) and not is_proven_irreducible(b * (2 - t))
    assert is_proven_irreducible((1 + q + t) ** 30 + q * t)


def test_a_false_alarm_of_the_probe_cancels_nothing():
    unlucky = R.polynomial((1 + q + t) ** 40 * (q - R.probe[0]) + 1 - t)
    below = R.binomial(pack([0, 2]))
    top, bottom = expanded((unlucky / below + R.polynomial(1 - t) / below).reduced())
    assert bottom == 1 - t
    assert top == (1 + q + t) ** 40 * (q - R.probe[0]) + 2 - 2 * t


def test_square_roots_do_not_mix():
    with pytest.raises(ArithmeticError, match="half-integer"):
        R.one + R.monomial(pack([0, 1]))


@given(exponents, st.integers(1, 30))
def test_each_factor_knows_its_value_at_the_probe(base, power):
    for factor in factors_of([(base[0] * power, base[1] * power)]):
        assert factor.value == factor.poly(*R.probe)
