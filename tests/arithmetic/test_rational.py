"""The kernel's rational functions, against FLINT's plain polynomial arithmetic."""

import os
import shutil
import sysconfig
from collections import Counter
from functools import reduce
from operator import add
from pathlib import Path

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from sage_alcove.arithmetic import rational
from sage_alcove.arithmetic.compiled import COMPILED, extension
from sage_alcove.arithmetic.dense import Dense, boxed
from sage_alcove.arithmetic.domains import expanded
from sage_alcove.arithmetic.exponents import pack, unpack
from sage_alcove.arithmetic.factors import dense_product, dense_sum
from sage_alcove.arithmetic.irreducible import is_proven_irreducible
from sage_alcove.arithmetic.ring import Ring
from sage_alcove.arithmetic.sparse import terms_of
from sage_alcove.arithmetic.sweeps import Job, swept

R = Ring(("q", "t"))
PLAIN = Ring(("q", "t"), compiled=False)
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


@st.composite
def fractions(draw, R=R):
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


@pytest.mark.parametrize("ring, threshold", [(R, 1), (PLAIN, 1), (PLAIN, 10**9)])
@settings(max_examples=150)
@given(st.data())
def test_field_operations_are_exact_and_reduce(ring, threshold, data):
    f, g, h = (data.draw(fractions(ring)) for _ in range(3))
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
    planes, bits, _ = swept(Job((3000,), part, None, 1, [((1,), 20), ((9,), 9)]))
    assert Dense(planes, bits).terms() == {(0,): 2**61 + 1}
    value = R.polynomial(start) * R.make(1, 0, dict(Counter(factors)))
    assert value.side(1, 1) == times(start, factors).to_dict()
    whole = R.polynomial(times(start, factors)) * ~R.make(1, 0, dict(Counter(factors)))
    assert expanded(whole.reduced()) == (start, 1)


def test_the_values_are_compiled_wherever_they_can_be():
    compiler = shutil.which(sysconfig.get_config_var("CC").split()[0])
    can_build = compiler and Path(sysconfig.get_path("include"), "Python.h").exists()
    assert not COMPILED if os.environ.get("SAGE_ALCOVE_PLAIN") == "1" else COMPILED or not can_build


def draw_twins(data, rings):
    """The same value in each ring. Its polynomial may hide binomials of any order."""
    axes, context = len(rings[0].names), rings[0].context
    small = st.tuples(*[st.integers(0, 3)] * axes)
    numbers = data.draw(st.sampled_from([st.sampled_from([1, -1]), coefficients, st.just(2**64)]))
    poly = context.from_dict(data.draw(st.dictionaries(small, numbers.filter(bool), min_size=1)))
    directions = st.tuples(st.integers(0, 1), *[st.integers(-1, 2)] * (axes - 1)).filter(any)
    binomials = st.tuples(directions, st.sampled_from([1, 1, 2, 3, 6]), st.integers(-2, 2))
    powers, values = data.draw(st.lists(binomials, max_size=5)), []
    hidden = data.draw(st.integers(0, len(powers)))
    for ring in rings:
        value = ring.polynomial(poly)
        for k, (direction, order, e) in enumerate(powers):
            binomial = ring.binomial(pack(2 * order * x for x in direction))
            if k < hidden:
                value *= ring.polynomial(expanded(binomial)[0])
            value *= binomial**e
        values.append(value)
    return values


@settings(max_examples=300)
@given(st.integers(1, 4), st.data())
def test_the_twins_agree(axes, data):
    rings = [Ring("wxyz"[:axes], compiled) for compiled in (True, False)]
    results = []
    for a, b, c in zip(*(draw_twins(data, rings) for _ in range(3))):
        total = rational.summed({0: [a, b, -a, c]})[0]
        values = a, a + b, a * b, a * b - b * a, (a + b) * c - b * c, total
        results.append([expanded(x.reduced()) for x in values])
    assert results[0] == results[1]


def test_lines_that_divide_prove_nothing():
    """Each of these has one bad line, or is bad only in its high digits."""
    box, binomial = (2 + q + t) ** 50, R.binomial(pack([2, 2]))
    for rest in (q**20 * t**9, 2**64 * q**20 * t**9, q**50):
        a = R.polynomial(box * (1 - q * t) * (1 - t) + rest * (1 - t)) / binomial
        a /= R.binomial(pack([0, 2]))
        for value in (a.reduced(), a + a):
            top, bottom = expanded(value)
            assert bottom == 1 - q * t and top / (box * bottom + rest) in (1, 2)


def test_sums_on_threads_and_then_in_a_fork(monkeypatch):
    if COMPILED:
        monkeypatch.setattr(extension, "cores", lambda: 5)
    base = R.polynomial((1 + 2 * q + 3 * t) ** 40)
    groups = {
        k: [base / R.binomial(pack([2 * j, 2 * k])) for j in range(1, 3 + k % 40)]
        for k in range(1, 41, 3)
    }
    expected = [expanded(reduce(add, group)) for group in groups.values()]

    def is_right():
        found = rational.summed({k: list(group) for k, group in groups.items()})
        return [*map(expanded, found.values())] == expected

    assert is_right()
    if not (child := os.fork()):
        os._exit(not is_right())
    assert os.waitpid(child, 0)[1] == 0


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
