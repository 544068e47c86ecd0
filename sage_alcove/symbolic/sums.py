"""What the polynomials with a symbolic weight share with those in a symbolic rank."""

from __future__ import annotations

from collections.abc import Iterator, Mapping
from functools import reduce
from itertools import repeat
from operator import add, mul, sub
from typing import Self

from sage.structure.element import Element
from sage.structure.richcmp import op_EQ, op_NE

from ..arithmetic.limits.memory import guarded
from ..arithmetic.limits.size import TERM, check
from ..coefficients.display import LongSum
from ..coefficients.forms import read_form
from ..coefficients.operands import Operator
from ..coefficients.scalars import exact, read_substitution
from ..coefficients.towers import generators, name_of, names_in
from ..internal import internal
from ..polynomials.specialization import specialization
from ..roots.parameters import Parameters
from ..sage_types import Input, SageElement, SageParent, Scalar
from .field import SymbolicField
from .lifting import field_for
from .recipes import Recipe, Symbolic, is_zero, substituted
from .scalar import SymbolicScalar


class SymbolicSum(LongSum, Symbolic, Element):
    """
    The methods that all polynomials with symbols have.

    EXAMPLES::

        sage: from sage_alcove import MacdonaldPolynomials
        sage: k = var("k"); P = MacdonaldPolynomials("A1").P()
        sage: (P[k] - P[k+1] / 2).subs(k=1)
        -1/2*P[2] + P[1]
    """

    __array_ufunc__ = None
    _basis: SageParent
    _field: SymbolicField
    _recipe: Recipe

    @internal
    def operand(self, x: Input) -> SageElement:
        """Read a polynomial that combines with this one, or a scalar."""
        raise NotImplementedError

    @internal
    def without_aliases(self, x: SymbolicScalar) -> Scalar:
        """Return a scalar with values for the parameters that are no variables of the field."""
        aliases, own = self._basis.params.aliases, x.parent()
        names = x.names() | names_in(exact(own.power_base or 0))
        foreign = names & {*own.parameters} - {*self._field.parameters}
        if unknown := sorted(foreign - aliases.keys()):
            raise TypeError(f"{unknown[0]} is no parameter of {self._basis.polynomial_ring}")
        return x.subs({y: aliases[y] for y in foreign}) if foreign else x

    @internal
    def parameter_images(
        self, values: Mapping[str, Input], what: str
    ) -> tuple[Parameters, dict[str, Scalar]]:
        """
        Return the parameters after ``specialize``, and the value or direction of each variable.
        """
        params = self._basis.params
        target, image = specialization(params, values)
        field_for(target, self._field.symbols, what)  # this refuses infinite values
        if target.jack and not params.jack:
            exponents = (1, target.jack[0], target.jack[-1])
            return target, {name_of(x) or "": k for x, k in zip(params.values, exponents)}
        images = {}
        for name, x in generators(params.field).items():
            try:
                images[name] = exact(image(params.coefficient(x)))
            except ValueError:  # the variable has left the field
                if any(name in c.names() for _, c in self):
                    raise
                images[name] = 0
        return target, images

    def __copy__(self) -> Self:
        return self

    @internal
    def recipe(self) -> Recipe:
        return self._recipe

    def __bool__(self) -> bool:
        return not is_zero(self)

    def is_zero(self) -> bool:
        """
        Return whether this polynomial is 0 for all values of its symbols.

        EXAMPLES::

            sage: from sage_alcove import MacdonaldPolynomials
            sage: P = MacdonaldPolynomials("A1", t=1).P(); k = var("k")
            sage: f = P[1] * P[k] - P[k+1] - P[k-1]; f, f.conditions(), f.is_zero()
            (0, ['k >= 2'], False)
        """
        return not self

    def __iter__(self) -> Iterator[tuple[SageElement, Scalar]]:
        return ((index, self[index]) for index in self.support())

    def coefficients(self) -> list[Scalar]:
        """
        Return the coefficients, in the order of :meth:`support`.

        EXAMPLES::

            sage: from sage_alcove import MacdonaldPolynomials
            sage: P = MacdonaldPolynomials("A1", t=0, factored=True).P()
            sage: (P[1] * P[var("k")]).coefficients()
            [1, 1 - q^k]
        """
        return [c for _, c in self]

    @guarded
    def subs(self, *pairs: Input, **values: Input) -> SageElement:
        """
        Replace symbols by integers or by linear expressions, and then specialize any parameters.

        OUTPUT: an ordinary polynomial, if no symbol is left. A value at which the formula does not
        hold is a ``ValueError`` that names the bound.

        EXAMPLES::

            sage: from sage_alcove import MacdonaldPolynomials
            sage: P = MacdonaldPolynomials("A1").P(); k = var("k")
            sage: f = P[3] * P[k]
            sage: f.subs(k=1) == P[3] * P[1], f.subs(k=k+1) == P[3] * P[k+1]
            (True, True)
            sage: f.subs(k=-1)
            Traceback (most recent call last):
            ...
            ValueError: this formula holds only for k >= 0, and not for k = -1
        """
        given = read_substitution((*pairs, values.pop("in_dict", None)), values)
        images = {x: read_form(given.pop(x)) for x in self._field.symbols if x in given}
        f = substituted(self, images, f"at {self._basis.params.place()} ") if images else self
        return f.specialize(**given) if given else f

    substitute = subs

    def __neg__(self: SageElement) -> SageElement:
        return self * -1

    def __sub__(self, other: Input) -> Self:
        return self + -self.operand(other)

    def __rsub__(self, other: Input) -> Self:
        return -self + other

    def __truediv__(self, other: Input) -> Self:
        if isinstance(x := self.operand(other), SymbolicSum):
            raise ValueError("a polynomial with symbols is no divisor")
        return self * ~x

    def __pow__(self: SageElement, exponent: Input, modulus: None = None) -> SageElement:
        if (form := read_form(exponent)).terms or form.constant < 0:
            raise ValueError("a polynomial with symbols has only powers with natural exponents")
        check(self.power_terms(form.constant) * form.constant * TERM, "this power")
        return reduce(mul, repeat(self, form.constant)) if form.constant else self * 0 + 1

    @internal
    def power_terms(self, exponent: int) -> int:
        """Return an estimate of the number of terms in a power."""
        return exponent

    @internal
    def combined(self: SageElement, operation: Operator, x: Input, is_left: bool) -> SageElement:
        """Return a sum, a product or a quotient with something that ``is_left`` or is not."""
        if not is_left or operation in (add, mul):
            return operation(self, x)
        if operation is sub:
            return -self + x
        return (self * 0 + 1) / self

    def __ne__(self, other: object) -> bool:
        return not self == other

    def _richcmp_(self, other: Self, op: int) -> bool:
        return (self == other) == (op == op_EQ) if op in (op_EQ, op_NE) else NotImplemented
