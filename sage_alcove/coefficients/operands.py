"""
What Sage's arithmetic and its inherited methods may do with objects from outside.

Left alone, Sage would convert a foreign operand by the position of its variables, or build a
ring that has ours as its coefficients. A parent that inherits from :class:`ReadsOperands` sends
each such operand through its own readers instead, on whichever side it stands.
"""

from __future__ import annotations

import operator
from collections.abc import Callable, Iterable, Iterator
from fractions import Fraction
from numbers import Integral, Number
from typing import NoReturn

from sage.categories.action import Action
from sage.categories.commutative_rings import CommutativeRings
from sage.categories.groups import Groups
from sage.categories.homset import Hom
from sage.categories.morphism import SetMorphism
from sage.categories.sets_cat import Sets
from sage.combinat.free_module import CombinatorialFreeModule
from sage.combinat.permutation import Permutations
from sage.rings.integer_ring import ZZ
from sage.rings.polynomial.infinite_polynomial_ring import InfinitePolynomialRing_sparse
from sage.structure.coerce_exceptions import CoercionException
from sage.structure.element import parent
from sage.structure.parent import Parent

from ..internal import HidesInternals, internal
from ..sage_types import Input, SageElement, SageParent, SageRing, Scalar
from .towers import ground, is_exact, is_symbolic, levels, variables

Operator = Callable[[SageElement, SageElement], SageElement]
ARITHMETIC = (operator.add, operator.sub, operator.mul, operator.truediv)


def holds_group_elements(owner: SageParent) -> bool:
    """Return whether ``owner`` is a group, or one of Sage's sets of permutations."""
    return isinstance(owner, Permutations) or (isinstance(owner, Parent) and owner in Groups())


def bases_of(ring: SageParent) -> Iterator[SageParent]:
    """Yield a parent, its base ring, the base ring of that, and so on."""
    while isinstance(ring, Parent):
        yield ring
        ring = None if ring.base_ring() is ring else ring.base_ring()


def is_series(ring: SageParent) -> bool:
    """Return whether ``ring`` holds power series or Laurent series, lazy or not."""
    return any("Series" in kind.__name__ for kind in type(ring).__mro__)


class _Mixed(Action):
    """One arithmetic operation between a parent of ours and a foreign one."""

    def __init__(self, own: SageParent, other: SageParent, op: Operator, own_left: bool) -> None:
        Action.__init__(self, other, own, not own_left, op)

    def _act_(self, x: SageElement, f: SageElement) -> SageElement:
        x = f.parent().read_operand(x)
        return self.operation()(*((x, f) if self.is_left() else (f, x)))


class ReadsOperands(HidesInternals):
    """
    For an algebra of ours: arithmetic and comparisons with foreign elements.

    The algebra provides its constructor; ``scalars``; ``known_names()``, the variables that it
    gives a meaning to; ``holds_polynomials(ring)``; ``read_operand(x)``; and ``reader()``, the
    basis `X` that reads foreign polynomials for it.
    """

    def _takes_charge(self: SageParent, other: SageParent) -> bool:
        """Return whether Sage must not combine elements of ``other`` with ours by itself."""
        if isinstance(other, type):
            return issubclass(other, Number) and not issubclass(other, Integral)
        if other is ZZ or other is self.base_ring() or other is self.scalars.held:
            return False
        if any(isinstance(ring, ReadsOperands) for ring in bases_of(other)):
            return False
        if (
            is_symbolic(other)
            or isinstance(other, CombinatorialFreeModule)
            or holds_group_elements(other)
        ):
            return True
        return other in CommutativeRings() and not self._is_extension(other)

    def _is_extension(self: SageParent, ring: SageRing) -> bool:
        """Return whether ``ring`` holds generating functions: series in new variables."""
        base, tower = ring.base_ring(), levels(ring)
        if base is ring or (tower and tower[0].kind != "polynomials"):
            return False
        if not (tower or is_series(ring) or isinstance(ring, InfinitePolynomialRing_sparse)):
            return False
        if self.holds_polynomials(ring) or set(ring.variable_names()) & self.known_names():
            return False
        return self._is_scalars(base) or self._is_extension(base)

    def _is_scalars(self: SageParent, ring: SageRing) -> bool:
        field = self.base_ring()
        return (
            is_exact(ring)
            and set(variables(ring)) <= set(variables(field))
            and ground(field).fraction_field().has_coerce_map_from(ground(ring))
        )

    def _get_action_(self, other: SageParent, op: Operator, self_on_left: bool) -> Action | None:
        # An older Sage multiplies by an int through additions, which forget a known inverse.
        if (op in ARITHMETIC and self._takes_charge(other)) or (
            other is int and op is operator.mul
        ):
            return _Mixed(self, other, op, self_on_left)
        return None

    def _pushout_(self, other: SageParent) -> None:
        if self._takes_charge(other):
            raise CoercionException(f"{other} does not extend {self}")

    def _coerce_map_from_base_ring(self) -> None:
        """Sage would compose this map with every coercion that the field claims."""

    def _coerce_map_from_(self: SageParent, other: SageParent) -> SageElement | None:
        """Comparisons go by this map. It fails on an element that has no meaning here."""
        if isinstance(other, type):
            return issubclass(other, Fraction) or None
        if not (
            self._is_scalars(other)
            or self._takes_charge(other)
            and (
                is_symbolic(other)
                or self.reader().may_hold_polynomials(other)
                or set(variables(other)) & self.known_names()
            )
        ):
            return None
        return partial_map(other, self, self.coerced)

    @internal
    def coerced(self: SageParent, x: SageElement) -> SageElement:
        """Convert ``x``. If it is a polynomial that cannot be read, no comparison may go on."""
        try:
            return self._element_constructor_(x)
        except (TypeError, ValueError):
            self.reader().require_readable(x)
            raise

    def from_base_ring(self: SageParent, r: Input) -> SageElement:
        """Return a scalar as an element."""
        return self.read_scalar(r) * self.one()

    @internal
    def is_prime_field(self) -> bool:
        """An older Sage asks this before it builds polynomials in several variables over a ring."""
        return False

    def _coerce_(self: SageParent, x: SageElement) -> SageElement:
        """An older Sage reads the coefficients of polynomials in several variables with this."""
        return self.coerce(x)

    def is_noetherian(self) -> bool:
        """Refuse, where Sage would guess "no"."""
        raise NotImplementedError(f"the package does not decide whether the {self} is Noetherian")


