"""
The question that a method is asked, and the form of its proposal.

A file in ``paper`` or ``methods`` defines functions such as ``expansion(task)`` and
``product(task)``. Each returns a ``Method`` with an estimate of its cost if it applies to the task,
and otherwise ``None``. ``methods/choice.py`` lists these functions and compares the estimates.
"""

from __future__ import annotations

from collections.abc import Callable
from math import inf
from typing import NamedTuple

from ..arithmetic.vectors import Vector, plus
from .geometry import Weight
from .step_table import StepTable

OPERATION = 200  # the cost of one sum or product of small values, with the Python around it
SMALL = 500_000  # the cost below which no other way is worth its estimate and its set-up


class Method(NamedTuple):
    """
    One way to a result.

    ``cost`` is the expected time, in units of ten nanoseconds. ``size`` errs low, and is what the
    size limit judges. ``run`` raises ``Undefined`` at a coincidence that it cannot resolve. A
    method that is not ``proven`` may be wrong with a chance below `2^{-128}`.
    """

    name: str
    cost: float
    size: int
    run: Callable[[], Vector]
    proven: bool = True


class Proof:
    """Whether an unproven method must be named in order to run. Sage's switch is put here."""

    is_required: Callable[[], bool] = staticmethod(lambda: True)


class ExpansionTask(NamedTuple):
    r"""`P_\lambda` in orbit sums. A method whose set-up exceeds the ``budget`` may stay silent."""

    table: StepTable
    lam: Weight
    budget: float = inf


class ProductTask(NamedTuple):
    """
    Two vectors to be multiplied. If ``only`` is a weight, no other coefficient needs to be right.

    ``expand`` gives the chosen way to a `P` in orbit sums, for a method that begins with that.
    """

    table: StepTable
    f: Vector
    g: Vector
    only: Weight | None
    expand: Callable[[StepTable, Weight], Method]
    budget: float = inf

    def pairs(self) -> list[tuple[Weight, Weight]]:
        """Return each weight of the first factor with each of the second."""
        return [(mu, lam) for mu in self.f for lam in self.g]

    def top(self) -> Weight:
        """Return the highest weight of the product."""
        return plus(*(max(h, key=self.table.geometry.height) for h in (self.f, self.g)))
