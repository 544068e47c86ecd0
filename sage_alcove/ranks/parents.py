"""The ring of the symmetric polynomials of a classical type in all ranks."""

from __future__ import annotations

from collections.abc import Mapping
from types import MethodType

from sage.categories.algebras import Algebras
from sage.structure.parent import Parent

from .. import storage
from ..coefficients.forms import Form
from ..coefficients.json_fields import freeze, thaw
from ..internal import internal
from ..polynomials.parents import KoornwinderPolynomials, ring_for
from ..polynomials.realizations import WithParameters
from ..polynomials.specialization import specialization
from ..roots.affine_types import KOORNWINDER
from ..roots.parameters import Parameters, read_parameters
from ..sage_types import Data, Input, SageElement, SageParent, Scalar
from .basis import LETTERS, RankBasis
from .rules import Rules
from .types import RankType, read_type


class RankPolynomials(WithParameters):
    r"""
    The symmetric Macdonald or Koornwinder polynomials of a classical type, in all ranks at once.

    ``MacdonaldPolynomials`` and ``KoornwinderPolynomials`` return this ring if the rank is a symbol
    `n`. Its coefficients are rational in the parameters, in `n`, and in `t^n`, for which the
    generator ``t_n`` stands. They are always factored. See :doc:`the manual on all ranks </ranks>`.

    The methods that give the parameters are those of an ordinary ring.

    EXAMPLES::

        sage: from sage_alcove import MacdonaldPolynomials
        sage: n = var("n"); M = MacdonaldPolynomials(["D", n]); M
        Macdonald polynomials of type ['D', n]
        sage: M.base_ring()
        Field of factored rational functions in q, t, n, t^n
        sage: (M.P()[1]^2)[[]]
        (1 - q)*(1 + t^(n-1))*(1 - q*t^(n-2))*(1 - t^n)/((1 - t)*(1 - q*t^(n-1))*(1 - q*t^(2*n-3)))
    """

    _shorthands = basis_names = (*LETTERS,)

    def __init__(self, kind: RankType, params: Parameters) -> None:
        self.kind, self.params, self.rules = kind, params, Rules(kind, params)
        self.lattice = kind.lattice()  # any rank tells which parameter belongs to which root
        category = Algebras(self.rules.field).Commutative().WithRealizations()
        Parent.__init__(self, base=self.rules.field, category=category)

    def __reduce__(self) -> storage.Reduction:
        params = self.params
        data = freeze(params.field, params.values, params.v, params.jack)
        return storage.reduce("all ranks", self.kind.data(), params.scalars.is_factored, *data)

    def _repr_(self) -> str:
        text = f"Macdonald polynomials of type {self.kind}"
        if self.kind.family == KOORNWINDER:
            text = f"Koornwinder polynomials of rank {self.kind.rank.show(space=' ')}"
        text += f" with {self.params}" * (not self.params.is_default())
        return text + ", factored" * self.params.scalars.is_factored

    def _an_element_(self) -> SageElement:
        return self.m().an_element()

    def __getattr__(self, name: str) -> Input:
        if name in ("a", "b", "c", "d") and self.kind.family == KOORNWINDER:
            return MethodType(getattr(KoornwinderPolynomials, name), self)
        try:
            return Parent.__getattr__(self, name)
        except AttributeError:
            if name.startswith("_") or not hasattr(KoornwinderPolynomials, name):
                raise
        raise AttributeError(f"{name} needs an integer for the rank; a symbol has P, m and chi")

    @internal
    def weight_lattice(self) -> SageParent:
        """Refuse."""
        raise ValueError("a symbolic rank has no weight lattice; its indices are partitions")

    @internal
    def shown(self, value: Scalar) -> Scalar:
        return self.rules.field.read(value)

    def P(self) -> RankBasis:
        """
        Return the basis of the monic symmetric polynomials.

        EXAMPLES::

            sage: from sage_alcove import MacdonaldPolynomials
            sage: MacdonaldPolynomials(["C", var("n")], t=0).P()[1]^2
            P[2] + (1 - q)*P[1,1] + (1 - q)*P[[]]
        """
        return RankBasis(self, "P")

    def m(self) -> RankBasis:
        """
        Return the basis of the orbit sums.

        EXAMPLES::

            sage: from sage_alcove import MacdonaldPolynomials
            sage: MacdonaldPolynomials(["C", var("n")]).m()[1]^2
            m[2] + 2*m[1,1] + 2*n*m[[]]
        """
        return RankBasis(self, "m")

    def chi(self) -> RankBasis:
        """
        Return the basis of the Weyl characters, which for Koornwinder are the symplectic ones.

        EXAMPLES::

            sage: from sage_alcove import MacdonaldPolynomials
            sage: MacdonaldPolynomials(["C", var("n")]).chi()[1]^2
            chi[2] + chi[1,1] + chi[[]]
        """
        return RankBasis(self, "chi")

    @internal
    def a_realization(self) -> RankBasis:
        """Return the basis of orbit sums."""
        return self.m()

    @internal
    def at_rank(self, rank: Form) -> SageParent:
        """Return the ring in another rank, which is an ordinary one for an integer."""
        if rank.terms:
            return RankPolynomials(self.kind._replace(rank=rank), self.params)
        old, lattice = self.params, self.kind.lattice(rank.constant)
        params = Parameters(lattice.kind, old.field, old.values, old.v, old.jack)
        return ring_for(lattice, params.with_factors(old.scalars.is_factored))

    @internal
    def at_parameters(self, params: Parameters) -> RankPolynomials:
        """Return the ring of the same type with other parameters."""
        return RankPolynomials(self.kind, params)

    def specialize(self, **values: Input) -> RankPolynomials:
        """
        Return the ring with some parameters specialized, as ``f.specialize`` does.

        EXAMPLES::

            sage: from sage_alcove import MacdonaldPolynomials
            sage: MacdonaldPolynomials(["B", var("n")]).specialize(t=0)
            Macdonald polynomials of type ['B', n] with q = q, t = 0
        """
        return self.at_parameters(specialization(self.params, values).target)

    def factored(self) -> RankPolynomials:
        """
        Return the same ring, such that substituting a rank leads to a parent with
        ``factored=True``.

        EXAMPLES::

            sage: from sage_alcove import MacdonaldPolynomials
            sage: MacdonaldPolynomials(["B", var("n")]).factored().P()[1].subs(n=2).parent()
            Macdonald polynomials of type ['B', 2], factored in the P basis
        """
        return self.at_parameters(self.params.with_factors(True))


def ring_in_all_ranks(
    description: Input, factored: bool, given: Mapping[str, Input]
) -> RankPolynomials:
    """Return the ring for a user's type with a symbol, and the other keywords of the parent."""
    kind, given = read_type(description), dict(given)
    lattice, root = given.pop("lattice", "weight"), given.pop("q_root", None)
    if lattice not in ("weight", "GL")[: 1 + (kind.letter == "A")] or root is not None:
        raise ValueError(
            "in a symbolic rank the indices are partitions; leave out lattice= and q_root="
        )
    sample = kind.lattice().kind
    try:
        params = read_parameters(sample, **given)
    except (TypeError, ValueError) as error:
        raise type(error)(str(error).replace(repr(sample), str(kind))) from None
    return RankPolynomials(kind, params.with_factors(factored))


@storage.reader("all ranks")
def _stored(data: Data, factored: bool, *values: Data) -> RankPolynomials:
    kind = RankType(data[0], data[1], Form(*data[2]))
    params = Parameters(kind.lattice().kind, *thaw(*values))
    return RankPolynomials(kind, params.with_factors(factored))
