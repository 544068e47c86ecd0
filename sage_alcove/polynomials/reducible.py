"""The ring of a reducible type."""

from __future__ import annotations

from .. import storage
from ..coefficients.json_fields import freeze, thaw
from ..internal import internal
from ..roots.component_parameters import ProductParameters, all_components
from ..roots.lattices import stored_lattice
from ..roots.parameters import Parameters
from ..roots.reducible import NeedsIrreducible, type_of
from ..sage_types import Data, SageParent, Scalar
from .bases.components import ComponentBasis
from .element import Polynomial
from .evaluation import conjugation
from .parents import MacdonaldPolynomials, ring_for


class ReduciblePolynomials(MacdonaldPolynomials):
    """The tensor product of the rings of the components, with the bases X, E, P, m and chi."""

    params: ProductParameters
    basis_names = MacdonaldPolynomials._shorthands

    def __reduce__(self) -> storage.Reduction:
        groups = (x for part in self.params.parts for x in (part.values, part.v, part.jack))
        data = freeze(self.params.field, *groups)
        return storage.reduce(
            "reducible", self.lattice.data(), self.params.scalars.is_factored, *data
        )

    @internal
    def new_basis(self, kind: type) -> SageParent:
        if (letter := getattr(kind, "letter", "")) not in self.basis_names:
            raise NeedsIrreducible(self.lattice.kind)
        return ComponentBasis(self, letter)

    @internal
    def q(self) -> Scalar:
        """Return the `q` of all components."""
        if any(x.values[0] != self.params.values[0] for x in self.params.parts):
            raise ValueError("the components have different values of q; parameters() lists them")
        return MacdonaldPolynomials.q(self)

    @internal
    def scalar_product(self, f: Polynomial, g: Polynomial, symmetric: bool) -> Scalar:
        basis = self.P() if symmetric else self.E()
        conjugate = (lambda c: c) if symmetric else conjugation(self.params)
        f, g = basis(f), basis(g)
        terms = (c * conjugate(g[mu]) * basis.norm(mu) for mu, c in f.dict().items() if mu in g)
        return sum(terms, self.base_ring().zero())


@storage.reader("reducible")
def _stored(weights: Data, factored: bool, *data: Data) -> MacdonaldPolynomials:
    lattice, (field, *groups) = stored_lattice(weights), thaw(*data)
    parts = [
        Parameters(type_of(x.geometry), field, *groups[3 * k : 3 * k + 3])
        for k, x in enumerate(all_components(lattice.kind))
    ]
    return ring_for(lattice, ProductParameters(lattice.kind, parts).with_factors(factored))
