r"""
The bases of a root system with several components: a reducible type, or a Levi subgroup.

A weight consists of its coordinates on each component, and of a central part that the roots do not
see. A basis element is the monomial of the central part times one element for each component, which
lies in an ordinary ring of that irreducible type. So all work is done in those rings.
"""

from __future__ import annotations

from collections.abc import Callable, Collection, Iterable
from functools import cache, cached_property
from math import prod
from typing import TYPE_CHECKING, NamedTuple

from sage.combinat.composition import Composition
from sage.combinat.partition import Partition

from ... import storage
from ...arithmetic.limits.memory import guarded
from ...arithmetic.progress import progress
from ...arithmetic.vectors import Vector, accumulate, plus
from ...coefficients.boundary import Held
from ...internal import internal
from ...kernel.geometry import Nodes, Weight
from ...kernel.levi import Component, components
from ...roots.component_parameters import inherited
from ...roots.indices import Index, show_index
from ...roots.lattices import read_lattice
from ...roots.reducible import NeedsIrreducible
from ...sage_types import Input, SageElement, SageParent, SageWeight, Scalar
from .. import conversions, poles
from ..basis import Basis
from ..branching import by_strips
from ..element import Polynomial
from ..keys import Keys
from ..products import Route, single
from .monomials import regrouped

if TYPE_CHECKING:
    from ..parents import MacdonaldPolynomials


class Factor(NamedTuple):
    """One component, with the basis of its own ring."""

    part: Component
    basis: SageParent

    def index(self, weight: Weight) -> Index:  # type: ignore[override]
        """Return the index in the component's ring, for a weight of the whole type."""
        return self.basis.lattice.join(self.part.restricted(weight))

    def shifts(self, top: Weight, f: Polynomial) -> Held:
        """Return the terms of a polynomial of the component, by their distance from a weight."""
        start, split = self.part.restricted(top), self.basis.lattice.split
        return {self.part.shift(start, split(nu)[0]): c for nu, c in f.held_terms().items()}


