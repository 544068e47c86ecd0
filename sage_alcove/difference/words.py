r"""
Words in the Hecke generators as sums of shifts and reflections, and Macdonald's operators.

Put `C(y) = (1 - ty)/(1 - y)`. Then `t^{1/2} T_i = t + C(X^{\alpha_i})(s_i - 1)`. Multiplying
`f(x) z` by this on the right evaluates `C` at the wall `z\alpha_i`, so a word is a sum over folded
alcove walks. Those that end in one alcove are merged.

For a dominant coweight `\kappa`, let `R_\kappa` be the symmetrizer times the word of `m_\kappa`. On
symmetric polynomials it is a multiple of the orbit sum of the `Y^\kappa`, plus lower orbit sums.
The eigenvalue of such an operator is the limit of its coefficients far inside the dominant chamber.
So these limits tell which lower `R` to take off.
"""

from __future__ import annotations

from collections.abc import Callable, Iterable, Sequence
from functools import cache
from math import prod

from ..arithmetic.exponents import BITS, pack
from ..arithmetic.limits.memory import watched
from ..arithmetic.limits.size import TERM, check
from ..arithmetic.progress import progress
from ..arithmetic.rational import Rational, rational
from ..arithmetic.ring import shared_ring
from ..arithmetic.sums import Shortener, Sums, summands
from ..arithmetic.vectors import Value, accumulate, dot, times
from ..kernel.datum import Datum, Node
from ..kernel.geometry import Nodes, Weight
from ..kernel.step_table import fold_function, node_function
from ..roots.affine_types import KOORNWINDER
from ..roots.alcove import Alcove
from ..roots.alcoves import Alcoves
from ..roots.indices import Index
from ..roots.lattices import Lattice
from ..roots.spectra import pairing
from ..roots.weyl import reduced

Key = tuple[Index, Nodes]  # a shift, and the word of the reflections that act before it
States = dict[Alcove, Value]
_Step = Callable[[Node, int, bool], tuple[Value, Value]]


class Words:
    """The generic formulas, in a ring that has the variables of ``datum`` and then the `x_i`."""

    def __init__(self, datum: Datum, weights: Lattice, coweights: Lattice) -> None:
        self._datum, self._weights, self._coweights = datum, weights, coweights
        self._bits, self.alcoves = BITS * weights.size, Alcoves(coweights)
        self.ring = shared_ring((*datum.ring.names, *(f"x_{i}" for i in range(weights.size))))
        self.domain = Sums(Shortener(self.ring, len(datum.ring.names)))
        self._wall = cache(self._wall_of)

    def key(self, z: Alcove) -> Key:
        r"""Return an alcove as an operator. The translation `y^\lambda` shifts by `-\lambda`."""
        word = reduced(self._weights.geometry, z.weight_and_word()[1])
        return times(-1, z.translation_index()), word

    def _node(self, i: int) -> Node:
        return Node(*(x << self._bits for x in self._datum.x_nodes[i]))

    def _wall_of(self, z: Alcove, i: int) -> tuple[int, bool]:
        r"""Return `X^{z\alpha_i}` as a packed monomial, and whether its finite root is positive."""
        datum, weights, (nu, word) = self._datum, self._weights, self.key(z)
        own = weights.geometry.simple_roots[i - 1] if i else times(-1, datum.theta.weight)
        root = weights.geometry.act(word, own)
        level = int(pairing(weights, index := weights.join(root), self._coweights, nu))
        level = level * (1 + (weights.kind.family == KOORNWINDER)) + (not i)
        return (level * datum.shift << self._bits) + 2 * pack(index), weights.geometry.height(
            root
        ) > 0

    def _factors(self, node: Node, y: int, is_positive: bool) -> tuple[Value, Value]:
        """Return the weights of a crossing and of a fold."""
        cross, fold = node_function(self.ring, node, y), -fold_function(self.ring, node, y)
        return self.domain.lift(cross), self.domain.lift(fold)

    def _limits(self, node: Node, y: int, is_positive: bool) -> tuple[Value, Value]:
        t = self.ring.monomial(2 * node.k)
        return (t, self.ring.zero) if is_positive else (self.ring.one, t - self.ring.one)

    def _crossed(self, states: States, i: int, step: _Step) -> States:
        node, found = self._node(i), States()
        for z, c in states.items():
            cross, fold = step(node, *self._wall(z, i))
            accumulate(found, z.crossed([i]), c * cross)
            accumulate(found, z, c * fold)
        return found

    def times(self, states: States, steps: Iterable[tuple[int, int]]) -> States:
        r"""Multiply on the right by `T_i^{\pm 1}`, for each node and sign."""
        for i, sign in steps:
            old, k = states, self.ring.monomial(self._node(i).k)
            states, scale = self._crossed(old, i, self._factors), self.domain.lift(~k)
            for z, c in old.items() if sign < 0 else ():
                accumulate(states, z, c * self.domain.lift(self.ring.one - k * k))
            states = {z: c * scale for z, c in states.items() if c}
            check(
                len(states) * sum(len(summands(c)) for c in states.values()) * TERM, "this operator"
            )
        return states

    def _double_coset(self, kappa: Index, step: _Step, one: Value) -> dict[Index, Value]:
        r"""Return `R_\kappa`. The walks begin in each coset of the stabilizer of `\kappa`."""
        weights, coweights, states = self._weights, self._coweights, States()
        geometry, top = weights.geometry, coweights.split(kappa)[0]
        roots = [x for x in geometry.roots if dot(x.coefficients, top)]
        sheet, letters = self.alcoves.m(kappa).sheet_and_word()
        size = coweights.geometry.orbit_size(top) * (len(roots) + 1) * (len(letters) + 1)
        check(
            size * TERM * 2 ** min(len(letters) // (1 + 3 * (geometry.rank < 3)), 200),
            "this operator",
        )
        for eta in watched(coweights.geometry.orbit(top)):
            word = coweights.geometry.sort(eta)[1]
            walls: Iterable[tuple[int, Weight]] = (
                (x.node, geometry.act(word, x.weight)) for x in roots
            )
            factors = (
                step(self._node(i), -2 * pack(weights.join(root)), geometry.height(root) < 0)[0]
                for i, root in walls
            )
            states[self.alcoves.one().crossed(word) * sheet] = prod(factors, start=one)
        for i in progress(letters, "letters"):
            states = self._crossed(states, i, step)
        total: dict[Index, Value] = {}
        for z, c in states.items():
            accumulate(total, times(-1, z.translation_index()), c)
        return total

    def macdonald(self, nu: Index) -> dict[Key, Sequence[Rational]]:
        r"""Return the summands of each coefficient of the operator for the orbit of `\nu`."""
        coweights, ring = self._coweights, self.ring
        top = coweights.dominant(times(-1, nu))
        total, limits, kappa, scale = dict[Index, Value](), dict[Index, Value](), top, ring.one
        while True:
            for eta, c in self._double_coset(kappa, self._factors, self.domain.lift(scale)).items():
                accumulate(total, eta, c)
            for eta, c in self._double_coset(kappa, self._limits, scale).items():
                accumulate(limits, times(-1, eta), c)
            lower = [x for x, c in limits.items() if c and x != top and x == coweights.dominant(x)]
            if not lower:
                return {(eta, ()): summands(c) for eta, c in total.items()}
            kappa = max(lower, key=coweights.order)
            scale = -rational(limits[kappa]).reduced()
