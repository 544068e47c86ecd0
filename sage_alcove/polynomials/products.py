"""
Products by a method with a name.

A basis lists its routes to a product. A route stands for one method, or for all those among which
the kernel chooses. Multiplying in monomials is always a route, and the last one.
"""

from __future__ import annotations

from collections.abc import Callable
from contextlib import suppress
from functools import partial
from itertools import product
from typing import TYPE_CHECKING, NamedTuple

from ..arithmetic.domains import Undefined
from ..arithmetic.progress import logger
from ..coefficients.poles import PoleError
from ..kernel.methods.choice import Chooser
from ..sage_types import Input
from . import poles

if TYPE_CHECKING:
    from .basis import Basis
    from .element import Polynomial


class Coincidence(ValueError):
    """The method that a user has named cannot finish at the given parameters."""


class Route(NamedTuple):
    """``names`` lists some methods, the best first. ``run`` takes one of them, or ``None``."""

    names: Callable[[], list[str]]
    run: Callable[[str | None], Polynomial]

    def then(self, step: Callable[[Polynomial], Polynomial]) -> Route:
        """Return the route that goes on with ``step``."""
        return Route(self.names, lambda name: step(self.run(name)))


def single(name: str, run: Callable[[], Polynomial]) -> Route:
    """Return the route of one method."""

    def logged(_: str | None) -> Polynomial:
        logger.info('this product runs by "%s"', name)
        return run()

    return Route(lambda: [name], logged)


def by_kernel(basis: Basis, chooser: Chooser, f: Polynomial, g: Polynomial) -> Route:
    """Return the route of the kernel's methods, which must apply to all degrees and sheets."""

    def names() -> list[str]:
        pieces = (basis.pieces(h if len(h) else h.parent().one()).values() for h in (f, g))
        lists = [
            [
                name
                for table in basis.params.runner.tables(pair)
                for name in chooser.names(
                    table, *(dict.fromkeys(x, table.domain.one) for x in pair)
                )
            ]
            for pair in product(*pieces)
        ]
        return [name for name in dict.fromkeys(lists[0]) if all(name in x for x in lists)]

    return Route(names, lambda name: basis.expanded_product(partial(chooser, algorithm=name), f, g))


def by_walks(basis: Basis, formula: str, f: Polynomial, g: Polynomial) -> Route:
    """Return the route of the paper's sum, which is a method of ``M.walks()``."""

    def run() -> Polynomial:
        return basis.expanded_product(basis.polynomial_ring.walks().as_operation(formula), f, g)

    return single("walks", run)


def _by_monomials(basis: Basis, f: Polynomial, g: Polynomial) -> Route:
    def run() -> Polynomial:
        monomials = basis.monomial_basis()
        return basis.converted(monomials.plain_product(*map(monomials.converted, (f, g))))

    return single("monomials", run)


def _routes(basis: Basis, f: Polynomial, g: Polynomial) -> list[Route]:
    return [*basis.routes(f, g), _by_monomials(basis, f, g)]


def names(basis: Basis, f: Polynomial, g: Polynomial) -> list[str]:
    """Return the names of the methods that apply."""
    with suppress(PoleError):  # a factor may have no expansion in the basis that a method needs
        return [*dict.fromkeys(name for route in _routes(basis, f, g) for name in route.names())]
    return _by_monomials(basis, f, g).names()


def _unfit(algorithm: Input, fault: str, others: list[str]) -> str:
    choices = ", ".join(f'"{name}"' for name in others if name != algorithm)
    return f"the algorithm {algorithm!r} {fault}; choose from {choices}"


def multiply(basis: Basis, f: Polynomial, g: Polynomial, algorithm: Input = None) -> Polynomial:
    """Return the product of two polynomials of one ring, in ``basis``."""

    def run() -> Polynomial:
        routes = _routes(basis, f, g)
        return next(x for x in routes if algorithm is None or algorithm in x.names()).run(algorithm)

    if algorithm is not None and algorithm not in (known := names(basis, f, g)):
        raise ValueError(_unfit(algorithm, "is unknown, or does not apply to this product", known))
    try:
        return poles.as_a_whole(basis, run, poles.product_of(f, g)).made_from(f, g)
    except Undefined:
        if algorithm is None:
            raise
        fault = f"meets a coincidence at {basis.params.place()} that it cannot resolve"
        raise Coincidence(_unfit(algorithm, fault, known)) from None
