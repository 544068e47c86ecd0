"""
The choice of a method: of those that apply, the one with the lowest estimated cost runs.

If two eigenvalues are equal at the given parameters, a method may be unable to separate their
eigenvectors. It then raises ``Undefined``, and the next method runs. The first function of each
list proposes the paper's method, which always applies. So no method that costs more than the
paper's is tried, unless a user names it.
"""

from __future__ import annotations

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from functools import partial
from operator import attrgetter
from typing import TypeVar

from ...arithmetic.caches import cached
from ...arithmetic.domains import Pole, Undefined
from ...arithmetic.limits.size import check
from ...arithmetic.progress import logger
from ...arithmetic.vectors import Vector
from ..geometry import Weight
from ..method import ExpansionTask, Method, ProductTask, Proof
from ..paper import monomials, operations, pieri, transfer
from ..step_table import StepTable
from . import (
    all_ranks,
    characters,
    degenerate,
    grid,
    hall_littlewood,
    jack,
    koornwinder_operator,
    leading_terms,
    modular_operator,
    numeric_operator,
    series,
    stabilizer,
    strips,
    symbolic_operator,
    whittaker,
)

_Task = TypeVar("_Task", ExpansionTask, ProductTask)

EXPANSIONS = [
    monomials.expansion,
    characters.expansion,
    jack.expansion,
    hall_littlewood.expansion,
    hall_littlewood.straightened_expansion,
    modular_operator.expansion,
    numeric_operator.expansion,
    symbolic_operator.expansion,
    koornwinder_operator.expansion,
    degenerate.expansion,
    strips.expansion,
    whittaker.expansion,
    all_ranks.expansion,
]
PRODUCTS = [
    transfer.product,
    pieri.product,
    characters.product,
    jack.product,
    hall_littlewood.product,
    modular_operator.product,
    numeric_operator.product,
    symbolic_operator.product,
    koornwinder_operator.product,
    degenerate.product,
    strips.product,
    whittaker.product,
    all_ranks.product,
    grid.product,
    series.product_near_top,
]


def ranked(proposers: Sequence[Callable[[_Task], Method | None]], task: _Task) -> list[Method]:
    """Return the methods worth trying, the cheapest first and the paper's last."""
    general: Method | None = proposers[0](task)
    assert general is not None
    task = task._replace(budget=general.cost)
    others: list[Method] = [method for propose in proposers[1:] if (method := propose(task))]
    others = [x for x in others if x.cost < task.budget and (x.proven or not Proof.is_required())]
    return [*sorted(others, key=attrgetter("cost")), general]


def _first_that_runs(methods: Sequence[Method], what: str) -> Vector:
    for method in methods:
        check(method.size, what)
        logger.info('%s runs by "%s"', what, method.name)
        try:
            return method.run()
        except Undefined as error:
            if isinstance(error, Pole) or method is methods[-1]:
                raise
            logger.info('"%s" gives up, because %s', method.name, error)
    raise Undefined("the method does not apply")


@cached(1 << 9)
def p_in_orbit_sums(table: StepTable, lam: Weight) -> Vector:
    r"""Return `P_\lambda` in orbit sums."""
    return _first_that_runs(ranked(EXPANSIONS, ExpansionTask(table, lam)), "this expansion")


def one_orbit_sum(table: StepTable, lam: Weight, mu: Weight) -> Vector:
    r"""Return the term of `P_\lambda` at one dominant weight, if it has one."""
    near, whole = series.coefficient(table, lam, mu), _expand(table, lam)
    found = _first_that_runs([min(near, whole, key=attrgetter("cost"))], "this coefficient")
    return {mu: found[mu]} if mu in found else {}


def _expand(table: StepTable, lam: Weight) -> Method:
    best = ranked(EXPANSIONS, ExpansionTask(table, lam))[0]
    return best._replace(run=partial(p_in_orbit_sums, table, lam))


def _task(table: StepTable, f: Vector, g: Vector, only: Weight | None = None) -> ProductTask:
    return ProductTask(table, f, g, only, _expand)


def product_task(table: StepTable, f: Vector, g: Vector, only: Weight | None = None) -> ProductTask:
    """Return the task of multiplying two combinations of the `P`, with the shorter one first."""
    f, g = sorted((f, g), key=lambda h: sum(table.geometry.length(mu) + 1 for mu in h))
    return _task(table, f, g, only)


@dataclass
class Chooser:
    """The methods for the product of two given bases. Calling it multiplies two vectors."""

    proposers: Sequence[Callable[[ProductTask], Method | None]]
    task: Callable[[StepTable, Vector, Vector, Weight | None], ProductTask] = _task

    def _all(self, task: ProductTask) -> list[Method]:
        return [method for propose in self.proposers if (method := propose(task))]

    def names(self, table: StepTable, f: Vector, g: Vector) -> list[str]:
        """Return the names of the methods that apply, the chosen one first."""
        task = self.task(table, f, g, None)
        methods = [*ranked(self.proposers, task), *sorted(self._all(task), key=attrgetter("cost"))]
        return [*dict.fromkeys(method.name for method in methods)]

    def __call__(
        self,
        table: StepTable,
        f: Vector,
        g: Vector,
        only: Weight | None = None,
        algorithm: str | None = None,
    ) -> Vector:
        task = self.task(table, f, g, only)
        if algorithm is None:
            return _first_that_runs(ranked(self.proposers, task), "this product")
        return _first_that_runs([x for x in self._all(task) if x.name == algorithm], "this product")


p_times_p = Chooser(PRODUCTS, product_task)  # Theorem 4.4
e_times_p = Chooser([operations.e_by_p])  # Theorem 4.2
e_times_e = Chooser([operations.e_by_e, stabilizer.product, leading_terms.product])  # Remark 4.5
x_times_e = Chooser(
    [operations.x_by_e, partial(leading_terms.product, is_monomial=True)]
)  # Corollary 4.1
