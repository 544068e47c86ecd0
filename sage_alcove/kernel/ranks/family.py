"""A classical family: `GL_n`, or Koornwinder's polynomials at some values of his parameters."""

from __future__ import annotations

from typing import NamedTuple

from ...arithmetic.caches import cached
from ...arithmetic.exponents import BITS
from ...arithmetic.ring import Ring, shared_ring
from ..datum import Datum, Node
from ..geometry import Geometry

T = 2  # the packed monomial of the last variable, which stands for t^n


class Family(NamedTuple):
    r"""
    The parameters of a family, as packed monomials of a ring that ends with `n` and `t^n`.

    ``ends`` is empty for `GL_n`. Otherwise its nodes `(k, u)` and `(k_0, u_0)` give Koornwinder's
    `a = ku`, `b = -k/u`, `c = q^{1/2} k_0 u_0` and `d = -q^{1/2} k_0/u_0`.
    """

    ring: Ring
    q: int
    t: int
    ends: tuple[Node, ...]

    def first(self) -> int:
        """Return the last coordinate of the principal point, which is `a`, or 1 for `GL_n`."""
        return sum(self.ends[0]) if self.ends else 0

    def without_roots(self) -> Family:
        """Exchange `a, b` with `c, d` if `1 - ac` holds a square root, as it does in type BC."""
        if not self.ends:
            return self
        (k, u), (k0, u0), half = *self.ends, self.q // 2
        if u0 and any(h % 2 for h in self.ring.halves(k + u + half + k0 + u0)):
            return self._replace(ends=(Node(k0 + half, u0), Node(k - half, u)))
        return self


@cached(1 << 6)
def letter_of(geometry: Geometry) -> str | None:
    """Return A, B, C or D for such a diagram with its nodes in the usual order."""
    n = geometry.rank
    bonds = {(i, j): a for i, row in enumerate(geometry.cartan) for j, a in enumerate(row) if a < 0}
    line = {pair: -1 for i in range(n - 1) for pair in ((i, i + 1), (i + 1, i))}
    fork = {pair: a for pair, a in line.items() if n - 1 not in pair}
    diagrams = {
        "A": line,
        "B": line | {(n - 1, n - 2): -2},
        "C": line | {(n - 2, n - 1): -2},
        "D": fork | {(n - 1, n - 3): -1, (n - 3, n - 1): -1},
    }
    return next((letter for letter, own in diagrams.items() if own == bonds), None)


@cached(1 << 6)
def family_of(datum: Datum) -> Family:
    """Return the family of a type that has a letter. Outside type A, its rank must exceed 1."""
    letter, k, one = letter_of(datum.geometry), datum.x_nodes[-1].k, Node(0, 0)
    q = datum.shift * datum.scales[1]
    if not datum.is_reduced:
        ends = [datum.x_nodes[-1], datum.x_nodes[0]]
    elif letter == "B":
        ends = [Node(k, k), Node(k, k) if datum.twisted else one]
    elif letter == "C":
        ends = [Node(k, 0), one if datum.twisted else Node(k, 0)]
    else:
        ends = [one, one] * (letter == "D")
    ring, bits = shared_ring((*datum.ring.names, "n", "t_n")), 2 * BITS
    widened = tuple(Node(k << bits, u << bits) for k, u in ends)
    return Family(ring, q << bits, 2 * datum.x_nodes[1].k << bits, widened)
