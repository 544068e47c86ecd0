"""
Running the kernel at given parameters.

A computation first runs at the parameters themselves. If one of its steps divides by zero there, it
is repeated with generic parameters and the answer is specialized. So only a pole of the answer is
an error. If arithmetic at the given parameters is slow, the generic computation comes first. Either
way, the result consists of the generic coefficients, evaluated. ``polynomials/poles.py`` decides
whether they also form a true identity.
"""

from __future__ import annotations

from collections.abc import Callable, Sequence
from contextlib import suppress
from functools import cached_property
from itertools import product
from math import prod
from typing import TYPE_CHECKING, cast

from sage.rings.rational_field import QQ
from sage.structure.proof import all as proof

from ..arithmetic.compiled import COMPILED
from ..arithmetic.domains import Substitution, Undefined, variable
from ..arithmetic.leading_terms import LeadingTerm, LeadingTerms
from ..arithmetic.progress import logger
from ..arithmetic.rational import Rational
from ..arithmetic.vectors import Value, Vector, accumulate
from ..coefficients.boundary import Held
from ..coefficients.converter import constant
from ..coefficients.fields import rational_classes
from ..coefficients.poles import PoleError
from ..coefficients.scalars import is_infinite
from ..coefficients.towers import levels, variables
from ..kernel.geometry import Weight
from ..kernel.method import Proof
from ..kernel.step_table import StepTable, hall_littlewood_table
from ..sage_types import Scalar
from .affine_types import KOORNWINDER

if TYPE_CHECKING:
    from .parameters import Parameters

# The steps from which on arithmetic outweighs everything else. Sage's fractions in several
# variables have no normal form, so there small answers keep the way that fixes how they print.
_LONG = 10, 24
_FEW_CLASSES = 8
_MANY_STATES = 4  # the rank from which on compiled sums in more variables beat those in Python
Operation = Callable[..., Vector]
Proof.is_required = proof.arithmetic


