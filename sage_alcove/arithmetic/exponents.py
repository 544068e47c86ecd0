"""
Monomials in the parameters, each packed into one integer.

Exponents count in halves, so that square roots fit. Multiplying monomials adds their
integers, and comparing integers orders the monomials lexicographically.
"""

from __future__ import annotations

from collections.abc import Iterable

BITS = 40
_MASK = (1 << BITS) - 1
_BIAS = 1 << (BITS - 1)


def pack(halves: Iterable[int]) -> int:
    """Return the integer of the monomial whose doubled exponents are ``halves``."""
    monomial = 0
    for half in halves:
        monomial = (monomial << BITS) + int(half)
    return monomial


def unpack(monomial: int, count: int) -> list[int]:
    """Return the doubled exponents of the last ``count`` variables of a monomial."""
    halves = [0] * count
    for place in range(count - 1, -1, -1):
        halves[place] = half = ((monomial + _BIAS) & _MASK) - _BIAS
        monomial = (monomial - half) >> BITS
    return halves
