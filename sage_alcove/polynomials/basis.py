r"""
The contract of a basis, and the conversions and products that follow from it.

A basis states its name, whether it is symmetric, and each of its elements in monomials. Everything
else has a version here that goes through monomials, and is right for any such basis. A subclass
overrides a method only to be faster.
"""

from __future__ import annotations

from collections.abc import Collection
from contextlib import suppress
from functools import cache, partial
from typing import TYPE_CHECKING

from sage.misc.cachefunc import cached_method
from sage.structure.element import parent

from ..arithmetic.domains import Undefined
from ..arithmetic.limits.memory import guarded
from ..arithmetic.rational import Rational, rational
from ..arithmetic.vectors import Vector, accumulate, plus, times
from ..coefficients.boundary import Held, mapped
from ..coefficients.poles import PoleError
from ..internal import internal
from ..kernel.geometry import Weight
from ..kernel.linear import linear
from ..kernel.paper import hecke
from ..kernel.paper.packed import Packed
from ..kernel.step_table import StepTable
from ..roots.indices import Index, has_symbols, show_index
from ..roots.runner import Operation
from ..sage_types import Input, SageElement, Scalar
from . import conversions, definitions, poles, products
from .element import Polynomial
from .foreign import HasSymbols
from .module import Module
from .specialization import Specialization

if TYPE_CHECKING:
    from .parents import MacdonaldPolynomials


