"""Bases whose elements are homogeneous, so that the kernel can expand them weight by weight."""

from __future__ import annotations

from collections.abc import Collection
from functools import partial

from ...arithmetic.vectors import Vector
from ...internal import internal
from ...kernel.step_table import StepTable
from ...roots.indices import Index
from ...sage_types import Scalar
from ..basis import Basis
from ..element import Polynomial
from ..products import Route


class Graded(Basis):
    """A monic basis that ``expand`` defines on the kernel's weights, whatever the degree is."""

    is_monic = is_graded = True

    @internal
    def expand(self, table: StepTable, f: Vector) -> Vector:
        """Return a combination of basis elements in the monomial basis, keyed by weights."""
        raise NotImplementedError

    @internal
    def column(self, table: StepTable, index: Index) -> Vector:
        weight, degree = self.lattice.split(index)
        terms = self.expand(table, {weight: table.domain.one})
        return {self.lattice.join(nu, degree): c for nu, c in terms.items()}

    @internal
    def to_monomials(self, f: Polynomial) -> Polynomial:
        compute = partial(self.params.runner.compute, regular=True)
        return self.monomial_basis().from_values(self.kernel_values(compute, self.expand, f))


class NearEigenbasis(Graded):
    """A basis in which each element is a combination of the `E`, or the `P`, of one orbit."""

    @internal
    def working_basis(self) -> Basis:
        return self.eigenbasis()

    @internal
    def nonsymmetric(self) -> Basis:
        return self.polynomial_ring.E() if self.symmetric else self

    @internal
    def is_regular_up_to(self, top: Index) -> bool:
        regular = self.params.resonances.none_below([self.lattice.split(top)[0]])
        return regular and not self.may_degenerate()

    @internal
    def have_values(self, indices: Collection[Index]) -> bool:
        if self.params.is_injective:
            return True
        weights = [self.lattice.split(index)[0] for index in indices]
        return self.params.resonances.spare(weights, self.symmetric)

    @internal
    def principal_specialization(self, f: Polynomial) -> Scalar:
        return self.eigenbasis().converted(f).principal_specialization()

    @internal
    def routes(self, f: Polynomial, g: Polynomial) -> list[Route]:
        return [route.then(self.converted) for route in self.eigenbasis().routes(f, g)]
