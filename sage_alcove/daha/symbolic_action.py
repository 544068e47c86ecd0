"""The action ``h * f`` on a polynomial with symbols, one term of ``h`` at a time."""

from __future__ import annotations

import operator
from contextlib import suppress

from sage.categories.action import Action

from ..coefficients.scalars import exact
from ..coefficients.towers import generators
from ..polynomials.basis import Basis
from ..sage_types import SageElement, SageParent
from ..symbolic.element import SymbolicPolynomial, made
from ..symbolic.indices import read_index
from ..symbolic.recipes import step
from ..symbolic.regions import Region
from .element import HeckeElement
from .radicals import Radicals
from .scalar_extension import lifted, on_lattice


def _image(h: HeckeElement, f: SymbolicPolynomial) -> SymbolicPolynomial:
    own, basis = h.parent().setting, f.parent().plain
    radicals, total = Radicals(own, basis.params), basis.nonsymmetric()(f) * 0
    for (mu, word, lam), c in h.normal_terms().items():
        scale = own.word_scale(word)
        g = f.cherednik(lam) if any(lam) else f
        g = g.demazure_lusztig(word) if word else g
        total += (basis.polynomial_ring.X()[mu] * g if any(mu) else g) * radicals.read(c / scale)
    return total


@step("extend scalars")
def _moved(region: Region, basis: Basis, f: SageElement) -> SageElement:
    """Return ``f`` in the same basis of a ring whose field and lattice may be larger."""
    if not isinstance(f, SymbolicPolynomial):
        return basis.sum_of_terms(f.dict().items())
    for index in f.support():
        read_index(basis.lattice, index)
    names = generators(f.parent().params.field)
    images = {name: exact(basis.params.scalar(x)) for name, x in names.items()}
    return made(f.formula().specialized(basis, images), "extend scalars", basis, f)


class SymbolicAction(Action):
    """The result lies in the ring of ``f`` if it can, and else over the algebra's field."""

    def __init__(self, algebra: SageParent, module: SageParent) -> None:
        Action.__init__(self, algebra, module, True, operator.mul)

    def _act_(self, h: SageElement, f: SymbolicPolynomial) -> SymbolicPolynomial:
        if not isinstance(h, HeckeElement):
            raise TypeError(
                "only the algebra itself acts on a polynomial with symbols; convert this element "
                "to it, or substitute integers first"
            )
        own, one = h.parent().setting, f.parent().plain.one()
        if f.parent().lattice is not own.weights:
            f = _moved(Region(), on_lattice(one, own.weights).parent(), f)
        with suppress(ValueError):  # a root is missing; any other error comes again
            return made(_image(h, f).formula(), "act", h, f)
        f = _moved(Region(), lifted(own, one).parent(), f)
        return made(_image(h, f).formula(), "act", h, f)
