r"""
Weyl characters: in orbit sums by Freudenthal's recursion, and their products by straightening.

The product `\chi_\mu \chi_\lambda` is the sum of the `\chi_{\lambda + \eta}` over the weights
`\eta` of `\chi_\mu`. The `P` are characters at `q = t`, at `q = t = 0`, and in the Jack limit at
`k = 1`.
"""

from __future__ import annotations

from collections.abc import Mapping
from contextlib import suppress
from functools import cache, partial

from ...arithmetic.caches import without_collection
from ...arithmetic.domains import Undefined
from ...arithmetic.limits.size import check
from ...arithmetic.vectors import Vector
from ..geometry import Geometry, Weight
from ..linear import bilinear, inverted, linear
from ..method import ExpansionTask, Method, ProductTask
from ..size import dominant_count, freudenthal_size, straightening_size, weight_count
from ..step_table import StepTable
from .freudenthal import multiplicities
from .straightening import klimyk

# The costs of one multiplicity and of starting an orbit, in weights that are straightened.
_WEIGHT, _ORBIT = 30, 200


class Characters:
    """
    The Weyl characters of ``geometry``, as functions on the kernel's weights.

    The kernel keeps weights of type C in type B for the types BC and CC. Then ``halved`` is set,
    and a last coordinate is twice that of ``geometry``.
    """

    def __init__(self, geometry: Geometry, halved: bool = False) -> None:
        self._geometry, self._factor = geometry, 1 + halved

    def _own(self, weight: Weight) -> Weight:
        return (*weight[:-1], weight[-1] // self._factor)

    def _lifted(self, table: StepTable, terms: Mapping[Weight, int]) -> Vector:
        integer = cache(table.domain.integer)
        if self._factor == 1:
            return dict(zip(terms, map(integer, terms.values())))
        return {(*nu[:-1], nu[-1] * self._factor): integer(c) for nu, c in terms.items()}

    def _multiplicities(self, lam: Weight) -> dict[Weight, int]:
        check(freudenthal_size(self._geometry, lam), "this character")
        return multiplicities(self._geometry, lam)

    def in_orbit_sums(self, table: StepTable, lam: Weight) -> Vector:
        """Return one character in orbit sums."""
        return self._lifted(table, self._multiplicities(self._own(lam)))

    def _orbit_sum(self, table: StepTable, lam: Weight) -> Vector:
        check(self._geometry.orbit_size(lam := self._own(lam)) * 1000, "this orbit")
        return self._lifted(table, klimyk(self._geometry, {lam: 1}, self._geometry.zero))

    def from_orbit_sums(self, table: StepTable, f: Vector) -> Vector:
        """Take off leading characters, until that has cost as much as straightening each orbit."""
        budget = sum(_ORBIT + self._geometry.orbit_size(mu) for mu in f)

        def image(table: StepTable, lam: Weight) -> Vector:
            nonlocal budget
            if (budget := budget - _WEIGHT * dominant_count(self._geometry, self._own(lam))) < 0:
                raise Undefined("the orbits are cheaper")
            return self.in_orbit_sums(table, lam)

        with suppress(Undefined):
            return inverted(table, f, image)
        return linear(table, f, partial(self._orbit_sum, table))

    def product_size(self, mu: Weight, lam: Weight) -> int:
        """Return the estimated size of :meth:`product`."""
        return min(straightening_size(self._geometry, self._own(x), False) for x in (mu, lam))

    @without_collection()
    def product(self, table: StepTable, mu: Weight, lam: Weight) -> Vector:
        """Return the product of two characters, in characters."""
        geometry = self._geometry
        check(self.product_size(mu, lam), "this product")
        mu, lam = sorted(map(self._own, (mu, lam)), key=partial(weight_count, geometry))
        return self._lifted(table, klimyk(geometry, self._multiplicities(mu), lam))


def expansion(task: ExpansionTask) -> Method | None:
    """Propose Freudenthal's multiplicities where the `P` are characters."""
    table = task.table
    if not table.special.characters:
        return None
    size = freudenthal_size(table.geometry, task.lam)
    return Method(
        "character", 0, size, partial(Characters(table.geometry).in_orbit_sums, table, task.lam)
    )


def product(task: ProductTask) -> Method | None:
    """Propose the rule of Brauer and Klimyk where the `P` are characters."""
    table, characters = task.table, Characters(task.table.geometry)
    if not table.special.characters:
        return None
    size = sum(characters.product_size(*pair) for pair in task.pairs())
    return Method(
        "Klimyk", size, size, partial(bilinear, table, task.f, task.g, characters.product)
    )
