"""Elements of the localized algebra, in its two normal forms."""

from __future__ import annotations

from collections.abc import Callable, Iterator
from functools import cached_property
from typing import TYPE_CHECKING

from sage.structure.element import AlgebraElement
from sage.structure.richcmp import op_EQ, op_NE

from .. import storage
from ..arithmetic.vectors import accumulate
from ..coefficients.display import Displayed, signed_sum
from ..coefficients.factored import Factored
from ..coefficients.operands import NoSubstitution
from ..internal import internal
from ..roots.alcove import Alcove
from ..sage_types import Scalar
from .element import HeckeElement

if TYPE_CHECKING:
    from .localization import Localization

Combination = dict[Alcove, Factored]


class LocalizedElement(Displayed, NoSubstitution, AlgebraElement):
    r"""
    An element in one of two normal forms: `\sum \tau_z f_z(Y)`, or `\sum X^z f_z(Y)`.

    Both sums run over `z` in `W^\vee`. An element prints in the form that it was made in.

    EXAMPLES::

        sage: from sage_alcove import DoubleAffineHeckeAlgebra
        sage: L = DoubleAffineHeckeAlgebra("A1").localization()
        sage: L.tau(1)^2
        -(Y1^2 - v^2)*(1 - v^2*Y1^2)/(v^2*(1 - Y1^2)^2)
        sage: L.tau(0).x_form()
        X(x[2]*s1) + q2^2*Y1^2*(1 - v^2)/(v*(1 - q2^2*Y1^2))
    """

    _instead = "substitute in its terms(), or make the algebra with those parameters"

    def __init__(self, algebra: Localization, form: str, terms: Combination) -> None:
        AlgebraElement.__init__(self, algebra)
        self._form = form
        self.normal_terms = {z: f for z, f in terms.items() if f}

    def __reduce__(self) -> storage.Reduction:
        return storage.reduce("part", self.parent(), "from_terms", self.terms(), self._form)

    @cached_property
    @internal
    def tau_terms(self) -> Combination:
        """The function of `Y` that goes with each intertwiner."""
        if self._form == "tau":
            return self.normal_terms
        return _substituted(self.normal_terms, self.parent().x_in_tau)

    def __hash__(self) -> int:
        return hash(frozenset(self.tau_terms))

    def __bool__(self) -> bool:
        return bool(self.normal_terms)

    def _richcmp_(self, other: LocalizedElement, op: int) -> bool:
        if op not in (op_EQ, op_NE):
            return NotImplemented
        return bool(self - other) == (op == op_NE)

    def _parts(self, tex: bool) -> Iterator[tuple[str, str]]:
        field = self.parent()._functions.field
        for z in sorted(self.normal_terms, key=lambda z: (-z.length(), repr(z))):
            (f,) = field.products(self.normal_terms[z].printed(), tex)
            head = r"\tau_" if self._form == "tau" else "X^"
            name = f"{head}{{{z._latex_()}}}" if tex else f"{self._form}({z})"
            yield f, name * (z != z.parent().one())

    def _rows(self) -> Iterator[tuple[str, str]]:
        return self._parts(True)

    def _show(self, tex: bool) -> str:
        pieces = []
        for f, name in self._parts(tex):
            factors = [x for x in (name, f.lstrip("-")) if x not in ("", "1")]
            pieces.append("-" * (f[0] == "-") + ((" " if tex else "*").join(factors) or "1"))
        return signed_sum(pieces)

    def _like(self, form: str, terms: Combination) -> LocalizedElement:
        return self.parent().element_class(self.parent(), form, terms)

    def _add_(self, other: LocalizedElement) -> LocalizedElement:
        same = self._form == other._form
        total = dict(self.normal_terms if same else self.tau_terms)
        for z, f in (other.normal_terms if same else other.tau_terms).items():
            accumulate(total, z, f)
        return self._like(self._form if same else "tau", total)

    def _neg_(self) -> LocalizedElement:
        return self._like(self._form, {z: -f for z, f in self.normal_terms.items()})

    def _lmul_(self, scalar: Scalar) -> LocalizedElement:
        value = self.parent()._functions.read(scalar)
        return self._like(self._form, {z: f * value for z, f in self.normal_terms.items()})

    def _mul_(self, other: LocalizedElement) -> LocalizedElement:
        return self._like(
            "tau", self.parent().multiply_combinations(self.tau_terms, other.tau_terms)
        )

    def _div_(self, other: LocalizedElement) -> LocalizedElement:
        return self * ~other

    def __invert__(self) -> LocalizedElement:
        algebra = self.parent()
        single = self if len(self.normal_terms) == 1 else self.tau_form()
        single = single if len(single.normal_terms) == 1 else self.x_form()
        if len(single.normal_terms) != 1:
            raise ValueError("only one term of a normal form is inverted here; invert the factors")
        ((z, f),) = single.normal_terms.items()
        if single._form == "X":
            return single._like("tau", {z.parent().one(): ~f}) * algebra(~algebra._algebra.X(z))
        opposite = algebra.tau(~z)
        ((one, square),) = (opposite * single).normal_terms.items()
        return single._like("tau", {one: ~square}) * opposite

    @internal
    def in_algebra(self) -> HeckeElement:
        """Return this element in the algebra, if it has no denominator in `Y`."""
        algebra = self.parent()
        terms = {
            (z.translation_index(), z.weight_and_word()[1], lam): c
            for z, f in self.x_form().normal_terms.items()
            for lam, c in algebra._functions.laurent_terms(f).items()
        }
        return algebra._algebra.from_terms(terms)

    def tau_form(self) -> LocalizedElement:
        r"""
        Return the same element in the form `\sum \tau_z f_z(Y)`.

        EXAMPLES::

            sage: from sage_alcove import DoubleAffineHeckeAlgebra
            sage: H = DoubleAffineHeckeAlgebra("A1")
            sage: H.localization()(H.T(1)).tau_form()
            tau(s1) + Y1^2*(1 - v^2)/(v*(1 - Y1^2))
        """
        return self._like("tau", self.tau_terms)

    def x_form(self) -> LocalizedElement:
        r"""
        Return the same element in the form `\sum X^z f_z(Y)`.

        EXAMPLES::

            sage: from sage_alcove import DoubleAffineHeckeAlgebra
            sage: DoubleAffineHeckeAlgebra("A1").localization().tau(1).x_form()
            X(s1) - Y1^2*(1 - v^2)/(v*(1 - Y1^2))
        """
        if self._form == "X":
            return self
        return self._like("X", _substituted(self.normal_terms, self.parent().tau_in_x))

    def terms(self) -> dict[Alcove, Scalar]:
        """
        Return the function `f_z` for each `z`, in the present form and in ``function_field()``.

        EXAMPLES::

            sage: from sage_alcove import DoubleAffineHeckeAlgebra
            sage: DoubleAffineHeckeAlgebra("A1").localization().tau(1).x_form().terms()
            {1: (-v^2*Y1^2 + Y1^2)/(v*Y1^2 - v), s1: 1}
        """
        return self.parent()._functions.scalars.given(self.normal_terms)


def _substituted(terms: Combination, expand: Callable[[Alcove], Combination]) -> Combination:
    total: Combination = {}
    for z, f in terms.items():
        for u, g in expand(z).items():
            accumulate(total, u, g * f)
    return {z: f for z, f in total.items() if f}