def partial_map(
    source: SageParent, target: SageParent, read: Callable[[SageElement], SageElement]
) -> SageElement:
    """Return a coercion that fails with a ``TypeError``, which Sage takes for inequality."""

    def image(x: SageElement) -> SageElement:
        try:
            return read(x)
        except ValueError as error:
            if getattr(error, "undecided", False):
                raise
            raise TypeError(str(error)) from None

    return SetMorphism(Hom(source, target, Sets()), image)


class ReadsTerms(ReadsOperands):
    """For a free module of ours: Sage's versions of these methods check no argument."""

    def __call__(self: SageParent, x: Input = 0) -> SageElement:
        return x if parent(x) is self else self._element_constructor_(x)

    def sum(self: SageParent, iter_of_elements: Iterable[Input]) -> SageElement:
        """Return the sum, after converting each summand."""
        return CombinatorialFreeModule.sum(self, map(self, iter_of_elements))

    def linear_combination(
        self: SageParent, iter_of_elements_coeff: Iterable[Input], factor_on_left: bool = True
    ) -> SageElement:
        """Return the sum of the products in pairs of an element and a scalar."""
        return self.sum(self.read_scalar(c) * self(f) for f, c in iter_of_elements_coeff)

    def sum_of_monomials(self: SageParent, indices: Iterable[Input]) -> SageElement:
        """Return the sum of the basis elements for ``indices``."""
        return self.sum_of_terms((index, 1) for index in indices)


class ReadsDivisors:
    """For the elements of a free module of ours."""

    __array_ufunc__ = None  # NumPy would take an element for the sequence of its terms

    def __truediv__(self: SageElement, other: Input) -> SageElement:
        divisor = other if parent(other) is self.parent() else self.parent().read_operand(other)
        if parent(divisor) is self.base_ring() and not divisor:
            raise ZeroDivisionError("division by zero")
        return self * ~divisor

    def map_coefficients(
        self: SageElement, f: Callable[[Scalar], Input], new_base_ring: SageRing = None
    ) -> SageElement:
        """Return the element with ``f`` applied to each coefficient."""
        if new_base_ring not in (None, self.base_ring()):
            raise TypeError("the field belongs to the parameters; change it with specialize(...)")
        return self.parent().sum_of_terms((key, f(c)) for key, c in self)


class NoSubstitution:
    """For an element in which Sage's ``subs`` would change nothing, in silence."""

    _instead = "it holds no variable"

    def subs(self, *arguments: Input, **values: Input) -> NoReturn:
        """Refuse."""
        raise TypeError(f"nothing can be substituted in {self}; {self._instead}")

    substitute = subs
