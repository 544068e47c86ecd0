"""The action ``h * f`` on a polynomial with symbols, one term of ``h`` at a time."""

from __future__ import annotations

import operator
from contextlib import suppress
from math import prod

from sage.categories.action import Action

from ..coefficients.scalars import exact
from ..coefficients.towers import generators
from ..sage_types import SageElement, SageParent
from ..symbolic.element import SymbolicPolynomial, made
from ..symbolic.indices import read_index
from .element import HeckeElement
from .radicals import Radicals
from .scalar_extension import lifted, on_lattice


def _image(h: HeckeElement, f: SymbolicPolynomial) -> SymbolicPolynomial:
    own, basis = h.parent().setting, f.parent().plain
    radicals, total = Radicals(own, basis.params), basis.nonsymmetric()(f) * 0
    for (mu, word, lam), c in h.normal_terms().items():
        scale = prod(
            (own.scalar(own.datum.x_nodes[i].k) for i in word), start=own.scalars.base.one()
        )
        g = f.cherednik(lam) if any(lam) else f
        g = g.demazure_lusztig(word) if word else g
        total += (basis.polynomial_ring.X()[mu] * g if any(mu) else g) * radicals.read(c / scale)
    return total


def _moved(f: SymbolicPolynomial, one: SageElement) -> SymbolicPolynomial:
    """Return ``f`` in the basis of ``one``, whose field and lattice may be larger."""
    basis, names = one.parent(), generators(f.parent().params.field)
    for index in f.support():
        read_index(basis.lattice, index)
    images = {name: exact(basis.params.scalar(x)) for name, x in names.items()}
    return made(f.formula().specialized(basis, images), "unknown")


class SymbolicAction(Action):
    """The result lies in the ring of ``f`` if each term's does, and else over the algebra's field."""

    def __init__(self, algebra: SageParent, module: SageParent) -> None:
        Action.__init__(self, algebra, module, True, operator.mul)

    def _act_(self, h: SageElement, f: SymbolicPolynomial) -> SymbolicPolynomial:
        if not isinstance(h, HeckeElement):
            raise TypeError(
                "only the algebra itself acts on a polynomial with symbols; convert this element "
                "to it, or substitute integers first"
            )
        own, one = h.parent().setting, f.parent().plain.one()
        g = f if f.parent().lattice is own.weights else _moved(f, on_lattice(one, own.weights))
        with suppress(ValueError):  # a root is missing; any other error comes again
            return made(_image(h, g).formula(), "multiply", h, f)
        return made(_image(h, _moved(g, lifted(own, one))).formula(), "multiply", h, f)