class ComponentBasis(Basis):
    r"""
    A basis of a reducible type, or of a Levi subgroup.

    Each element is a product of one element of the same name for each irreducible component.

    EXAMPLES::

        sage: from sage_alcove import MacdonaldPolynomials
        sage: P = MacdonaldPolynomials("A1xA1", factored=True).P()
        sage: P[1,1] * P[1,0]
        P[2,1] + (1 - q)*(1 + t)/(1 - q*t)*P[0,1]
    """

    is_monic = is_graded = settles_poles = True
    letter, latex_letter, symmetric = "", "", False

    def __init__(self, subgroup: SageParent, letter: str) -> None:
        ring: SageParent = getattr(subgroup, "polynomial_ring", subgroup)
        self._subgroup, self._is_levi, self.letter = subgroup, ring is not subgroup, letter
        self._roots = subgroup.nodes() if self._is_levi else ring.lattice.geometry.finite_nodes
        self._nodes = () if letter in "XE" else self._roots
        self.symmetric, self.has_parameters = bool(self._nodes) > self._is_levi, letter in "PE"
        self.precedence = 0 if self.has_parameters else 1 + (letter == "chi")
        self.latex_letter = {"X": "X^", "chi": r"\chi_"}.get(letter, f"{letter}_")
        Basis.__init__(self, ring)

    def __reduce__(self) -> storage.Reduction:
        return storage.reduce("part", self._subgroup, self.letter)

    def _repr_(self) -> str:
        return f"{self._subgroup} in the {self.letter} basis"

    def _latex_term(self, key: SageWeight) -> str:
        nodes = rf"^{{\{{{show_index(self._roots)}\}}}}"
        return Basis._latex_term(self, key) + nodes * self._is_levi

    @cached_property
    def _factors_of_type(self) -> list[Factor]:
        ring, found = self.polynomial_ring, []
        for part in components(self.lattice.geometry, self._roots):
            params = inherited(self.params, part.nodes)
            own = ring.on_lattice(read_lattice(params.kind), params)
            found.append(Factor(part, getattr(own, self.letter)()))
        return found

    # Indices and relatives

    @property
    @internal
    def invariant_nodes(self) -> Nodes:
        return self._nodes

    @internal
    def counterpart_in(self, ring: MacdonaldPolynomials, image: Input = None) -> Basis:
        return getattr(ring.levi(self._roots) if self._is_levi else ring, self.letter)()

    @internal
    def owner(self) -> SageParent:
        return self._subgroup if self._is_levi and self.letter != "E" else Basis.owner(self)

    @internal
    def index_set(self) -> SageParent:
        return Keys(self.lattice, self._nodes) if self._is_levi else Basis.index_set(self)

    @internal
    def read_weight(self, index: Input) -> Index:
        return self.lattice.read(index, self._nodes if self._is_levi else self.symmetric)

    @internal
    def read_place(self, index: Input, beside: Collection[Index]) -> Index:
        """A partition with too few parts may be meant for a smaller group of the same family."""
        lattice, nodes, kind = self.lattice, self._nodes, self.lattice.kind
        size = kind.rank + (letter_a := kind.classical.type() == "A")
        short = isinstance(index, (Partition, Composition)) and len(index) < size
        if not short or len(nodes) == kind.rank or not beside:
            return self.read_weight(index)
        if lattice.is_gl:
            degrees = {*map(sum, beside)}
            if len(degrees) == 1 and (len(index) == kind.rank or nodes == (*range(1, kind.rank),)):
                parts = [*index, *[0] * (kind.rank - len(index))]
                return self.read_weight([*parts, degrees.pop() - sum(index)])
            is_clear = degrees == {sum(index)}
        elif letter_a:
            is_clear = any(not (sum(lattice.parts(mu)) - sum(index)) % size for mu in beside)
        else:
            is_clear = not nodes or nodes != (*range(2, size + 1),)
        if not is_clear:
            raise ValueError(
                f"the partition {index} has fewer than {size} parts, and nothing here determines "
                f"the others; give a tuple of all {lattice.size} coordinates of the weight"
            )
        return self.read_weight(index)

    @internal
    def monomial_basis(self) -> Basis:
        return self.polynomial_ring.X() if self.letter in "XE" else self._subgroup.m()

    @internal
    def nonsymmetric(self) -> Basis:
        return self.polynomial_ring.X() if self._is_levi else Basis.nonsymmetric(self)

    # Conversions

    @internal
    def column(self, table: Input, index: Index) -> Vector:
        if not self._is_levi:
            raise NeedsIrreducible(self.lattice.kind)
        generic = self.counterpart_in(self.polynomial_ring.at_parameters(self.params.generic))
        terms = generic.scalars.values(poles.monomials(generic[index]).held_terms())
        return {nu: table.domain.lift(c) for nu, c in terms.items()}

    @guarded
    def _changed(self, terms: Held, change: Callable[[Basis, Held], Polynomial]) -> Held:
        """Apply a map to the terms that differ on one component only, for each in turn."""
        lattice = self.lattice
        for factor in self._factors_of_type:
            geometry, fibres = factor.part.geometry, dict[tuple[Weight, int], Held]()
            heights = dict[tuple[Weight, int], int]()
            for index, c in terms.items():
                weight, degree = lattice.split(index)
                own = factor.part.restricted(weight)
                base = plus(
                    weight, factor.part.shift(own, geometry.fundamental(geometry.sheet(own)))
                )
                fibres.setdefault((base, degree), {})[factor.index(weight)] = c
                heights[base, degree] = max(heights.get((base, degree), 0), geometry.height(own))
            terms = {}
            # The highest part comes first, as the lower ones reuse its work.
            for base, degree in progress(
                sorted(fibres, key=lambda x: -heights[x]), "central parts"
            ):
                image = change(factor.basis, fibres[base, degree])
                for shift, c in factor.shifts(base, image).items():
                    terms[lattice.join(plus(base, shift), degree)] = c
        return terms

    @internal
    def to_monomials(self, f: Polynomial) -> Polynomial:
        if self is (target := self.monomial_basis()):
            return f
        return f.of(target, self._changed(f.held_terms(), lambda B, x: poles.monomials(f.of(B, x))))

    @internal
    def from_monomials(self, g: Polynomial) -> Polynomial:
        if self is self.monomial_basis():
            return regrouped(g, self)
        return g.of(
            self, self._changed(g.held_terms(), lambda B, x: B(g.of(B.monomial_basis(), x)))
        )

    @internal
    def convert_without_monomials(self, f: Polynomial) -> Polynomial | None:
        if f.parent() is not getattr(self.polynomial_ring, self.letter)():
            return None
        if len(self._roots) == self.lattice.kind.rank:
            return f.of(self, dict(f.held_terms()))
        return by_strips(f, self) if self.letter == "P" else None

    @internal
    def to_weyl_character(self, f: Polynomial, ring: Input) -> SageElement:
        is_whole = (
            f.is_symmetric() if ring is None else conversions.has_type(ring, self.lattice.kind)
        )
        if self._is_levi and (is_whole or not self._roots):
            return Basis.to_weyl_character(self, f, ring)
        chi = self._subgroup.chi()
        terms = chi.scalars.fractions(chi(f).held_terms())
        return conversions.to_subgroup(self.lattice, self._roots, self.params.field, terms, ring)

    # Special parameters

    def _own_indices(self, factor: Factor, indices: Iterable[Index]) -> list[Index]:
        return [factor.index(self.lattice.split(index)[0]) for index in indices]

    @internal
    def is_regular_up_to(self, top: Index) -> bool:
        """In a Levi subgroup, ``top`` may bound a whole orbit of the larger group."""
        if self._is_levi and self.has_parameters:
            return self.params.is_injective
        return all(
            x.basis.is_regular_up_to(*self._own_indices(x, [top])) for x in self._factors_of_type
        )

    @internal
    def have_values(self, indices: Collection[Index]) -> bool:
        return all(
            x.basis.have_values({*self._own_indices(x, indices)}) for x in self._factors_of_type
        )

    # Products

    @guarded
    @internal
    def plain_product(self, f: Polynomial, g: Polynomial) -> Polynomial:
        """Multiply two polynomials of this basis."""
        lattice, scalars, total = self.lattice, self.scalars, Vector()
        product = cache(lambda basis, mu, lam: basis[mu] * basis[lam])
        right = scalars.values(g.held_terms())
        for mu, a in progress(scalars.values(f.held_terms()).items(), "terms"):
            for lam, b in right.items():
                top, degree = lattice.split(plus(mu, lam))
                terms = {top: a * b}
                for x in self._factors_of_type if self.letter != "X" else ():
                    own = product(x.basis, *self._own_indices(x, (mu, lam)))
                    shifts = scalars.values(x.shifts(top, own)).items()
                    terms = {plus(nu, eta): c * d for nu, c in terms.items() for eta, d in shifts}
                for nu, c in terms.items():
                    accumulate(total, lattice.join(nu, degree), c)
        return self.from_values(total)

    @internal
    def routes(self, f: Polynomial, g: Polynomial) -> list[Route]:
        route = single("components", lambda: self.plain_product(*map(self.converted, (f, g))))
        return [] if self is self.monomial_basis() else [route]

    # Scalars

    def _product_of(self, call: Callable[..., Scalar], *indices: Index) -> Scalar:
        """Multiply one scalar for each component."""
        found = (call(x, *self._own_indices(x, indices)) for x in self._factors_of_type)
        return prod(found, start=self.base_ring().one())

    def _has_same_centre(self, top: Index, index: Index) -> bool:
        (weight, degree), other = self.lattice.split(top), self.lattice.split(index)
        for part, _ in self._factors_of_type:
            weight = plus(weight, part.shift(part.restricted(weight), part.restricted(other[0])))
        return (weight, degree) == other

    def _require(self, letters: str, name: str) -> None:
        if self.letter not in letters:
            raise ValueError(
                f"{name} belongs to the bas{'ei'[len(letters) < 2]}s {', '.join(letters)}"
            )

    @internal
    def constant(self, mu: Index, other: Basis, lam: Index, nu: Index) -> Scalar:
        if not isinstance(other, ComponentBasis) or other._roots != self._roots:
            return Basis.constant(self, mu, other, lam, nu)
        if not self._has_same_centre(plus(mu, lam), nu):
            return self.base_ring().zero()
        return self._product_of(
            lambda x, *own: x.basis.structure_constant(*own, other.letter), mu, lam, nu
        )

    @internal
    def principal_specialization(self, f: Polynomial) -> Scalar:
        if self._is_levi:
            return Basis.principal_specialization(self, f)
        values = (
            c * self._product_of(lambda x, mu: x.basis[mu].principal_specialization(), index)
            for index, c in f.dict().items()
        )
        return sum(values, self.base_ring().zero())

    def norm(self, mu: Input) -> Scalar:
        """
        Return the norm of an `E` or a `P`, for the scalar product of the components' roots.

        EXAMPLES::

            sage: from sage_alcove import MacdonaldPolynomials
            sage: MacdonaldPolynomials("G2", factored=True).levi([2]).P().norm((-1,1))
            (1 - q)*(1 + t)/(1 - q*t)
        """
        self._require("EP", "norm")
        return self._product_of(lambda x, own: x.basis.norm(own), self.read_index(mu))

    def eigenvalue(self, mu: Input, coweight: Input, normalized: bool = False) -> Scalar:
        """
        Return what the same method gives in an irreducible type. A Levi subgroup has none.

        EXAMPLES::

            sage: from sage_alcove import MacdonaldPolynomials
            sage: MacdonaldPolynomials("A1xA1").E().eigenvalue((1,0), (2,2))
            1/q
        """
        self._require("EP", "eigenvalue")
        if self._is_levi:
            raise ValueError("the Y of a Levi subgroup are not offered; make a ring of its type")
        indices = self.read_index(mu), self.lattice.read(coweight)
        own = ((x.basis, self._own_indices(x, indices)) for x in self._factors_of_type)
        found = [basis.eigenvalue(*pair, normalized) for basis, pair in own]
        return sum(found) if self.params.jack else prod(found)

    def weight_coefficient(self, lam: Input, mu: Input) -> Scalar:
        r"""
        Return the coefficient of `X^\mu` in `P_\lambda`.

        EXAMPLES::

            sage: from sage_alcove import MacdonaldPolynomials
            sage: MacdonaldPolynomials("A1xA1", factored=True).P().weight_coefficient((2,1), (0,-1))
            (1 - t)*(1 + q)/(1 - q*t)
        """
        return self.branching_coefficient(lam, mu, ())

    def branching_coefficient(self, lam: Input, nu: Input, nodes: Input) -> Scalar:
        r"""
        Return the coefficient in `P_\lambda` of the `P_\nu` of the Levi subgroup at ``nodes``.

        EXAMPLES::

            sage: from sage_alcove import MacdonaldPolynomials
            sage: MacdonaldPolynomials("A1xA2").P().branching_coefficient((1,1,0), (-1,1,0), [2])
            1
        """
        self._require("P", "this coefficient")
        target = self._subgroup.levi(nodes).P()
        lam = self.read_index(lam)
        if not self._has_same_centre(lam, nu := target.read_place(nu, [lam])):
            return self.base_ring().zero()

        def one(x: Factor, top: Index, index: Index) -> Scalar:
            own = [k for k, i in enumerate(x.part.nodes, 1) if i in target.invariant_nodes]
            return x.basis.branching_coefficient(top, index, own)

        return self._product_of(one, lam, nu)
