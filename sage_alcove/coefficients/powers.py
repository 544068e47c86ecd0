"""Powers of Sage's scalars, with a check of their size, since a huge power aborts the process."""

from __future__ import annotations

from math import comb, prod

from sage.rings.integer_ring import ZZ
from sage.rings.rational_field import QQ
from sage.structure.element import parent

from ..arithmetic.exponents import ExponentError
from ..arithmetic.limits.memory import reserve
from ..arithmetic.limits.size import check
from ..sage_types import SageRing, Scalar
from .towers import WrapsFractions, is_exact, is_fraction, levels, monomials_of

_MAX_BITS = 1 << 32  # whatever the size limit is
_BIT = 4000  # what one bit of a power counts for, in the units of the size limit


def largest_degree(ring: SageRing) -> int:
    """Return the highest degree that is built in ``ring``; one variable is stored densely."""
    return 1 << 30 if all(len(level.names) > 1 for level in levels(ring)) else 1 << 24


def bits_of_power(x: Scalar, exponent: int) -> int:
    """Return an estimate of the memory that a power with a positive exponent takes."""
    ring = parent(x)
    if not levels(ring):
        if ring.characteristic() or x in (0, 1, -1):
            return 1
        return exponent * (QQ(x).height().nbits() if ring in (QQ, ZZ) else len(str(x)))
    if is_fraction(x):
        return sum(bits_of_power(side, exponent) for side in (x.numerator(), x.denominator()))
    terms = dict(monomials_of(x))
    if any(exponent * abs(e) > largest_degree(ring) for exponents in terms for e in exponents):
        raise ExponentError
    box = prod(exponent * (max(column) - min(column)) + 1 for column in zip(*terms))
    count = min(box, comb(exponent + len(terms) - 1, exponent)) if 0 < len(terms) < 100 else box
    carries = 0 if ring.characteristic() else exponent * (len(terms) - 1).bit_length()
    return count * (carries + max((bits_of_power(c, exponent) for c in terms.values()), default=0))


def check_bits(bits: int, what: str) -> None:
    """Refuse a scalar that takes this much memory."""
    check(_BIT * bits, what)
    if bits > _MAX_BITS:
        raise ExponentError(f"{what} is too large for Sage to hold; take smaller numbers")
    reserve(bits // 2)  # the factors and their product are held at once


def power(x: Scalar, exponent: int) -> Scalar:
    """Return a power, unless it is too large."""
    if abs(exponent) > 16 and is_exact(parent(x)) and not isinstance(parent(x), WrapsFractions):
        if exponent >> 30 not in (0, -1) and (x == 1 or x == -1):  # an older Sage would overflow
            return x ** (exponent % 2)
        check_bits(bits_of_power(x, abs(int(exponent))), "a power with this exponent")
    try:
        return x**exponent
    except OverflowError:
        raise ExponentError from None
