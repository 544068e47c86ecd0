r"""
The weights of single steps, generically and lifted to a domain.

Write `S_i = t_i^{1/2} T_i^\vee`, whose eigenvalues are `t_i` and `-1`, and let `y` be entry `i` of
the spectrum of `\nu`. Then `S_i \tilde E_\nu = -c(y) \tilde E_\nu + n \tilde E_{s_i\nu}`, where
`n` is 1 if `\nu` has positive level, 0 on the wall, and `n(y)` at negative level.
"""

from __future__ import annotations

from typing import NamedTuple

from ..arithmetic.caches import cached
from ..arithmetic.domains import Domain, Substitution, variable
from ..arithmetic.rational import CompiledRational, Rational
from ..arithmetic.ring import Ring
from ..arithmetic.vectors import Value, Vector
from .datum import Datum, Node
from .geometry import Nodes, reflected


@cached(1 << 14)
def fold_function(ring: Ring, node: Node, y: int) -> Rational:
    """Return the generic `c(y)`."""
    k, u = node
    if k == u:
        return ring.binomial(2 * k) * _reciprocal(ring, y)
    odd = ring.monomial(k - u + y) - ring.monomial(k + u + y)
    return (ring.binomial(2 * k) + odd).factored() / ring.binomial(2 * y)


@cached(1 << 14)
def _reciprocal(ring: Ring, y: int) -> Rational:
    return ~ring.binomial(y)


@cached(1 << 14)
def node_function(ring: Ring, node: Node, y: int) -> Rational:
    """Return the generic `C(y)`."""
    if node.k == node.u:
        return ring.binomial(2 * node.k + y) * _reciprocal(ring, y)
    return (fold_function(ring, node, y) + ring.monomial(2 * node.k)).factored()


NEGATED = "b", "d"  # Koornwinder's parameters whose variables in the kernel are their negatives


class Special(NamedTuple):
    """What is known of the parameters, beyond their domain, and opens a shorter way."""

    characters: bool = False  # the P are the Weyl characters
    hall_littlewood: bool = False  # q is 0, and there is one t
    jack: tuple[Value, ...] = ()  # the exponents in the Jack limit
    prime: int = 0  # the order of a prime field, in which the parameters are
    residues: tuple[int, ...] = ()
    whittaker: bool = False  # t is 0, and the type is simply laced
    inverted: bool = False  # q or t is infinite in place of 0, and the other counts as its inverse
    orbit_sums: bool = False  # the P are the orbit sums
    multiplicative: bool = False  # q is 1, so that the P multiply by adding their weights
    characteristic: int | None = None  # that of the field, if it is the rationals or a prime field
    fractions: tuple[tuple[int, int], ...] = ()  # the parameters, or the exponents, if rational


class StepTable:
    """A datum together with a domain: all that the kernel's algorithms need."""

    def __init__(
        self, datum: Datum, domain: Domain | None = None, special: Special | None = None
    ) -> None:
        self.special = special or Special()
        self.datum = datum
        self.geometry = datum.geometry
        self.domain = domain or Domain(datum.ring)
        self._ring = datum.ring

    def _tilted(self, value: Rational, node: Node, power: int = 1) -> Value:
        if self.datum.tilt and node == self.datum.nodes[0]:
            value *= self._ring.monomial(power * self.datum.tilt)
        return self.domain.lift(value)

    @cached(1 << 12)
    def monomial(self, monomial: int) -> Value:
        """Return a packed monomial as a value of the domain."""
        return self.domain.lift(self._ring.monomial(monomial))

    def parameter(self, name: str) -> Value:
        """Return the parameter with this name, such as ``"q"``, in the domain."""
        if name not in (names := self._ring.names):
            raise ValueError(f"there is no parameter {name} here; there are {', '.join(names)}")
        value = variable(self._ring, names.index(name))
        return self.domain.lift(-value if name in NEGATED else value)

    @cached(1 << 14)
    def fold(self, node: Node, y: int, monomial: int = 0) -> Value:
        """Return `c(y) = (1 - t)/(1 - y)`, times a packed monomial."""
        value = fold_function(self._ring, node, y)
        return self._tilted(value * self._ring.monomial(monomial) if monomial else value, node)

    @cached(1 << 14)
    def ratio(self, node: Node, y: int) -> Value:
        """Return `C(y) = t + c(y) = (1 - ty)/(1 - y)`."""
        return self.domain.lift(node_function(self._ring, node, y))

    @cached(1 << 14)
    def descent(self, node: Node, y: int) -> Value:
        """Return `n(y) = C(y) C(1/y)`."""
        ring = self._ring
        if node.k == node.u:
            return self.domain.lift(node_function(ring, node, y) * node_function(ring, node, -y))
        product = fold_function(ring, node, y) * fold_function(ring, node, -y)
        return self._tilted((product + ring.monomial(2 * node.k)).factored(), node, 2)

    @cached(1 << 15)
    def folds(self, node: Node, z: int, y: int) -> Value:
        """Return `c(z) - c(y)`, the merged weight of a black and a grey fold."""
        ring = self._ring
        if node.k == node.u:
            value = fold_function(ring, node, z) * ring.binomial(y - z) * _reciprocal(ring, y)
            value *= ring.monomial(z)
        else:
            value = (fold_function(ring, node, z) - fold_function(ring, node, y)).factored()
        return self._tilted(value, node)

    @cached(1 << 10)
    def _poincare(self, nodes: Nodes) -> Rational:
        datum, value = self.datum, self._ring.one
        spectrum = tuple(-wall for wall in datum.walls)
        for i in self.geometry.longest_word(nodes):
            value *= node_function(self._ring, datum.nodes[i], spectrum[i])
            spectrum = reflected(spectrum, i, datum.links)
        return value

    @cached(1 << 12)
    def poincare(self, nodes: Nodes, over: Nodes = ()) -> Value:
        """Return the Poincaré polynomial of a parabolic subgroup, divided by that of ``over``."""
        return self.domain.lift(self._poincare(nodes) / self._poincare(over))

    def has_compiled_sums(self) -> bool:
        """Return whether sums of the step weights stay in compiled code."""
        domain = self.domain
        is_compiled = type(domain.one) is CompiledRational
        return is_compiled and domain.keeps_binomials and self.datum.is_reduced

    def pruned(self, vector: Vector) -> Vector:
        """Return ``vector`` without the entries that are known to vanish generically."""
        if self.domain.injective:
            return {key: value for key, value in vector.items() if value}
        return vector


@cached(1 << 4)
def hall_littlewood_table(datum: Datum) -> StepTable:
    """Return the table for `q = 0`, with the other parameters generic."""
    ring = datum.ring
    rest = [variable(ring, axis) for axis in range(1, len(ring.names))]
    special = Special(hall_littlewood=datum.is_reduced and len(rest) == 1)
    return StepTable(datum, Substitution(ring, ring, [ring.zero, *rest]), special)
