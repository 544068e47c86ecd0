r"""
Coefficients near the top, by the Harish-Chandra series.

Write `P_\lambda = X^\lambda \sum_\beta \Gamma_\beta X^{-\beta}`, where `\beta` is a sum of simple
roots. Each `\Gamma_\beta` is one rational function of the `y_i = q^{\lambda_i}`, for all dominant
`\lambda`. It is a product over the connected components of the support of `\beta`, and each factor
is that of the small root system alone. There we expand Macdonald's quasi-minuscule operator
`\sum_\gamma A_\gamma (T_\gamma - 1)` in the `X^{-\alpha}`, and solve its eigenvalue equation for
one `\Gamma_\beta` after another. A product of two series, less its leading terms, gives the
structure constants. So the work depends on `\beta`, and neither on the weights nor on the rank.
"""

from __future__ import annotations

from collections.abc import Callable, Iterator, Sequence
from functools import cache
from itertools import product
from math import prod
from operator import mul, sub

from ...arithmetic.caches import cached
from ...arithmetic.domains import Domain, Substitution, variable
from ...arithmetic.exponents import BITS, pack
from ...arithmetic.limits.memory import watched
from ...arithmetic.rational import Rational, rational
from ...arithmetic.ring import shared_ring
from ...arithmetic.sums import Sums, total
from ...arithmetic.sums import product as product_of
from ...arithmetic.vectors import Value, dot, plus
from ..datum import Datum, Node
from ..geometry import Geometry, Nodes, Weight
from ..levi import components
from ..method import Method, ProductTask
from ..step_table import StepTable

Series = dict[Weight, Rational]
_COST = 100  # of one unit of :func:`size`


def _below(beta: Weight) -> Iterator[Weight]:
    """Yield the sums of simple roots up to ``beta``, each after those below it."""
    return product(*(range(n + 1) for n in beta))


def _minus(beta: Weight, other: Weight) -> Weight:
    return tuple(map(sub, beta, other))


def _as_weight(geometry: Geometry, beta: Weight) -> Weight:
    return tuple(dot(beta, column) for column in zip(*geometry.simple_roots))


def depth(geometry: Geometry, top: Weight, weight: Weight) -> Weight | None:
    """Return ``top - weight`` on the simple roots, unless it is no sum of them."""
    beta = geometry.root_coordinates(_minus(top, weight))
    return None if any(n < 0 or n % 1 for n in beta) else tuple(map(int, beta))


def _parts(geometry: Geometry, beta: Weight) -> list[tuple[Nodes, Weight]]:
    """Return each component of the support, and the coordinates there."""
    support = tuple(i for i, n in enumerate(beta, 1) if n)
    return [(x.nodes, x.restricted(beta)) for x in components(geometry, support)]


def _is_plain(datum: Datum, nodes: Nodes) -> bool:
    """Return whether a component is one node with one parameter, which has closed forms."""
    return len(nodes) == 1 and (datum.is_reduced or datum.geometry.lengths[nodes[0]] > 1)


def size(datum: Datum, beta: Weight) -> int:
    """Return the size of the work. A numerator has about as many terms as its box of exponents."""
    work = 0
    for nodes, own in _parts(datum.geometry, beta):
        cells, power = prod(n + 1 for n in own), 1 + min(len(own), 3)
        work += 8 * cells**2 if _is_plain(datum, nodes) else cells**power * (sum(own) + 1) ** 3
    return work


