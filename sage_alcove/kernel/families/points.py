r"""
The points at which the interpolation polynomials vanish.

A coordinate is named by a part `j` and a row `r`. It is `q^j t^{-r}` for `GL_n`, and `j - kr` in
the Jack limit, which is that of `(x - 1)/(q - 1)`. In Koornwinder's type it is
`a q^j t^{n - 1 - r}`, and the polynomials depend on `x + 1/x`.
"""

from __future__ import annotations

from typing import NamedTuple

from ...arithmetic.caches import cached
from ...arithmetic.exponents import pack
from ...arithmetic.rational import Rational
from ...arithmetic.vectors import Entries
from ..datum import Datum

Place = tuple[int, int]  # a part and a row


class Points(NamedTuple):
    """The points in ``size`` variables, with generic values whose images are the true ones."""

    datum: Datum
    size: int
    jack: bool

    def monomial(self, place: Place) -> int:
        """Return a coordinate, before any limit, as a packed monomial."""
        part, row = place
        if self.datum.is_reduced:
            return pack([2 * part, -2 * row])
        return pack([2 * part, 2 * (self.size - 1 - row), 2, 0, 0, 0])

    def _over_q_minus_one(self, value: Rational) -> Rational:
        return -value / self.datum.ring.binomial(self.datum.shift) if self.jack else value

    def coordinate(self, place: Place) -> Rational:
        """Return one coordinate of a point."""
        ring, monomial = self.datum.ring, self.monomial(place)
        return self._over_q_minus_one(
            -ring.binomial(monomial) if self.jack else ring.monomial(monomial)
        )

    @cached(1 << 14)
    def difference(self, left: Place, right: Place) -> Rational:
        """Return the difference of two coordinates, or of their `x + 1/x`, in factors."""
        ring, y, z = self.datum.ring, self.monomial(left), self.monomial(right)
        value = self._over_q_minus_one(ring.monomial(y) * ring.binomial(z - y))
        return value if self.datum.is_reduced else value * ring.binomial(-y - z)


@cached(1 << 14)
def rows(nu: Entries) -> Entries:
    """Return the row of each part after sorting; of equal parts the last comes first."""
    order = sorted(range(len(nu)), key=lambda i: (-nu[i], -i))
    return tuple(sorted(range(len(nu)), key=order.__getitem__))
