"""
A basis as one of Sage's free modules: its indices, its terms, and what it reads from outside.

``basis.py`` adds the mathematics: conversions between bases, and products.
"""

from __future__ import annotations

import operator
from collections.abc import Callable, Collection, Iterable, Mapping
from contextlib import suppress
from functools import partial, reduce
from itertools import product
from typing import TYPE_CHECKING, cast

from sage.categories.action import Action
from sage.categories.algebras import Algebras
from sage.categories.commutative_rings import CommutativeRings
from sage.categories.homset import Hom
from sage.categories.morphism import SetMorphism
from sage.combinat.free_module import CombinatorialFreeModule
from sage.rings.polynomial.laurent_polynomial_ring import LaurentPolynomialRing
from sage.rings.polynomial.polynomial_ring_constructor import PolynomialRing
from sage.structure.element import Expression, parent
from sage.structure.parent import Parent
from sage.structure.unique_representation import UniqueRepresentation

from .. import storage
from ..arithmetic.limits.memory import guarded, watched
from ..arithmetic.limits.size import undecided
from ..arithmetic.vectors import Vector, accumulate
from ..coefficients.boundary import Held, mapped
from ..coefficients.factored_field import FactoredField
from ..coefficients.forms import has_symbolic_power
from ..coefficients.operands import (
    Operator,
    ReadsOperands,
    ReadsTerms,
    bases_of,
    holds_group_elements,
    partial_map,
)
from ..coefficients.scalars import exact, laurent_terms
from ..coefficients.towers import from_monomials, levels, monomials_of, names_in, variables
from ..internal import internal
from ..kernel.geometry import Nodes
from ..roots.alcoves import read_direction
from ..roots.indices import Index, has_symbols, is_index, show_index
from ..roots.runner import Operation
from ..roots.weyl import is_group_element
from ..sage_types import Input, SageElement, SageGroupElement, SageParent, SageWeight, Scalar
from . import foreign, poles
from .element import Polynomial
from .keys import Keys
from .linear_element import held_sum

if TYPE_CHECKING:
    from .basis import Basis
    from .parents import MacdonaldPolynomials


class WeylAction(Action):
    r"""The action `w X^\mu = X^{w\mu}` of Sage's Weyl and permutation groups on one basis."""

    def __init__(self, group: SageParent, basis: Module) -> None:
        Action.__init__(self, group, basis, True, operator.mul)

    def _act_(self, w: SageGroupElement, f: Polynomial) -> Polynomial:
        basis = f.parent()
        word, X = read_direction(basis.lattice, w), basis.polynomial_ring.X()
        if basis.symmetric:
            return f
        moved = {X.lattice.act(word, mu): c for mu, c in X(f).held_terms().items()}
        return basis.nonsymmetric()(f.of(X, moved))


class KnownDomain:
    """Facts about the Laurent polynomials and their invariants, where Sage would guess "no"."""

    def is_noetherian(self) -> bool:
        """Return ``True``: the ring is finitely generated over a field."""
        return True

    def is_integral_domain(self, proof: bool = True) -> bool:
        """Return ``True``."""
        return True

    def is_field(self, proof: bool = True) -> bool:
        """Return ``False``."""
        return False


