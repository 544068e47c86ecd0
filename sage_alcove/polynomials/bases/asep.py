"""The basis of the ASEP polynomials."""

from __future__ import annotations

from ...arithmetic.vectors import Vector
from ...internal import internal
from ...kernel.families import asep
from ...kernel.geometry import Weight
from ...kernel.paper.packed import Packed
from ...kernel.step_table import StepTable
from .. import poles
from ..basis import Basis
from ..element import Polynomial
from .graded import NearEigenbasis


class ExclusionPolynomials(NearEigenbasis):
    """The basis of the ASEP polynomials, which ``M.ASEP()`` describes."""

    letter, latex_letter, symmetric = "ASEP", "F_", False
    hecke_module, precedence = asep.OnCosets, 0

    @internal
    def expand(self, table: StepTable, f: Vector) -> Vector:
        return asep.asep_to_x(table, f)

    @internal
    def packed(self, weight: Weight) -> Packed | None:
        return f if isinstance(f := asep.polynomial(self.params.table, weight), Packed) else None

    @internal
    def intermediate_for(self, target: Basis, f: Polynomial) -> Polynomial:
        E = self.eigenbasis()
        return E.expanded_product(asep.asep_to_e, f) if target.working_basis() is E else f

    @internal
    def convert_without_monomials(self, f: Polynomial) -> Polynomial:
        if f.parent() is not self.polynomial_ring.P():
            return self.expanded_product(asep.e_to_asep, self.eigenbasis().converted(f))
        terms = {mu: x for index, x in f.held_terms().items() for mu in self.lattice.orbit(index)}
        return poles.true_expansion(f.of(self, terms), f.held_terms(), poles.product_of(f))
