"""The basis of the ASEP polynomials."""

from __future__ import annotations

from ...arithmetic.vectors import Vector
from ...internal import internal
from ...kernel.families import asep
from ...kernel.step_table import StepTable
from .. import poles
from ..basis import Basis
from ..element import Polynomial


class ExclusionPolynomials(Basis):
    """The basis of the ASEP polynomials, which ``M.ASEP()`` describes."""

    letter, _latex_letter, module = "ASEP", "F_", asep.OnCosets
    has_parameters = is_neighbour = True

    @internal
    def expander(self, degree: int, table: StepTable, f: Vector) -> Vector:
        return asep.asep_to_x(table, f)

    @internal
    def to_plain(self, f: Polynomial) -> Polynomial:
        return self.home.E().expanded_product(asep.asep_to_e, f)

    @internal
    def towards(self, target: Basis, f: Polynomial) -> Polynomial:
        return self.to_plain(f) if target.letter in ("E", "tau") else self.in_free_basis(f)

    @internal
    def from_plain(self, f: Polynomial) -> Polynomial:
        if f.parent() is not self.home.P():
            return self.expanded_product(asep.e_to_asep, self.home.E().from_plain(f))
        terms = {mu: x for index, x in f.entries().items() for mu in self.lattice.orbit(index)}
        return poles.settled(f.of(self, terms), f.entries(), poles.product_of(f))