class Runner:
    """Chooses the step tables on which the kernel computes for some parameters."""

    def __init__(self, params: Parameters) -> None:
        self._params = params

    @cached_property
    def _fallbacks(self) -> list[StepTable]:
        ring, finite = self._params.datum.ring, not any(map(is_infinite, self._params.values))
        stages = [self._params.generic.table]
        if self._params.values[0] == 0 and finite and self._params.kind.family != KOORNWINDER:
            # No step has a pole at q = 0 alone, and the answers there are far smaller.
            stages.insert(0, hall_littlewood_table(self._params.datum))
        elif self._params.kind.is_reduced and finite and self._params.values[1:] == (0,):
            limit = Substitution(ring, ring, [variable(ring, 0), ring.zero])
            stages.insert(0, StepTable(self._params.datum, LeadingTerms(limit, [1])))
        return stages

    @cached_property
    def _zeros(self) -> list[int]:
        """The places of the parameters that are 0, if their leading terms are worth trying."""
        axes = [axis for axis, x in enumerate(self._params.values) if not x]
        has_normal_form = self._params.converter.ring is not None or not variables(
            self._params.field
        )
        is_finite = not any(map(is_infinite, self._params.values))
        return (
            axes
            if has_normal_form and is_finite and (axes != [0] or not self._params.kind.is_reduced)
            else []
        )

    @cached_property
    def _near_zero(self) -> StepTable:
        return StepTable(self._params.datum, LeadingTerms(self._params.table.domain, self._zeros))

    @cached_property
    def _only_zeros_generic(self) -> list[StepTable]:
        """The table in which Koornwinder's other parameters keep their values, if rational."""
        ring = self._params.datum.ring
        if (
            self._params.kind.family != KOORNWINDER
            or self._params.field is not QQ
            or not self._zeros
        ):
            return []
        images = [
            constant(ring, x) if x else variable(ring, k) for k, x in enumerate(self._params.signed)
        ]
        return [StepTable(self._params.datum, Substitution(ring, ring, images))]

    def _generic_is_faster(self, vectors: Sequence[Held]) -> bool:
        """Return whether arithmetic at these parameters is slower than with generic ones."""
        table, field = self._params.table, self._params.field
        if (
            table.special.characters
            or self._params.jack
            or any(map(is_infinite, self._params.values))
        ):
            return False
        if isinstance(table.domain, Substitution):
            many = (
                COMPILED and self._params.kind.is_reduced and self._params.kind.rank >= _MANY_STATES
            )
            if self._params.kind.family in ("BC", "BC*"):
                many = self._params.kind.rank >= _MANY_STATES - 1
            if table.domain.is_costly or not many or table.domain.keeps_binomials:
                return table.domain.is_costly
            # Each class of coefficients would be a computation of its own.
            given = (self._params.scalars.given(f) for f in vectors if len(f) > _FEW_CLASSES)
            return all(len(rational_classes(f)) <= _FEW_CLASSES for f in given)
        if self._params.converter.ring or not variables(field):
            return False
        if field.characteristic() and len(variables(field)) == 1:
            return False
        steps = sum(max(map(table.geometry.length, vector)) for vector in vectors)
        return steps >= _LONG[len(levels(field)[0].names) > 1]

    def tables(self, vectors: Sequence[Held]) -> list[StepTable]:
        """Return the tables on which :meth:`compute` may begin, in the order of its attempts."""
        return [*self._fallbacks[: self._generic_is_faster(vectors)], self._params.table]

    def compute(self, operation: Operation, *vectors: Held, regular: bool = False) -> Vector:
        """
        Apply a multilinear function of the kernel to vectors of coefficients.

        The result has the kernel's values, and an entry for each that is not generically 0.
        ``regular`` says that no generic denominator vanishes merely because parameters are 0, as
        ``resonances.py`` shows for the `E` and the `P`. Any curve then leads to the same limit.
        """
        if self._generic_is_faster(vectors):
            logger.info("computing with generic parameters first, which is faster")
            with suppress(PoleError, Undefined):  # the poles of several terms may cancel
                return self.compute_generically(operation, *vectors)
        try:
            return operation(self._params.table, *(self._params.scalars.values(f) for f in vectors))
        except Undefined as error:
            logger.info("computing again nearer to generic parameters, because %s", error)
        if self._zeros and (regular or len(self._zeros) == 1):
            table = self._near_zero
            domain = cast(LeadingTerms, table.domain)
            values = self._params.scalars.values
            terms = ({mu: LeadingTerm(0, x) for mu, x in values(f).items()} for f in vectors)
            with suppress(Undefined):
                return {nu: domain.limit(c) for nu, c in operation(table, *terms).items()}
        return self.compute_generically(operation, *vectors, regular=regular)

    def compute_generically(
        self, operation: Operation, *vectors: Held, regular: bool = False
    ) -> Vector:
        """Do the same before specializing. Poles cancel between rational multiples of a scalar."""
        total: Vector = {}
        tables = [*self._only_zeros_generic * regular, *self._fallbacks]
        for parts in product(*(rational_classes(self._params.scalars.given(f)) for f in vectors)):
            scalar = prod(c for c, _ in parts)
            factor = None if scalar == 1 else self._params.scalars.down(scalar)
            for nu, value in _on_first(tables, operation, [ratios for _, ratios in parts]).items():
                image = self._params.lifted(value)
                accumulate(total, nu, image if factor is None else factor * image)
        return total


def _on_first(
    tables: Sequence[StepTable], operation: Operation, vectors: list[dict[Weight, Scalar]]
) -> dict[Weight, Rational]:
    """Run an operation on vectors of rational numbers, in the first table where it is defined."""

    def run(table: StepTable) -> dict[Weight, Rational]:
        domain = table.domain

        def number(c: Scalar) -> Value:
            return domain.one if c == 1 else domain.lift(constant(domain.source, c))

        result = operation(table, *({mu: number(c) for mu, c in f.items()} for f in vectors))
        return {nu: domain.generic(value) for nu, value in result.items()}

    for table in tables[:-1]:
        with suppress(Undefined):
            return run(table)
    return run(tables[-1])