class Module(KnownDomain, ReadsTerms, CombinatorialFreeModule):
    """What a basis does without knowing its elements. :class:`Basis` provides ``converted``."""

    Element: type = Polynomial
    letter: str
    latex_letter: str
    symmetric: bool

    @staticmethod
    def __classcall__(cls: type, ring: Input, /, *arguments: Input, **keywords: Input) -> Module:
        """Note the class and its further arguments, which make the same basis of another ring."""
        basis = UniqueRepresentation.__classcall__(cls, ring, *arguments, **keywords)
        basis._made_by = cls, arguments, keywords
        return basis

    def __init__(self, ring: MacdonaldPolynomials) -> None:
        self.polynomial_ring, self.lattice, self.params = ring, ring.lattice, ring.params
        lattice, field, self.scalars = ring.lattice, ring.params.base, ring.params.scalars
        category = Algebras(field).Commutative().WithBasis()
        CombinatorialFreeModule.__init__(
            self,
            field,
            self.index_set(),
            category=[self.owner().Realizations(), category],
            prefix=self.letter,
            sorting_key=lambda key: lattice.order(lattice.index(key)),
            sorting_reverse=True,
        )

    def __reduce__(self) -> storage.Reduction:
        if not self.is_ours():
            cls, arguments, keywords = self._made_by
            return partial(cls, **keywords), (self.polynomial_ring, *arguments)
        return storage.reduce("part", self.polynomial_ring, self.letter)

    @internal
    def is_ours(self) -> bool:
        """Return whether this basis is part of the package."""
        return type(self).__module__.startswith(f"{__name__.split('.')[0]}.")

    @internal
    def arguments(self) -> list[Input]:
        """Return what the constructor was given beside the ring."""
        return [*self._made_by[1], *self._made_by[2].values()]

    @internal
    def counterpart_in(
        self, ring: MacdonaldPolynomials, image: Callable[[Input], Input] = lambda x: x
    ) -> Basis:
        """Return the same basis of another ring. ``image`` maps its further arguments."""
        cls, arguments, keywords = self._made_by
        return cls(ring, *map(image, arguments), **{k: image(x) for k, x in keywords.items()})

    @property
    @internal
    def invariant_nodes(self) -> Nodes:
        """The nodes whose reflections fix every element."""
        return self.lattice.geometry.finite_nodes if self.symmetric else ()

    @internal
    def holds(self, other: Module) -> bool:
        """Return whether the polynomials of another basis have all the symmetry of ours."""
        return set(self.invariant_nodes) <= set(other.invariant_nodes)

    @internal
    def common(self, other: Basis) -> Basis:
        """Return the basis for a product with an element of another one, of the same ring."""
        own = cast("Basis", self)
        basis = min(own, other, key=lambda x: (len(x.invariant_nodes), x.precedence))
        if basis.holds(own) and basis.holds(other):
            return basis
        nodes = {*own.invariant_nodes} & {*other.invariant_nodes}
        return self.polynomial_ring.levi(nodes).m()

    def _pushout_(self, other: SageParent) -> SageParent:
        if self.is_twin(other):
            ring = self.shared_ring(other)
            return self.counterpart_in(ring).common(other.counterpart_in(ring))
        return ReadsTerms._pushout_(self, other)

    @internal
    def owner(self) -> SageParent:
        """Return the parent of which this is a realization."""
        return self.polynomial_ring.invariants() if self.symmetric else self.polynomial_ring

    @internal
    def index_set(self) -> SageParent:
        """Return the parent of the keys."""
        lattice = self.lattice
        whole = lattice.is_full and not (lattice.is_ambient or self.symmetric)
        return lattice.realization() if whole else Keys(lattice, self.symmetric)

    def _repr_(self) -> str:
        return f"{self.polynomial_ring} in the {self.letter} basis"

    def __getitem__(self, index: Input) -> Polynomial:
        return self.term(index)

    def monomial(self, index: Input) -> Polynomial:
        """
        Return the basis element for ``index``.

        EXAMPLES::

            sage: from sage_alcove import MacdonaldPolynomials
            sage: MacdonaldPolynomials("A2").E().monomial((1, -1))
            E[1,-1]
        """
        return self.term(index)

    def term(self, index: Input, coeff: Input = 1) -> Polynomial:
        """
        Return ``coeff`` times the basis element for ``index``.

        EXAMPLES::

            sage: from sage_alcove import MacdonaldPolynomials
            sage: MacdonaldPolynomials("A2").E().term((1, -1), 3)
            3*E[1,-1]
        """
        if has_symbols(index):
            from ..symbolic.steps import symbolic_term

            self.lattice.kind.datum(True)  # a reducible type is refused
            return cast(Polynomial, symbolic_term(self, index) * coeff)
        if isinstance(coeff, foreign.HasSymbols):
            return self.term(index) * coeff
        index, c = self.read_index(index), self.params.coefficient(coeff)
        return Polynomial.of(self, {index: c} if c else {})

    def sum_of_terms(
        self, terms: Iterable[tuple[Input, Input]], distinct: bool = False
    ) -> Polynomial:
        """
        Return the sum of the terms that pairs of an index and a coefficient describe.

        EXAMPLES::

            sage: from sage_alcove import MacdonaldPolynomials
            sage: MacdonaldPolynomials("A1").X().sum_of_terms([(1, 2), (-1, 1), (1, 3)])
            X[-1] + 5*X[1]
        """
        terms = list(terms)
        if any(has_symbols(index) or isinstance(c, foreign.HasSymbols) for index, c in terms):
            return self.sum(self.term(*pair) for pair in terms)
        total: dict[Index, Scalar] = {}
        for index, coefficient in terms:
            accumulate(total, self.read_index(index), self.read_scalar(coefficient))
        return self.from_scalars(total)

    def sum(self, iter_of_elements: Iterable[Input]) -> Polynomial:
        """
        Return the sum, after converting each summand.

        EXAMPLES::

            sage: from sage_alcove import MacdonaldPolynomials
            sage: X = MacdonaldPolynomials("A1").X()
            sage: X.sum([X[1], 2, X[1]])
            2*X[1] + 2*X[0]
        """
        summands = [*map(self, iter_of_elements)]
        if any(parent(f) is not self for f in summands):
            return reduce(operator.add, summands)
        return Polynomial.of(self, held_sum(self.scalars, (f.held_terms() for f in summands)))

    def one_basis(self) -> SageWeight:
        """
        Return the key of the unit.

        EXAMPLES::

            sage: from sage_alcove import MacdonaldPolynomials
            sage: MacdonaldPolynomials("A2").P().one_basis()
            0
        """
        if self.one() != self.term(zero := (0,) * self.lattice.size):
            raise ValueError(f"the constant 1 is no element of the basis {self.letter}; take one()")
        return self.lattice.key(zero)

    def product_on_basis(self, left: Input, right: Input) -> Polynomial:
        """
        Return the product of two basis elements.

        EXAMPLES::

            sage: from sage_alcove import MacdonaldPolynomials
            sage: MacdonaldPolynomials("A1", q=0).P().product_on_basis(1, 1)
            P[2] + (t + 1)*P[0]
        """
        return self[left] * self[right]

    def construction(self) -> None:
        """
        Return ``None``: a basis depends on its parameters, so no functor of the field makes it.

        EXAMPLES::

            sage: from sage_alcove import MacdonaldPolynomials
            sage: MacdonaldPolynomials("A1").P().construction() is None
            True
        """

    def _an_element_(self) -> Polynomial:
        return self[self.lattice.smallest()] + 2 * self.one()

    def some_elements(self) -> list[Polynomial]:
        """
        Return a few small elements.

        EXAMPLES::

            sage: from sage_alcove import MacdonaldPolynomials
            sage: MacdonaldPolynomials("A1").E().some_elements()
            [0, E[0], q*E[1], E[1] + 2*E[0]]
        """
        scalar = self.base_ring().gen()
        return [
            self.zero(),
            self.one(),
            self.term(self.lattice.smallest(), scalar),
            self.an_element(),
        ]

    @internal
    def key_of(self, index: Index) -> SageWeight:
        """Return Sage's key for an index."""
        return self.lattice.key(index)

    @internal
    def index_of(self, key: SageWeight) -> Index:
        """Return the index of one of Sage's keys."""
        return self.lattice.index(key)

    def _repr_term(self, key: SageWeight) -> str:
        return f"{self.letter}[{show_index(self.lattice.index(key))}]"

    def _latex_term(self, key: SageWeight) -> str:
        return f"{self.latex_letter}{{({show_index(self.lattice.index(key))})}}"

    @internal
    def is_sibling(self, other: SageParent) -> bool:
        """Return whether ``other`` is a basis of the same ring."""
        return isinstance(other, Module) and other.polynomial_ring is self.polynomial_ring

    @internal
    def is_twin(self, other: SageParent) -> bool:
        """Return whether ``other`` is a basis of a ring with the same polynomials as ours."""
        return self.is_sibling(other) or (
            isinstance(other, Module)
            and other.lattice is self.lattice
            and self.params.is_twin(other.params)
        )

    @internal
    def shared_ring(self, twin: Module) -> MacdonaldPolynomials:
        """Return the one of two twin rings into which the other coerces."""
        return max(self, twin, key=lambda basis: basis.params.precedence()).polynomial_ring

    @internal
    def read_index(self, index: Input) -> Index:
        """Return a user's index, if it has a basis element."""
        return self.read_weight(index)

    @internal
    def read_weight(self, index: Input) -> Index:
        """Return a user's index, if a coefficient may be asked for there."""
        return self.lattice.read(index, self.symmetric)

    @internal
    def read_place(self, index: Input, beside: Collection[Index]) -> Index:
        """Return the same, for a coefficient of a polynomial that has the indices ``beside``."""
        return self.read_weight(index)

    @internal
    def read_scalar(self, x: Input) -> Scalar:
        """Return a user's scalar in the field. One with symbols stays as it is."""
        has_range = isinstance(x, foreign.HasSymbols) and isinstance(parent(x), FactoredField)
        return x if has_range else self.params.scalar(x)

    @internal
    def known_names(self) -> frozenset[str]:
        """Return the names that mean a scalar here."""
        return self.params.reserved

    @internal
    def holds_polynomials(self, ring: SageParent) -> bool:
        """Return whether the elements of a foreign ring are polynomials of ours."""
        return foreign.holds_polynomials(ring, self.lattice.size, self.params.reserved)

    @internal
    def may_hold_polynomials(self, ring: SageParent) -> bool:
        """Return whether the elements of a foreign ring could be meant as polynomials of ours."""
        return foreign.may_hold_polynomials(ring, self.lattice.size, self.params.reserved)

    @internal
    def may_be_polynomial(self, x: Input) -> bool:
        """Return whether a foreign element could be meant as a polynomial of ours."""
        return foreign.may_be_polynomial(x, self.lattice.size, self.params.reserved)

    @internal
    def reader(self) -> Basis:
        """Return the basis `X`."""
        return self.polynomial_ring.X()

    @internal
    def require_readable(self, x: Input) -> None:
        """Refuse a foreign polynomial that we cannot read, so that ``==`` does not answer no."""
        if self.may_be_polynomial(x):
            try:
                if self._read(x) is None:
                    self.read_scalar(x)
            except (TypeError, ValueError) as error:
                raise undecided(f"there is no comparison with this polynomial: {error}") from None

    @internal
    def require_comparable(self, f: Polynomial, x: Input) -> None:
        """Refuse ``f == x`` if ``x`` is a generating function, but converts to ``f``."""
        ring = parent(x)
        if not isinstance(ring, Parent) or self.has_coerce_map_from(ring):
            return
        if any(isinstance(base, ReadsOperands) for base in bases_of(ring)):
            return
        self.require_readable(x)
        g = None
        with suppress(TypeError, ValueError):
            g = self._read(x) if ring in CommutativeRings() else None
        if g is not None and f == g:
            raise undecided(
                f"the variables of {ring} count as new ones, unless you convert; call a basis on "
                "that polynomial, or name its variables x1, x2, ..."
            )

    def _coerce_map_from_(self, other: SageParent) -> SageElement | None:
        if self.is_sibling(other) and self.holds(other):
            return SetMorphism(Hom(other, self, Algebras(self.base_ring())), self._convert)
        if self.is_twin(other) and self.holds(other):
            coerces = self.shared_ring(other) is self.polynomial_ring
            return partial_map(other, self, self._convert) if coerces else None
        if self._extends(other) and self.holds(other):
            return partial_map(other, self, self._element_constructor_)
        return ReadsTerms._coerce_map_from_(self, other)

    def _extends(self, other: SageParent) -> bool:
        """
        Return whether ``other`` is a basis of the same ring, over a field with fewer variables.
        """
        is_alike = isinstance(other, Module) and other.lattice is self.lattice
        return is_alike and self.params.extends(other.params)

    def _get_action_(self, other: SageParent, op: Operator, self_on_left: bool) -> Action | None:
        if op is operator.mul and not self_on_left and holds_group_elements(other):
            return WeylAction(other, self)
        if isinstance(other, FactoredField) and other.symbols:
            return other._get_action_(self, op, not self_on_left)
        return ReadsTerms._get_action_(self, other, op, self_on_left)

    def _read(self, x: Input) -> Polynomial | None:
        """Return a foreign polynomial in a basis of ours, or ``None`` if it must be a scalar."""
        if (found := foreign.read_polynomial(self.polynomial_ring, x)) is None:
            return None
        terms = list(found.terms)
        f = found.basis.sum_of_terms(terms)
        foreign.warn_of_values(self.params, x, terms)
        return f

    @internal
    def comparable(self, x: Input) -> Polynomial | None:
        """Return what ``x`` is in a basis of ours, if ``==`` takes it for a polynomial."""
        if self.is_twin(other := parent(x)):
            return x.in_ring(self.polynomial_ring)
        if isinstance(other, Parent) and self.has_coerce_map_from(other):
            with suppress(TypeError, ValueError):  # Sage's coercion meets the same error
                return self._read(x)
        return None

    @internal
    def read_operand(self, x: Input) -> SageElement:
        """Return a scalar, one of our polynomials, or a generating function over this basis."""
        if self.is_twin(ring := parent(x)) or isinstance(x, foreign.HasSymbols):
            return x
        if isinstance(x, Expression) and has_symbolic_power(x):
            from ..symbolic.lifting import field_for

            return field_for(self.params, ()).read_expression(x, self.params.aliases)
        reserved = self.params.reserved
        if levels(ring) and not self.holds_polynomials(ring) and names_in(x) - reserved:
            names = [name for name in variables(ring) if name not in reserved]
            terms = laurent_terms(self.base_ring(), exact(x), names, self.params.aliases)
            laurent = levels(ring)[0].kind != "polynomials"
            series = (LaurentPolynomialRing if laurent else PolynomialRing)(self, names)
            return from_monomials(series, {mu: self(c) for mu, c in terms.items()})
        if isinstance(x, Expression) and not self.holds_polynomials(parent(exact(x))):
            return self.read_scalar(x)
        return self.read_scalar(x) if (f := self._read(x)) is None else f

    def __call__(self, x: Input = 0) -> SageElement:
        if not self._holds_series(parent(x)):
            return self.polynomial(x)
        base = self._series_over(parent(x).base_ring())
        if levels(parent(x)):  # Sage's Laurent polynomials would hide the reason for a refusal
            terms = {mu: self(c) for mu, c in monomials_of(x)}
            return from_monomials(parent(x).change_ring(base), terms)
        return x.change_ring(base)

    def __contains__(self, x: Input) -> bool:
        if isinstance(x, foreign.HasSymbols):  # for all values of its symbols
            with suppress(TypeError, ValueError):
                return x.in_basis(self) is not None
            return False
        return not self._holds_series(parent(x)) and CombinatorialFreeModule.__contains__(self, x)

    def _holds_series(self, ring: SageParent) -> bool:
        """Return whether ``ring`` holds generating functions of our polynomials."""
        return any(map(self.is_twin, list(bases_of(ring))[1:])) and ring in CommutativeRings()

    def _series_over(self, ring: SageParent) -> SageParent:
        """Return the same tower of rings over this basis."""
        return self if self.is_twin(ring) else ring.change_ring(self._series_over(ring.base_ring()))

    @internal
    def polynomial(self, x: Input) -> Polynomial:
        """Return one polynomial in this basis, where a generating function will not do."""
        if self._holds_series(parent(x)):
            raise TypeError(f"{x} is a generating function; take its coefficients one by one")
        return ReadsTerms.__call__(self, x)

    def _element_constructor_(self, x: Input) -> Polynomial:
        other = parent(x)
        if self.is_twin(other):
            return self._convert(x)
        if isinstance(x, foreign.HasSymbols):
            return x.in_basis(self)
        if self._extends(other):
            terms = mapped(x.held_terms(), self.scalars.read)
            return self._convert(x.of(other.counterpart_in(self.polynomial_ring), terms))
        if isinstance(other, Module):
            raise TypeError(
                f"an element of {other.polynomial_ring} does not convert to "
                f"{self.polynomial_ring}; f.expand_in(B) expands the same polynomial in B, and "
                "f.specialize(...) gives its parameters other values"
            )
        if is_index(x) and not is_group_element(x):
            return self[x]
        if other is self.base_ring() or other is self.scalars.held or (f := self._read(x)) is None:
            return self.one() * self.params.coefficient(x)
        return self._convert(f)

    def _convert(self, f: Polynomial) -> Polynomial:
        """Return an element of another basis of the same ring, or of a twin, in this one."""
        f = f.in_ring(self.polynomial_ring)
        if f.parent() is self:
            return f
        return poles.as_a_whole(self, partial(self.converted, f), poles.product_of(f))

    @internal
    def from_scalars(self, coefficients: Mapping[Index, Scalar]) -> Polynomial:
        """Return the polynomial with these elements of the field, at checked indices."""
        return Polynomial.of(self, mapped(coefficients, self.scalars.read))

    @internal
    def pieces(self, f: Polynomial) -> dict[tuple[int, int], Held]:
        """Split ``f`` by the kernel's weights, into one vector for each degree and sheet."""
        lattice = self.lattice
        pieces: dict[tuple[int, int], Held] = {}
        for index, c in watched(f.held_terms().items()):
            weight, degree = lattice.split(index)
            pieces.setdefault((degree, lattice.geometry.sheet(weight)), {})[weight] = c
        return pieces

    @guarded
    @internal
    def kernel_values(
        self, compute: Callable[..., Vector], operation: Operation, *elements: Polynomial
    ) -> Vector:
        """Return the kernel's value for each index that occurs generically."""
        total: Vector = {}
        for pieces in product(*(self.pieces(f).items() for f in elements)):
            degree = sum(degree for (degree, _), _ in pieces)
            found = self.lattice.joined(compute(operation, *(x for _, x in pieces)), degree)
            if not total:
                total = dict(found)
                continue
            for index, c in found.items():
                accumulate(total, index, c)
        return total

    @guarded
    @internal
    def from_values(self, terms: Vector) -> Polynomial:
        """Return the polynomial with these values of the kernel."""
        return Polynomial.of(self, mapped(terms, self.scalars.hold))

    @internal
    def run_kernel(self, operation: Operation, *elements: Polynomial) -> Polynomial:
        """Run a multilinear function of the kernel whose result lies in this basis."""
        return self.from_values(
            self.kernel_values(self.params.runner.compute, operation, *elements)
        )