class Basis(Module):
    """
    One basis of a ring of Macdonald polynomials, or of a ring of invariants in it.

    ``B[index]`` is a basis element. An index is a tuple or vector of coordinates, an element of any
    realization of the weight lattice, or a ``Partition``. ``B(f)`` expands a polynomial ``f`` in
    the basis ``B``.

    EXAMPLES::

        sage: from sage_alcove import MacdonaldPolynomials
        sage: M = MacdonaldPolynomials("A2")
        sage: P = M.P()
        sage: P[1,1] == P[RootSystem("A2").root_lattice().highest_root()] == P[Partition([2, 1])]
        True
        sage: P(M.X()[1,0] + M.X()[-1,1] + M.X()[0,-1])
        P[1,0]
        sage: P[1,-1]
        Traceback (most recent call last):
        ...
        ValueError: [1,-1] is not dominant; the dominant weight of its orbit is [0,1]
    """

    # A subclass must set ``letter``, ``latex_letter`` and ``symmetric``, and define ``definition``
    # or ``column``.
    # The following facts save time. Their defaults claim nothing.
    is_monic = False  # each element has the leading coefficient 1
    is_graded = False  # each element has one degree, and its weights differ by roots
    has_parameters = True  # the elements may depend on the parameters, and so may have poles
    settles_poles = False  # from_monomials itself finds a true identity where elements have poles
    hecke_module: type[hecke.Module] | None = None  # a direct rule for the finite nodes
    precedence = 9  # of two equally symmetric factors, the lower number holds the product

    def __init__(self, ring: MacdonaldPolynomials) -> None:
        missing = [x for x in ("letter", "latex_letter", "symmetric") if not hasattr(type(self), x)]
        if type(self).column is Basis.column and not self.is_defined():
            missing.append("column or definition")
        if missing:
            raise TypeError(f"the basis {type(self).__name__} must define {', '.join(missing)}")
        Module.__init__(self, ring)

    def definition(self, M: MacdonaldPolynomials, index: Index) -> Polynomial:
        """
        Return one element of this basis as a polynomial of ``M``. A new basis overrides this.

        INPUT:

        - ``M`` -- the ring of this basis
        - ``index`` -- a tuple of integers

        OUTPUT: a polynomial in any other basis. In monomials, its first term must have the given
        index; see :ref:`the manual on adding a basis <adding-a-basis>`.

        EXAMPLES::

            sage: from sage_alcove import MacdonaldPolynomials
            sage: M = MacdonaldPolynomials("A1", q=0)
            sage: M.P().definition(M, (2,))
            m[2] - (t - 1)*m[0]
        """
        own = self.counterpart_in(M)
        return own.to_monomials(own[index])

    @internal
    def is_defined(self) -> bool:
        """Return whether ``definition`` gives the elements."""
        return type(self).definition is not Basis.definition

    @internal
    def column(self, table: StepTable, index: Index) -> Vector:
        """
        Return one basis element in the monomial basis, keyed by indices, as values of ``table``.

        Generically ``index`` itself must occur, and be the largest key for ``lattice.order``.
        """
        return definitions.column_by_definition(self, table, index)

    def _computed(self, operation: Operation, f: Polynomial) -> Vector:
        if not (terms := f.held_terms()):
            return {}
        with suppress(Undefined):
            if self.is_defined():  # generic parameters are never faster for it
                return operation(self.params.table, self.scalars.values(terms))
        return self.params.runner.compute(operation, terms)

    @cached_method
    def one(self) -> Polynomial:
        """
        Return the constant 1, which in a basis of your own need not be a basis element.

        EXAMPLES::

            sage: from sage_alcove import MacdonaldPolynomials
            sage: MacdonaldPolynomials("A2").P().one()
            P[0,0]
        """
        return (
            self.term((0,) * self.lattice.size)
            if self.is_ours()
            else self.converted(self.monomial_basis().one())
        )

    # The bases through which this one computes

    @internal
    def monomial_basis(self) -> Basis:
        """Return the monomials `X`, or the orbit sums that have the symmetry of this basis."""
        return self.polynomial_ring.m() if self.symmetric else self.polynomial_ring.X()

    @internal
    def eigenbasis(self) -> Basis:
        """Return `P` for a symmetric basis, and otherwise `E`."""
        return self.polynomial_ring.P() if self.symmetric else self.polynomial_ring.E()

    @internal
    def working_basis(self) -> Basis:
        """Return the monomial basis or the eigenbasis, whichever is cheaper to reach."""
        return self.monomial_basis()

    @internal
    def nonsymmetric(self) -> Basis:
        """Return the basis for the image under an operator that breaks the symmetry."""
        return self.polynomial_ring.X() if self.invariant_nodes else self

    # Conversions

    @internal
    def converted(self, f: Polynomial) -> Polynomial:
        """Return a polynomial of the same ring in this basis; a pole on the way is an error."""
        if f.parent() is not self:
            f = f.parent().intermediate_for(self, f)
        if f.parent() is self:
            return f
        if (found := self.convert_without_monomials(f)) is not None:
            return found
        return self.from_monomials(self.monomial_basis().from_monomials(poles.monomials(f)))

    @internal
    def intermediate_for(self, target: Basis, f: Polynomial) -> Polynomial:
        """Return ``f``, which lies in this basis, in one from which ``target`` is reached best."""
        return f

    @internal
    def convert_without_monomials(self, f: Polynomial) -> Polynomial | None:
        """Return a polynomial of another basis in this one, if that needs no monomials."""
        return None

    @guarded
    @internal
    def to_monomials(self, f: Polynomial) -> Polynomial:
        """Return a polynomial of this basis in the monomial basis, so that poles may cancel."""

        def expand(table: StepTable, vector: Vector) -> Vector:
            return linear(table, vector, partial(definitions.checked_column, self, table))

        return self.monomial_basis().from_values(self._computed(expand, f))

    @guarded
    @internal
    def from_monomials(self, g: Polynomial) -> Polynomial:
        """Return a polynomial of the monomial basis in this one."""
        terms = self._computed(self._peeled, g)
        return poles.true_expansion(self.from_values(terms), terms, lambda: g)

    def _peeled(self, table: StepTable, g: Vector) -> Vector:
        """Take off leading terms. An identity needs only the elements that do occur."""
        rest, result, order = dict(g), Vector(), cache(self.lattice.order)
        while rest := {nu: c for nu, c in rest.items() if c}:
            top = max(rest, key=order)
            column = definitions.checked_column(self, table, top)
            if not column.get(top):
                raise Undefined(f"{self.letter}[{show_index(top)}] has lost its leading term")
            c = result[top] = rest.pop(top) if self.is_monic else rest.pop(top) / column[top]
            for nu, x in column.items():
                if nu != top:
                    accumulate(rest, nu, -c * x)
        return result

    @internal
    def to_weyl_character(self, f: Polynomial, ring: Input) -> SageElement:
        """Return a polynomial of this basis in one of Sage's character rings."""
        chi = self.polynomial_ring.chi()
        terms = chi.scalars.fractions(chi(f).held_terms())
        return conversions.to_weyl_character(self.lattice, self.params.field, terms, ring)

    # Special parameters

    @internal
    def generic_scale(self, index: Index) -> Rational:
        """Return the generic leading coefficient of a basis element."""
        if self.is_monic:
            return self.params.datum.ring.one
        return rational(definitions.checked_column(self, self.params.generic.table, index)[index])

    @internal
    def may_degenerate(self) -> bool:
        """Return whether the elements might be linearly dependent at these parameters."""
        return not (self.is_monic or self.params.is_injective or definitions.is_fixed(self))

    @internal
    def highest_to_try(self, index: Index) -> Index:
        """Return an index up to which elements are tried, where the basis degenerates."""
        weight, degree = self.lattice.split(index)
        return self.lattice.join(plus(weight, times(2, self.lattice.geometry.phi.weight)), degree)

    @internal
    def is_regular_up_to(self, top: Index) -> bool:
        """Return ``True`` only if no element up to ``top`` has a pole, or loses its first term."""
        is_fixed = definitions.is_fixed(self) or (self.is_monic and not self.has_parameters)
        return is_fixed or self.params.is_injective

    @internal
    def have_values(self, indices: Collection[Index]) -> bool:
        """Return ``True`` only if none of these basis elements has a pole."""
        if self.params.is_injective or not self.has_parameters or definitions.is_fixed(self):
            return True
        return all(poles.has_value(self.term(index)) for index in indices)

    @internal
    def specialized(self, f: Polynomial, change: Specialization) -> Polynomial:
        """Return a polynomial of this basis at other parameters."""
        if self.is_defined():
            return definitions.specialized(self, f, change)
        return self.with_images(f, f.held_terms(), change)

    @internal
    def with_images(self, f: Polynomial, terms: Held, change: Specialization) -> Polynomial:
        """Return the image of ``f``, given the coefficients ``terms`` that the change maps."""
        new = definitions.changed(self, change)

        def in_monomials() -> Polynomial:
            return f.of(new.monomial_basis(), mapped(poles.monomials(f).held_terms(), change.image))

        try:
            g = f.of(new, mapped(terms, change.image))
        except PoleError:
            if new.is_monic and new.have_values(terms):
                raise
            return poles.expansion(new, in_monomials())
        return g if len(g) == len(terms) == 1 else poles.true_expansion(g, terms, in_monomials)

    # Values

    @internal
    def principal_specialization(self, f: Polynomial) -> Scalar:
        """Return the value of a polynomial of this basis at the spectral point of 0."""
        return f.at_spectral_point((0,) * self.lattice.size)

    @internal
    def packed(self, weight: Weight) -> Packed | None:
        """Return the element for a weight of the kernel as arrays, if they are quickly found."""
        return None

    # Products

    @internal
    def expanded_product(self, operation: Operation, *factors: Polynomial) -> Polynomial:
        """Run a function that expands the product of ``factors``, and return a true identity."""
        compute = partial(self.params.runner.compute, regular=self.is_monic and self.is_graded)
        terms = self.kernel_values(compute, operation, *factors)
        return poles.true_expansion(self.from_values(terms), terms, poles.product_of(*factors))

    @internal
    def routes(self, f: Polynomial, g: Polynomial) -> list[products.Route]:
        """Return the ways to a product in this basis that avoid monomials, the best one first."""
        return []

    def _factors(self, *factors: Input) -> list[Polynomial]:
        if any(isinstance(f, HasSymbols) for f in factors):
            raise ValueError(
                "a product with a symbolic weight has no choice of methods; M.walks() gives the "
                "paper's sum"
            )
        return [
            f.in_ring(self.polynomial_ring) if self.is_twin(parent(f)) else self.polynomial(f)
            for f in factors
        ]

    def product(self, f: Input, g: Input, algorithm: str | None = None) -> Polynomial:
        r"""
        Return the product of two polynomials in this basis, by a method of your choice.

        INPUT:

        - ``f``, ``g`` -- polynomials in any bases of the same ring
        - ``algorithm`` -- one of the names that :meth:`algorithms` lists; by default the first.
          ``"walks"`` is the paper's sum, one walk at a time, and ``"monomials"`` is plain
          multiplication. :ref:`The manual on methods <methods>` describes the others.

        OUTPUT: a polynomial in this basis, which does not depend on the method. A name that is
        unknown, or that does not apply, is a ``ValueError``. The logger ``sage_alcove`` reports at
        the level ``INFO`` which method runs, and when another has to take over.

        EXAMPLES::

            sage: from sage_alcove import MacdonaldPolynomials
            sage: P = MacdonaldPolynomials("B2", q=0).P()
            sage: P.product(P[1,0], P[0,1], algorithm="walks")
            P[1,1] + (t + 1)*P[0,1]
            sage: _ == P.product(P[1,0], P[0,1], algorithm="straightening") == P[1,0] * P[0,1]
            True
        """
        if algorithm is None and any(isinstance(h, HasSymbols) for h in (f, g)):
            return self(f * g)
        f, g = self._factors(f, g)
        return products.multiply(self, f, g, algorithm)

    def algorithms(self, f: Input, g: Input) -> list[str]:
        """
        Return the names of the methods that apply to a product, the one that ``*`` runs first.

        EXAMPLES::

            sage: from sage_alcove import MacdonaldPolynomials
            sage: P = MacdonaldPolynomials("B2").P()
            sage: P.algorithms(P[1,0], P[1,1])
            ['transfer', 'symbolic operator', 'grid', 'walks', 'monomials']
        """
        return products.names(self, *self._factors(f, g))

    def structure_constant(self, mu: Input, lam: Input, nu: Input, basis: Input = None) -> Scalar:
        r"""
        Return the coefficient of `B_\nu` in `B_\mu B_\lambda`, where `B` is this basis.

        INPUT:

        - ``mu``, ``lam``, ``nu`` -- indices
        - ``basis`` -- another basis for the second factor, or its name, such as ``"P"``

        OUTPUT: an element of the base field. At special parameters it is the generic coefficient,
        evaluated. That differs from the coefficient in the product only where some basis element
        has a pole. If the generic coefficient becomes `0/0`, the error says so; see
        :ref:`the manual on fusion rules <fusion-rules>`.

        ALGORITHM: In `E`, `P` and their rescalings, the transfer follows only the walks that can
        end at `\nu`. Near the top of a product of two `P`, the Harish-Chandra series takes over,
        and both weights may contain symbols; see :ref:`the manual on coefficients near the top
        <near-the-top>`. In other bases the whole product is computed.

        EXAMPLES::

            sage: from sage_alcove import MacdonaldPolynomials
            sage: M = MacdonaldPolynomials("A2"); E, P = M.E(), M.P()
            sage: P.structure_constant((1,0), (1,0), (0,1)).factor()
            (t + 1) * (q - 1) * (q*t - 1)^-1
            sage: E.structure_constant((1,-1), (0,1), (1,0), P) == (E[1,-1] * P[0,1])[1,0]
            True
            sage: M.chi().structure_constant((1,1), (1,1), (1,1))
            2
        """
        other = self if basis is None else basis
        if isinstance(basis, str) and basis in self.polynomial_ring.basis_names:
            other = getattr(self.polynomial_ring, basis)()
        if not self.is_sibling(other) or not self.holds(other):
            raise ValueError(
                f'the second factor lies in the basis "E" or "P", or in another of the same ring '
                f"with no less symmetry than {self.letter}, not {basis!r}"
            )
        if has_symbols(mu) or has_symbols(lam):
            from ..symbolic.near_top import structure_constant

            is_p = self is other is self.polynomial_ring.P()
            c = structure_constant(self, mu, lam, nu) if is_p else None
            return self(self[mu] * other[lam])[nu] if c is None else c
        return self.constant(
            self.read_index(mu), other, other.read_index(lam), self.read_weight(nu)
        )

    @internal
    def constant(self, mu: Index, other: Basis, lam: Index, nu: Index) -> Scalar:
        """Return a structure constant, for checked indices."""
        lattice, params = self.lattice, self.params
        top = plus(*map(lattice.dominant, (mu, lam)))
        if definitions.is_fixed(self) or self.is_regular_up_to(top) and other.is_regular_up_to(top):
            return self.product(self[mu], other[lam])[nu]
        table, ring = params.generic.table, self.polynomial_ring.at_parameters(params.generic)
        target, scale = self.monomial_basis().counterpart_in(ring), params.datum.ring.one
        product = target.one()
        for basis, index in ((self, mu), (other, lam)):
            scale *= (own := basis.generic_scale(index))  # it may hold a square root
            column = definitions.checked_column(basis, table, index)
            monic = {eta: rational(c) / own for eta, c in column.items()}
            product *= target(basis.monomial_basis().counterpart_in(ring).from_values(dict(monic)))
        found = self._peeled(table, target.scalars.values(product.held_terms()))
        return params.element(scale * rational(found.get(nu, table.domain.zero)))
