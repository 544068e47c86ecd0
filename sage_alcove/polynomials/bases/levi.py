"""The bases of the polynomials that a parabolic subgroup fixes: those of a Levi subgroup."""

from __future__ import annotations

from collections.abc import Collection
from functools import partial
from typing import TYPE_CHECKING

from sage.combinat.composition import Composition
from sage.combinat.partition import Partition

from ... import storage
from ...arithmetic.vectors import Vector
from ...internal import internal
from ...kernel import branching
from ...kernel.geometry import Nodes
from ...kernel.linear import bilinear, inverted, linear
from ...kernel.methods import changes, choice
from ...kernel.methods.characters import Characters
from ...kernel.orbit_products import m_times_m
from ...kernel.packing import depth
from ...kernel.step_table import StepTable
from ...roots.indices import Index
from ...sage_types import Input, SageParent, Scalar
from ..basis import Basis
from ..element import Polynomial
from ..keys import Keys
from ..products import Route, single
from .graded import Graded
from .monomials import regrouped

if TYPE_CHECKING:
    from ..levi import Levi
    from ..parents import MacdonaldPolynomials


class _LeviBasis(Graded):
    """Its elements are products over the components, which the three static methods describe."""

    symmetric = False

    def __init__(self, levi: Levi) -> None:
        self._levi, self._nodes = levi, levi.nodes()
        Graded.__init__(self, levi.polynomial_ring)

    def __reduce__(self) -> storage.Reduction:
        return storage.reduce("part", self._levi, self.letter)

    def _repr_(self) -> str:
        return f"{self._levi} in the {self.letter} basis"

    @staticmethod
    def _expand(table: StepTable, f: Vector) -> Vector:
        return f

    @staticmethod
    def _collect(table: StepTable, f: Vector) -> Vector:
        return f

    @staticmethod
    def _multiply(table: StepTable, f: Vector, g: Vector) -> Vector:
        return m_times_m(table, f, g)

    @property
    @internal
    def invariant_nodes(self) -> Nodes:
        return self._nodes

    @internal
    def over(self, ring: MacdonaldPolynomials, image: Input = None) -> Basis:
        return type(self).__bases__[0](ring.levi(self._nodes))

    @internal
    def owner(self) -> SageParent:
        return self._levi

    @internal
    def index_set(self) -> SageParent:
        return Keys(self.lattice, self._nodes)

    @internal
    def read_weight(self, index: Input) -> Index:
        return self.lattice.read(index, self._nodes)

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
        return self._levi.m()

    @internal
    def nonsymmetric(self) -> Basis:
        return self.polynomial_ring.X()

    @internal
    def expand(self, table: StepTable, f: Vector) -> Vector:
        return branching.in_components(self._nodes, self._expand, table, f)

    @internal
    def from_monomials(self, g: Polynomial) -> Polynomial:
        return self.expanded_product(
            partial(branching.in_components, self._nodes, self._collect), g
        )

    @internal
    def plain_product(self, f: Polynomial, g: Polynomial) -> Polynomial:
        return self.expanded_product(partial(branching.product, self._nodes, self._multiply), f, g)

    @internal
    def routes(self, f: Polynomial, g: Polynomial) -> list[Route]:
        return [single("components", lambda: self.plain_product(*map(self.converted, (f, g))))]


class LeviOrbitSums(_LeviBasis):
    """The sums over the orbits of the parabolic subgroup."""

    letter, latex_letter = "m", "m_"
    has_parameters, precedence = False, 1

    @internal
    def expand(self, table: StepTable, f: Vector) -> Vector:
        return f

    @internal
    def to_monomials(self, f: Polynomial) -> Polynomial:
        return f

    @internal
    def from_monomials(self, g: Polynomial) -> Polynomial:
        return regrouped(g, self)

    @internal
    def routes(self, f: Polynomial, g: Polynomial) -> list[Route]:
        return []


class LeviCharacters(_LeviBasis):
    """The irreducible characters of the Levi subgroup."""

    letter, latex_letter = "chi", r"\chi_"
    has_parameters, precedence = False, 2

    @staticmethod
    def _expand(table: StepTable, f: Vector) -> Vector:
        return linear(table, f, partial(Characters(table.geometry).in_orbit_sums, table))

    @staticmethod
    def _collect(table: StepTable, f: Vector) -> Vector:
        return inverted(table, f, Characters(table.geometry).in_orbit_sums)

    @staticmethod
    def _multiply(table: StepTable, f: Vector, g: Vector) -> Vector:
        return bilinear(table, f, g, Characters(table.geometry).product)


class LeviPolynomials(_LeviBasis):
    """The symmetric Macdonald polynomials of the Levi subgroup."""

    letter, latex_letter, precedence = "P", "P_", 0

    @staticmethod
    def _expand(table: StepTable, f: Vector) -> Vector:
        return changes.p_to_m(table, f)

    @staticmethod
    def _collect(table: StepTable, f: Vector) -> Vector:
        return changes.m_to_p(table, f)

    @staticmethod
    def _multiply(table: StepTable, f: Vector, g: Vector) -> Vector:
        return choice.p_times_p(table, f, g)

    def _have_no_resonance(self, indices: Collection[Index]) -> bool:
        """The denominators are among those of the whole type, at a weight with larger levels."""
        if self.params.table.domain.injective:
            return True
        geometry = self.lattice.geometry
        most = depth(geometry, (self.lattice.split(index)[0] for index in indices))
        return self.params.resonances.none_below([(most + most % 2,) * geometry.rank])

    @internal
    def is_regular_up_to(self, top: Index) -> bool:
        return self._have_no_resonance([top])

    @internal
    def have_values(self, indices: Collection[Index]) -> bool:
        return self._have_no_resonance(indices) or Graded.have_values(self, indices)


def branching_coefficient(basis: Basis, lam: Index, target: Basis, nu: Index) -> Scalar:
    """Return one generic coefficient, evaluated. Only the weights above ``nu`` are split."""
    lattice, nodes = basis.lattice, target.invariant_nodes
    geometry, (weight, degree) = lattice.geometry, lattice.split(nu)
    scale, rows = geometry.inverse_cartan

    def is_above(eta: Index) -> bool:
        gaps = (sum(a * (x - y) for a, x, y in zip(row, eta, weight)) for row in rows)
        return all(c >= 0 and not c % scale if i in nodes else not c for i, c in enumerate(gaps, 1))

    def one_term(table: StepTable, f: Vector) -> Vector:
        sums = {
            eta: c
            for mu, c in changes.p_to_m(table, f).items()
            if geometry.is_below(geometry.sort(weight)[0], mu)
            for eta in branching.split_orbit(geometry, mu, geometry.finite_nodes, nodes)
            if is_above(eta)
        }
        found = branching.in_components(nodes, changes.m_to_p, table, sums)
        return {weight: found[weight]} if weight in found else {}

    if degree != lattice.split(lam)[1]:
        return basis.base_ring().zero()
    params = basis.params
    compute = (
        params.runner.compute if target.is_regular_up_to(lam) else params.runner.compute_generically
    )
    return target.from_values(basis.kernel_values(compute, one_term, basis[lam]))[nu]
