"""What the parents share whose elements all lie in their bases."""

from __future__ import annotations

from sage.structure.parent import Parent
from sage.structure.unique_representation import UniqueRepresentation

from ..coefficients.operands import partial_map
from ..coefficients.scalars import is_infinite
from ..internal import HidesInternals, internal
from ..roots.lattices import Lattice
from ..roots.parameters import Parameters, each_parameter
from ..roots.spectra import coweights_of, root_order
from ..sage_types import Input, SageElement, SageParent, Scalar
from .element import Polynomial
from .module import KnownDomain


class WithBases(HidesInternals, KnownDomain, UniqueRepresentation, Parent):
    """A parent whose elements all lie in its bases. The first of them reads what comes in."""

    def __call__(self, x: Input = 0) -> Polynomial:
        return self.a_realization()(x)

    def _coerce_map_from_base_ring(self) -> None:
        """Sage would compose this map with every coercion that the field claims."""

    def _coerce_map_from_(self, other: SageParent) -> SageElement | None:
        basis = self.a_realization()
        return partial_map(other, self, basis) if basis.has_coerce_map_from(other) else None


class WithParameters(WithBases):
    """Such a parent with a lattice and parameters: a whole ring, or that of a Levi subgroup."""

    lattice: Lattice
    params: Parameters

    @internal
    def shown(self, value: Scalar) -> Scalar:
        """Return one of the parameters, which may be infinite, as users get it."""
        return value if is_infinite(value) else self.params.scalar(value)

    def weight_lattice(self) -> SageParent:
        """
        Return the realization of the weight lattice in which the keys of all bases lie.

        EXAMPLES::

            sage: from sage_alcove import MacdonaldPolynomials
            sage: MacdonaldPolynomials("G2").weight_lattice()
            Weight lattice of the Root system of type ['G', 2]
        """
        return self.lattice.realization()

    def parameters(self) -> dict[str, Scalar]:
        """
        Return the parameters, as the keyword arguments that make this parent.

        EXAMPLES::

            sage: from sage_alcove import MacdonaldPolynomials
            sage: MacdonaldPolynomials("A2", q=0).parameters()
            {'q': 0, 't': t}
        """
        found, radical, lattice = self.params.keywords(), self.params.powers.radical, self.lattice
        if (
            radical
            and "a" not in found
            and radical.order == root_order(lattice, coweights_of(lattice))
        ):
            found = {"q_root": radical.value} | {k: x for k, x in found.items() if k != "q"}
        found = each_parameter(self.shown, found)
        return found | ({"factored": True} if self.params.scalars.is_factored else {})

    def q(self) -> Scalar:
        """
        Return the parameter `q`.

        EXAMPLES::

            sage: from sage_alcove import MacdonaldPolynomials
            sage: MacdonaldPolynomials("A2").q()
            q
        """
        return self.shown(self.params.values[0])

    def t(self, length: Input = None) -> Scalar:
        """
        Return the parameter `t`, or that of a root length or of a node.

        INPUT:

        - ``length`` -- ``"short"``, ``"long"``, or a node `i` from 0 to the rank, whose operator
          ``demazure_lusztig(i)`` has the eigenvalues `t_i` and `-1`. It may be left out unless the
          two lengths have different parameters.

        EXAMPLES::

            sage: from sage_alcove import KoornwinderPolynomials, MacdonaldPolynomials
            sage: M = MacdonaldPolynomials("B2", t={"short": 2, "long": 3})
            sage: M.t("long"), [M.t(i) for i in range(3)]
            (3, [3, 3, 2])
            sage: KoornwinderPolynomials(2).t(2)
            -a*b
        """
        return self.shown(self.params.hecke_parameter(length))