class _Solver:
    r"""The `\Gamma_\beta` of connected ``nodes``, in a ring whose last variables are the `y_i`."""

    def __init__(self, datum: Datum, nodes: Nodes) -> None:
        (component,) = components(datum.geometry, nodes)
        self._geometry, self._bits = component.geometry, BITS * len(nodes)
        self.ring = shared_ring((*datum.ring.names, *(f"y_{i}" for i in range(len(nodes)))))
        self._shift, self._scales = datum.shift << self._bits, [datum.scales[i] for i in nodes]
        self._nodes = [self._widened(datum.x_nodes[i]) for i in nodes]
        lengths = [datum.geometry.lengths[i] for i in nodes]
        length = min(lengths) if datum.twisted else max(lengths)
        self._orbit = [root for root in self._geometry.roots if lengths[root.node - 1] == length]
        own = self._nodes[lengths.index(length)]
        is_plain = datum.is_reduced or length > 1
        self._affine = own if is_plain else self._widened(datum.x_nodes[0])

    def _widened(self, node: Node) -> Node:
        return Node(node.k << self._bits, node.u << self._bits)

    def _factor(self, node: Node, level: int, sign: int, count: int) -> list[Rational]:
        r"""Expand the function of a node at `q^{level} X^{\pm\alpha}`, in `X^{-\alpha}`."""
        k, u, x = (-sign * e for e in (*node, level))
        monomial, first = self.ring.monomial, 2 * node.k * (sign > 0)
        odd = monomial(k - u) - monomial(k + u)
        even = self.ring.binomial(2 * k)
        rest = ((odd if n % 2 else even) * monomial(first + n * x) for n in range(1, count + 1))
        return [monomial(first), *rest]

    @cached(1 << 6)
    def _operator(self, beta: Weight) -> list[tuple[Weight, Series]]:
        r"""Return each coroot `\gamma^\vee` with the series `A_\gamma` up to ``beta``."""
        found = []
        for gamma, side in product(self._orbit, (1, -1)):
            series: Series = {(0,) * len(beta): self.ring.one}
            step = self._scales[gamma.node - 1]
            factors = [(gamma, self._affine, step * self._shift, side)]
            for root in self._geometry.roots:
                if pairing := side * dot(root.weight, gamma.coroot):
                    factors.append((root, self._nodes[root.node - 1], 0, 1 if pairing > 0 else -1))
            for root, node, level, sign in watched(factors):
                count = min(n // c for n, c in zip(beta, root.coefficients) if c)
                terms, before, series = self._factor(node, level, sign, count), series, {}
                for (own, a), (n, b) in product(before.items(), enumerate(terms)):
                    place = tuple(x + n * c for x, c in zip(own, root.coefficients))
                    if min(_minus(beta, place)) >= 0:
                        series[place] = series[place] + a * b if place in series else a * b
            found.append((tuple(side * step * c for c in gamma.coroot), series))
        return found

    def _entry(self, top: Weight, beta: Weight, step: Weight) -> Rational:
        r"""Return the coefficient ``step`` below `X^{\lambda-\beta}` in its image."""
        ring, weight = self.ring, _as_weight(self._geometry, beta)
        terms = [ring.zero]
        for coroot, series in self._operator(top):
            y = pack(2 * c // scale for c, scale in zip(coroot, self._scales))
            if step in series:
                terms.append(-series[step] * ring.binomial(y - self._shift * dot(weight, coroot)))
        return total(terms)

    def solved(self, beta: Weight, lower: Callable[[Weight], Rational]) -> Rational:
        r"""Return `\Gamma_\beta`, for a `\beta` with full support, from the ``lower`` ones."""
        zero = (0,) * len(beta)
        rest = [x for x in _below(beta) if x != beta]
        terms = [lower(x) * self._entry(beta, x, _minus(beta, x)) for x in watched(rest)]
        gap = self._entry(beta, zero, zero) - self._entry(beta, beta, zero)
        return (total(terms) / gap).reduced()


_solver = cached(1 << 7)(_Solver)


@cached(1 << 10)
def _gamma(datum: Datum, nodes: Nodes, beta: Weight) -> Rational:
    r"""Return `\Gamma_\beta`, whose support is the connected set ``nodes``."""
    solver = _solver(datum, nodes)
    ys = [pack(2 * (i == j) for j in range(len(nodes))) for i in range(len(nodes))]
    point = [dict(zip(nodes, ys)).get(i, 0) for i in datum.geometry.finite_nodes]
    at = Point(datum, Domain(solver.ring), point)
    return solver.solved(beta, lambda x: rational(at.gamma(_spread(datum.geometry, nodes, x))))


@cached(1 << 10)
def _factored_gamma(datum: Datum, nodes: Nodes, beta: Weight) -> Rational:
    return _gamma(datum, nodes, beta).factored()


def _spread(geometry: Geometry, nodes: Nodes, beta: Weight) -> Weight:
    own = dict(zip(nodes, beta))
    return tuple(own.get(i, 0) for i in geometry.finite_nodes)


class Point:
    r"""
    A weight `\lambda`, given by the monomials `y_i` in the ring of a domain.

    That ring begins with the variables of the datum. If it has more, the values stay in factors.
    """

    def __init__(self, datum: Datum, domain: Domain, ys: Sequence[int]) -> None:
        self._datum, self._domain, self._ys = datum, domain, ys
        self._extra = len(domain.source.names) - len(datum.ring.names)
        self._factor = cache(self._component)

    @staticmethod
    def of_weight(datum: Datum, domain: Domain, weight: Weight) -> Point:
        """Return an ordinary weight."""
        datum.spectrum(weight)  # this refuses coordinates that are too large
        return Point(datum, domain, [datum.shift * x for x in map(mul, weight, datum.scales[1:])])

    def _runs(self, i: int, n: int, *runs: tuple[int, int, int, int]) -> Value:
        """Return `(t; q)_n/(q; q)_n` at a node, times powers of some `(y q^j t^h; q)_n`."""
        datum, ring, bits = self._datum, self._domain.source, BITS * self._extra
        q, t = datum.shift * datum.scales[i] << bits, 2 * datum.x_nodes[i].k << bits
        factors = (
            (ring.binomial(y + (j + k) * q + h * t), e)
            for y, j, h, e in ((0, 0, 1, 1), (0, 1, 0, -1), *runs)
            for k in watched(range(n))
        )
        return self._domain.lift(product_of(ring, factors))

    def _component(self, nodes: Nodes, beta: Weight) -> Value:
        datum, ring = self._datum, self._domain.source
        if _is_plain(datum, nodes):
            (i,), (n,), y = nodes, beta, self._ys[nodes[0] - 1]
            return self._runs(i, n, (y, 1 - n, 0, 1), (y, -n, 1, -1))
        value = (_factored_gamma if isinstance(self._domain, Sums) else _gamma)(datum, nodes, beta)
        images = [variable(ring, axis) for axis in range(len(datum.ring.names))]
        images += [ring.monomial(self._ys[i - 1]) for i in nodes]
        return self._domain.lift(Substitution(value.ring, ring, images).lift(value))

    def gamma(self, beta: Weight) -> Value:
        r"""Return the coefficient of `X^{\lambda-\beta}` in `P_\lambda`."""
        parts = _parts(self._datum.geometry, beta)
        return prod((self._factor(*part) for part in parts), start=self._domain.one)

    def _top(self, other: Point, beta: Weight) -> Point:
        r"""Return `\lambda + \mu - \beta`."""
        datum = self._datum
        weight = _as_weight(datum.geometry, beta)
        shifts = (datum.shift * x << BITS * self._extra for x in map(mul, weight, datum.scales[1:]))
        return Point(datum, self._domain, [*map(sub, plus(self._ys, other._ys), shifts)])

    def constant(self, other: Point, beta: Weight) -> Value:
        r"""Return the coefficient of `P_{\lambda+\mu-\beta}` in `P_\lambda P_\mu`."""
        geometry, domain = self._datum.geometry, self._domain
        top = cache(lambda x: self._top(other, x))

        @cache
        def connected(beta: Weight) -> Value:
            ((nodes, (n, *_)),) = _parts(geometry, beta)
            if _is_plain(self._datum, nodes):  # Rogers's formula
                x, y = self._ys[nodes[0] - 1], other._ys[nodes[0] - 1]
                own = (run for z in (x, y) for run in ((z, 1 - n, 0, 1), (z, -n, 1, -1)))
                return self._runs(
                    nodes[0], n, *own, (x + y, -2 * n, 2, 1), (x + y, 1 - 2 * n, 1, -1)
                )
            lower = [(x, _minus(beta, x)) for x in _below(beta)]
            terms = [self.gamma(x) * other.gamma(rest) for x, rest in watched(lower)]
            terms += [-found(x) * top(x).gamma(rest) for x, rest in watched(lower[:-1])]
            return sum(terms, domain.zero)

        def found(beta: Weight) -> Value:
            parts = (connected(_spread(geometry, *part)) for part in _parts(geometry, beta))
            return prod(parts, start=domain.one)

        return found(beta)


def _method(
    table: StepTable, top: Weight, weight: Weight, run: Callable[[Weight], Value]
) -> Method:
    if (beta := depth(table.geometry, top, weight)) is None:
        return Method("series", 0, 0, dict)
    work = size(table.datum, beta)
    return Method("series", _COST * work, work, lambda: {weight: run(beta)})


def coefficient(table: StepTable, lam: Weight, mu: Weight) -> Method:
    r"""Propose the series for the coefficient of `X^\mu` in `P_\lambda`."""
    return _method(table, lam, mu, Point.of_weight(table.datum, table.domain, lam).gamma)


def product_near_top(task: ProductTask) -> Method | None:
    """Propose the series for one coefficient of the product of two basis elements."""
    if task.only is None or len(task.f) + len(task.g) > 2:
        return None
    table, ((mu, a),), ((lam, b),) = task.table, task.f.items(), task.g.items()
    left, right = (Point.of_weight(table.datum, table.domain, x) for x in (mu, lam))
    return _method(table, plus(mu, lam), task.only, lambda beta: a * b * left.constant(right, beta))
