"""To and from Sage's Iwahori-Hecke algebras, of the finite or of the affine Weyl group."""

from __future__ import annotations

from math import prod
from typing import TYPE_CHECKING

from sage.algebras.iwahori_hecke_algebra import IwahoriHeckeAlgebra

from ..coefficients.scalars import exact, laurent_terms, read_scalar
from ..coefficients.towers import generators, name_of
from ..roots.weyl import has_walls
from ..sage_types import Input, SageElement, SageParent, SageRing, Scalar

if TYPE_CHECKING:
    from .algebra import DoubleAffineHeckeAlgebra
    from .element import HeckeElement


def is_iwahori_basis(other: SageParent) -> bool:
    """Return whether a parent is a basis of one of Sage's algebras."""
    return isinstance(other, IwahoriHeckeAlgebra._Basis)


def scales(algebra: DoubleAffineHeckeAlgebra, hecke: SageParent) -> dict[int, Scalar] | None:
    """Return the `c_i` for which `T_i \\mapsto c_i T_i` maps Sage's algebra into ours, if any."""
    group, geometry = hecke.coxeter_group(), algebra.setting.coweights.geometry
    if not any(has_walls(group, geometry, lowest) for lowest in (0, 1)):
        return None
    try:
        eigenvalues = algebra.read_scalar(hecke.q1()), algebra.read_scalar(hecke.q2())
    except TypeError:
        return None
    for first, second in (eigenvalues, eigenvalues[::-1]):
        if all(first == -algebra.t(i) * second for i in group.index_set()):
            return {int(i): first / algebra.v(i) for i in group.index_set()}
    return None


def _required_scales(algebra: DoubleAffineHeckeAlgebra, hecke: SageParent) -> dict[int, Scalar]:
    if (found := scales(algebra, hecke)) is None:
        raise ValueError(
            f"{hecke} does not map to this algebra; it needs the same Weyl group, and "
            "eigenvalues with the ratio -t"
        )
    return found


def from_iwahori(algebra: DoubleAffineHeckeAlgebra, x: SageElement) -> HeckeElement:
    """Return an element of Sage's algebra in ours."""
    hecke = x.parent().realization_of()
    scale = _required_scales(algebra, hecke)
    terms = ((w.reduced_word(), algebra.read_scalar(c)) for w, c in hecke.T()(x))
    return algebra.sum(c * prod(scale[i] for i in word) * algebra.T(word) for word, c in terms)


def _in_ring(algebra: DoubleAffineHeckeAlgebra, ring: SageRing, c: Scalar) -> Scalar:
    """Return a coefficient in Sage's base ring, which may know `t` and not its root."""
    field = ring.fraction_field()
    known, v = generators(field), name_of(exact(algebra.v(1)))
    if v and v not in known and "t" in known:
        sides = [laurent_terms(field, x, [v], {}) for x in (c.numerator(), c.denominator())]
        if any(e % 2 for side in sides for (e,) in side):
            raise ValueError(f"the coefficient {c} needs {v} = t^(1/2), which {ring} lacks")
        top, bottom = (sum(x * known["t"] ** (e // 2) for (e,), x in y.items()) for y in sides)
        c = top / bottom
    return read_scalar(ring, c)


def to_iwahori(h: HeckeElement, basis: Input) -> SageElement:
    """Return an element of ours in a basis of Sage's algebra."""
    if isinstance(basis, IwahoriHeckeAlgebra):
        basis = basis.T()
    if not is_iwahori_basis(basis):
        raise TypeError(f"{basis!r} is not a basis such as IwahoriHeckeAlgebra(...).T()")
    algebra, hecke, terms = h.parent(), basis.realization_of(), {}
    scale, group = _required_scales(algebra, hecke), hecke.coxeter_group()
    for w, c in h.iwahori_matsumoto().items():
        sheet, word = w.sheet_and_word()
        if not sheet.is_one():
            raise ValueError(
                f"T({w}) changes sheets, and Sage's algebra has no such element; multiply by the "
                f"inverse of H.T({sheet}), which H.pi gives"
            )
        if not scale.keys() >= set(word):
            raise ValueError(f"T({w}) is not in the finite {hecke}; take the affine type")
        c = _in_ring(algebra, hecke.base_ring(), c / prod(scale[i] for i in word))
        terms[group.from_reduced_word(word)] = c
    return basis(hecke.T().sum_of_terms(terms.items()))
