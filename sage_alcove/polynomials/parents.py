"""The parents: the ring of Laurent polynomials with its Macdonald bases, and its invariants."""

from __future__ import annotations

from collections.abc import Iterable
from typing import TYPE_CHECKING, TypeVar

from sage.categories.algebras import Algebras
from sage.structure.parent import Parent
from sage.structure.unique_representation import UniqueRepresentation

from .. import storage
from ..coefficients.json_fields import freeze, thaw
from ..coefficients.scalars import read_flag, read_integer
from ..internal import internal
from ..roots.affine_types import KOORNWINDER, affine_type, has_symbolic_rank
from ..roots.lattices import Lattice, lattice_of, read_lattice, stored_lattice
from ..roots.parameters import Parameters, read_parameters
from ..roots.powers import Radical
from ..roots.reducible import reducible_type
from ..roots.spectra import coweights_of, root_order
from ..roots.weyl import read_node_set, weyl_group
from ..sage_types import Data, Input, SageElement, SageParent, SageType, Scalar
from . import conversions
from .bases import Monomials, Nonsymmetric, OrbitSums, Symmetric
from .bases.asep import ExclusionPolynomials
from .bases.characters import WeylCharacters
from .bases.interpolation import Interpolation, NonsymmetricInterpolation, SymmetricInterpolation
from .bases.scaled import DualBasis, IntegralForms, Intertwined
from .basis import Basis
from .element import Polynomial
from .evaluation import scalar_product
from .levi import Levi
from .realizations import WithBases, WithParameters
from .specialization import specialization

if TYPE_CHECKING:
    from ..tables.files import PathLike
    from ..tables.table import ProductTable
    from ..walks.formulas import WalkFormulas

_B = TypeVar("_B", bound=Basis)


class MacdonaldPolynomials(WithParameters):
    r"""
    The Laurent polynomials on a weight lattice, with the Macdonald polynomials as bases.

    The polynomial `E_\mu` is the eigenvector of the Cherednik operators with the leading monomial
    `X^\mu`, and `P_\lambda` is the monic symmetric combination of the `E_\mu` of one orbit; see
    :doc:`the manual on definitions </definitions>`.

    The monomials :meth:`X` and the nonsymmetric polynomials :meth:`E` span the ring. The
    symmetric polynomials :meth:`P`, the orbit sums :meth:`m` and the characters :meth:`chi` span
    its invariants. Further bases are :meth:`tau`, :meth:`Q`, :meth:`J`, :meth:`ASEP`,
    :meth:`E_star` and :meth:`P_star`.

    INPUT:

    - ``cartan_type`` -- a finite type, which stands for the untwisted affine one and may be
      reducible, or any affine type; ``"GL3"`` stands for ``"A2"`` with ``lattice="GL"``. The rank
      of a classical type may be a symbol, as in ``["D", n]``; see :doc:`the manual on all ranks
      </ranks>`.
    - ``q``, ``t`` -- elements of an exact ring, rational expressions in symbolic variables, or
      ``Infinity``; by default the generators of `\mathbb{Q}(q, t)`. Unequal parameters are
      ``t={"short": ts, "long": tl}``. In a reducible type, a list gives one value for each
      component.
    - ``v`` -- in place of ``t``, its square root
    - ``q_root`` -- in place of ``q``, the root of it that the eigenvalues of `Y` hold, as for
      :class:`~sage_alcove.DoubleAffineHeckeAlgebra`
    - ``lattice`` -- ``"weight"``, ``"root"``, ``"GL"``, or weights that generate a lattice
      together with the roots
    - ``jack`` -- in place of ``q`` and ``t``, the `k` of the limit `t = q^k`, `q \to 1`
    - ``factored`` -- whether the base ring is the field of factored rational functions, in place of
      Sage's field of fractions; see :doc:`the manual on factored coefficients </factored>`

    OUTPUT: a commutative algebra with one realization for each basis. Equal arguments give the same
    parent.

    ALGORITHM: Products follow Theorems 4.2 and 4.4 of the paper, with the walks merged, unless one
    of the other :ref:`methods <methods>` has a lower estimated cost.

    EXAMPLES::

        sage: from sage_alcove import MacdonaldPolynomials
        sage: M = MacdonaldPolynomials("A2"); M
        Macdonald polynomials of type ['A', 2]
        sage: X, E, P, m = M.X(), M.E(), M.P(), M.m()
        sage: (P[1,0] * P[1,0]).factored()
        P[2,0] + (1 - q)*(1 + t)/(1 - q*t)*P[0,1]
        sage: X(E[-1,1]).factored()
        X[-1,1] + (1 - t)/(1 - q*t^2)*X[1,0]
        sage: m(P[1,1]).factored()
        m[1,1] + (1 - t)*(2 + t + q + 2*q*t)/(1 - q*t^2)*m[0,0]

    Unequal parameters go by the length of the root::

        sage: q, ts, tl = QQ["q,ts,tl"].gens()
        sage: M = MacdonaldPolynomials("B2", q=q, t={"short": ts, "long": tl})
        sage: M.X()(M.E()[1,0]).factored()
        X[1,0] + q*tl*(1 - ts)/(1 - q*ts*tl^2)*X[0,0]

    At `q = 0` these are the Hall-Littlewood polynomials::

        sage: P = MacdonaldPolynomials("A2", q=0, lattice="GL").P()
        sage: P[2,1,0] * P[1,0,0]
        P[3,1,0] + (t + 1)*P[2,2,0] + (t + 1)*P[2,1,1]

    REFERENCES: [Yip2012]_, [Mac2003]_
    """

    _shorthands = ("X", "E", "P", "m", "chi")
    basis_names: tuple[str, ...] = (*_shorthands, "tau", "Q", "J", "ASEP", "E_star", "P_star")

    @staticmethod
    def __classcall_private__(
        cls: type,
        cartan_type: Input,
        q: Input = None,
        t: Input = None,
        *,
        v: Input = None,
        lattice: Input = "weight",
        jack: Input = None,
        q_root: Input = None,
        factored: bool = False,
    ) -> MacdonaldPolynomials:
        if has_symbolic_rank(cartan_type):
            given = {"q": q, "t": t, "v": v, "jack": jack, "q_root": q_root, "lattice": lattice}
            return _in_all_ranks(cartan_type, factored, given)
        kind = reducible_type(cartan_type)
        weights = read_lattice(kind, lattice) if kind else lattice_of(cartan_type, lattice)
        root = None if q_root is None else (root_order(weights, coweights_of(weights)), q_root)
        params = read_parameters(weights.kind, jack, v, root, q=q, t=t)
        return ring_for(weights, params.with_factors(read_flag(factored, "factored")))

    def __init__(self, lattice: Lattice, params: Parameters) -> None:
        self.lattice = lattice
        self.params = params
        category = Algebras(params.base).Commutative().WithRealizations()
        Parent.__init__(self, base=params.base, category=category)
        self._invariants = Invariants(self)

    def __reduce__(self) -> storage.Reduction:
        params, radical = self.params, self.params.powers.radical
        if params.scalars.is_factored:
            return storage.reduce(
                "part", self.at_parameters(params.with_factors(False)), "factored"
            )
        groups = params.values, params.v, params.jack
        if radical is None:
            return storage.reduce(
                "polynomials", self.lattice.data(), *freeze(params.field, *groups)
            )
        data = freeze(params.field, *groups, [radical.value])
        return storage.reduce("polynomials with a root", self.lattice.data(), radical.order, *data)

    def _name(self) -> str:
        return f"Macdonald polynomials of type {self.lattice.kind}"

    def _repr_(self) -> str:
        text = self._name()
        if self.lattice.plain() != "weight":
            text += f" on {self.lattice}"
        if not self.params.is_default():
            text += f" with {self.params}"
        return text + ", factored" * self.params.scalars.is_factored

    def _an_element_(self) -> Polynomial:
        return self.X().an_element()

    def a_realization(self) -> Basis:
        """
        Return the basis of monomials.

        EXAMPLES::

            sage: from sage_alcove import MacdonaldPolynomials
            sage: MacdonaldPolynomials("A1").a_realization()
            Macdonald polynomials of type ['A', 1] in the X basis
        """
        return self.X()

    def cartan_type(self) -> SageType:
        """
        Return the finite Cartan type, whose weights index the polynomials.

        EXAMPLES::

            sage: from sage_alcove import MacdonaldPolynomials
            sage: MacdonaldPolynomials(["D", 3, 2]).cartan_type()
            ['B', 2]
        """
        return self.lattice.kind.classical

    def affine_cartan_type(self) -> SageType:
        """
        Return the type that Sage's ``NonSymmetricMacdonaldPolynomials`` takes, if there is one.

        EXAMPLES::

            sage: from sage_alcove import MacdonaldPolynomials
            sage: MacdonaldPolynomials("G2").affine_cartan_type()
            ['G', 2, 1]
        """
        return self.lattice.kind.cartan_type

    def weyl_group(self) -> SageParent:
        """
        Return the finite Weyl group.

        EXAMPLES::

            sage: from sage_alcove import MacdonaldPolynomials
            sage: MacdonaldPolynomials("G2").weyl_group().cardinality()
            12
        """
        return weyl_group(self.lattice.kind)

    def invariants(self) -> Invariants:
        """
        Return the subring of the symmetric polynomials, whose bases are `P`, `m` and `\\chi`.

        EXAMPLES::

            sage: from sage_alcove import MacdonaldPolynomials
            sage: MacdonaldPolynomials("A2").invariants()
            Symmetric Macdonald polynomials of type ['A', 2]
        """
        return self._invariants

    def levi(self, nodes: Input) -> Levi:
        """
        Return the ring of the Levi subgroup whose roots the given finite nodes generate.

        The nodes may be disconnected, or none at all. See :doc:`the manual on branching
        </branching>`.

        EXAMPLES::

            sage: from sage_alcove import MacdonaldPolynomials
            sage: M = MacdonaldPolynomials("B2", q=0)
            sage: M.levi([1]).P()(M.P()[1,0])
            P[1,-2] + P[1,0] - (t^2 - 1)*P[0,0]
        """
        return Levi(self, read_node_set(nodes, 1, self.lattice.kind.rank))

    def X(self) -> Monomials:
        r"""
        Return the basis of the monomials `X^\mu`.

        EXAMPLES::

            sage: from sage_alcove import MacdonaldPolynomials
            sage: X = MacdonaldPolynomials("A2").X()
            sage: (X[1,0] + X[0,-1])^2
            X[0,-2] + X[2,0] + 2*X[1,-1]
        """
        return self.new_basis(Monomials)

    def E(self) -> Nonsymmetric:
        r"""
        Return the basis of the monic nonsymmetric Macdonald polynomials `E_\mu`.

        EXAMPLES::

            sage: from sage_alcove import MacdonaldPolynomials
            sage: E = MacdonaldPolynomials("A1").E()
            sage: (E[1] * E[-1]).factored()
            (1 - t)/(1 - q*t)*E[2] + (1 - q)*(1 - q*t^2)/(1 - q*t)^2*E[0]
        """
        return self.new_basis(Nonsymmetric)

    def P(self) -> Symmetric:
        r"""
        Return the basis of the monic symmetric Macdonald polynomials `P_\lambda`.

        EXAMPLES::

            sage: from sage_alcove import MacdonaldPolynomials
            sage: P = MacdonaldPolynomials("A1").P()
            sage: (P[1] * P[3]).factored()
            P[4] + (1 - q^3)*(1 - q^2*t^2)/((1 - q^2*t)*(1 - q^3*t))*P[2]
        """
        return self.new_basis(Symmetric)

    def m(self) -> OrbitSums:
        r"""
        Return the basis of the orbit sums `m_\lambda`.

        EXAMPLES::

            sage: from sage_alcove import MacdonaldPolynomials
            sage: m = MacdonaldPolynomials("A2").m()
            sage: m[1,0] * m[0,1]
            m[1,1] + 3*m[0,0]
        """
        return self.new_basis(OrbitSums)

    def chi(self) -> WeylCharacters:
        r"""
        Return the basis of the Weyl characters `\chi_\lambda` of the finite type.

        For Koornwinder polynomials they are the symplectic characters.

        EXAMPLES::

            sage: from sage_alcove import MacdonaldPolynomials
            sage: M = MacdonaldPolynomials("B2", q=0)
            sage: chi, P = M.chi(), M.P()
            sage: chi[0,1]^2
            chi[0,2] + chi[1,0] + chi[0,0]
            sage: chi(P[1,0]), P(chi[0,2])
            (chi[1,0] - t^2*chi[0,0], P[0,2] + t*P[1,0] + (t^3 + t)*P[0,0])
        """
        return self.new_basis(WeylCharacters)

    def tau(self) -> Basis:
        r"""
        Return the basis `\tau_{m_\mu}^\vee \cdot 1 = t_{v_\mu}^{1/2} E_\mu`, the paper's `E_\mu`.

        The parent needs ``v=``, unless `t` is the square of a rational number or function.

        EXAMPLES::

            sage: from sage_alcove import MacdonaldPolynomials
            sage: M = MacdonaldPolynomials("A2", v=QQ["v"].gen())
            sage: M.X()(M.tau()[1,0])
            v^2*X[1,0]
        """
        return self.new_basis(Intertwined)

    def Q(self) -> Basis:
        r"""
        Return the basis `Q_\lambda = P_\lambda / \langle P_\lambda, P_\lambda\rangle`, dual to `P`.

        The scalar product is the constant term, with `\langle 1, 1\rangle = 1`. In type A this is
        not the `Q` of Sage's symmetric functions, which is dual for another scalar product.

        EXAMPLES::

            sage: from sage_alcove import MacdonaldPolynomials
            sage: M = MacdonaldPolynomials("B2")
            sage: M.Q()[1,1].scalar(M.P()[1,1])
            1
        """
        return self.new_basis(DualBasis)

    def J(self) -> Basis:
        r"""
        Return the basis of the integral forms `J_\lambda = \prod_s (1 - q^{a(s)} t^{l(s)+1})
        P_\lambda`.

        This exists in type A only.

        EXAMPLES::

            sage: from sage_alcove import MacdonaldPolynomials
            sage: M = MacdonaldPolynomials("A1", lattice="GL")
            sage: M.m()(M.J()[2,0]).factored()
            (1 - t)*(1 - q*t)*m[2,0] + (1 - t)^2*(1 + q)*m[1,1]

        REFERENCES: [Mac1995]_, VI.8
        """
        return self.new_basis(IntegralForms)

    def ASEP(self) -> Basis:
        r"""
        Return the basis of the ASEP polynomials.

        The one at `\mu` is the combination of the `E_\nu`, for `\nu` in the orbit of `\mu`, in
        which `X^\mu` has the coefficient 1 and no other monomial of that orbit occurs. At `q = 1`
        and `x = (1, \ldots, 1)` these are the stationary weights of an exclusion process; see
        :doc:`the manual on operators </operators>`.

        EXAMPLES::

            sage: from sage_alcove import MacdonaldPolynomials
            sage: M = MacdonaldPolynomials("GL3"); F = M.ASEP()
            sage: M.X()(F[0,1,2]).factored()
            X[0,1,2] + t*(1 - t)/(1 - q*t^2)*X[1,1,1]
            sage: F[2,1,0] == M.E()[2,1,0], F(M.P()[1,1,0])
            (True, ASEP[0,1,1] + ASEP[1,0,1] + ASEP[1,1,0])

        REFERENCES: [CGW2015]_, [CMW2022]_
        """
        return self.new_basis(ExclusionPolynomials)

    def E_star(self) -> Interpolation:
        r"""
        Return the basis of the nonsymmetric interpolation polynomials `E^*_\mu` of `GL_n`.

        `E^*_\mu` has the top degree `E_\mu`, and vanishes at the point of every other composition
        `\nu` with `|\nu| \le |\mu|`. That point has the coordinates `q^{\nu_i} t^{-k_i}`, or
        `\nu_i - k k_i` with ``jack=k``, where `k_i = \#\{j < i: \nu_j > \nu_i\} + \#\{j > i: \nu_j
        \ge \nu_i\}`.

        EXAMPLES::

            sage: from sage_alcove import MacdonaldPolynomials
            sage: M = MacdonaldPolynomials("GL2"); E_star = M.E_star()
            sage: M.X()(E_star[0,1]).factored()
            X[0,1] + (1 - t)/(1 - q*t)*X[1,0] - (1 - q*t^2)/(t*(1 - q*t))*X[0,0]
            sage: E_star[0,1].evaluate(E_star.point((1,0)))
            0

        REFERENCES: [Kno1997]_, [Sah1998]_
        """
        if not self.lattice.is_gl:
            raise ValueError(
                f"the {self} have no nonsymmetric interpolation polynomials; "
                'take a type such as "GL3"'
            )
        return NonsymmetricInterpolation(self)

    def P_star(self) -> Interpolation:
        r"""
        Return the basis of the symmetric interpolation polynomials `P^*_\lambda`.

        `P^*_\lambda` is monic, and vanishes at the point of every partition `\nu` that does not
        contain `\lambda`. For `GL_n` its top degree is `P_\lambda`, and that point has the
        coordinates `q^{\nu_i} t^{1-i}`, or `\nu_i - k(i - 1)` with ``jack=k``. For the Koornwinder
        polynomials this is Okounkov's `BC_n` family, with the coordinates `a q^{\nu_i} t^{n-i}`.

        EXAMPLES::

            sage: from sage_alcove import KoornwinderPolynomials, MacdonaldPolynomials
            sage: MacdonaldPolynomials("GL2").P_star()[1,0].to_polynomial()
            x1 + x2 + (-t - 1)/t
            sage: M = MacdonaldPolynomials("GL2", jack=QQ["k"].gen())
            sage: M.m()(M.P_star()[1,1])
            m[1,1] + k*m[1,0] + k^2*m[0,0]
            sage: K = KoornwinderPolynomials(1)
            sage: K.m()(K.P_star()[1])
            m[1] - (a^2 + 1)/a*m[0]

        REFERENCES: [Oko1997]_, [Oko1998]_, [Oko1998b]_
        """
        if not self.lattice.is_ambient:
            raise ValueError(
                f'the {self} have no interpolation polynomials; take a type such as "GL3", or '
                "KoornwinderPolynomials"
            )
        return SymmetricInterpolation(self)

    def specialize(self, **values: Input) -> MacdonaldPolynomials:
        """
        Return the parent with some parameters specialized, as ``f.specialize`` does.

        EXAMPLES::

            sage: from sage_alcove import MacdonaldPolynomials
            sage: MacdonaldPolynomials("A2").specialize(q=0) is MacdonaldPolynomials("A2", q=0)
            True
        """
        return self.at_parameters(specialization(self.params, values).target)

    def factored(self) -> MacdonaldPolynomials:
        """
        Return the parent with the same parameters and with ``factored=True``.

        EXAMPLES::

            sage: from sage_alcove import MacdonaldPolynomials
            sage: MacdonaldPolynomials("A2").factored()
            Macdonald polynomials of type ['A', 2], factored
        """
        return self.at_parameters(self.params.with_factors(True))

    @internal
    def at_parameters(self, params: Parameters) -> MacdonaldPolynomials:
        """Return the ring with the same lattice and other parameters."""
        return ring_for(self.lattice, params)

    @internal
    def on_lattice(self, lattice: Lattice, params: Parameters) -> MacdonaldPolynomials:
        """Return the ring with another lattice."""
        return ring_for(lattice, params)

    @internal
    def new_basis(self, kind: type[_B]) -> _B:
        """Return the basis that a class describes in the irreducible types."""
        return kind(self)

    @internal
    def scalar_product(self, f: Polynomial, g: Polynomial, symmetric: bool) -> Scalar:
        """Return Macdonald's scalar product, or else Cherednik's."""
        return scalar_product(f, g, symmetric)

    @internal
    def at_q_zero(self) -> MacdonaldPolynomials:
        """Return the ring of the Hall-Littlewood polynomials with the same `t`."""
        old = self.params
        new = Parameters(old.kind, old.field, (0, *old.values[1:]), old.v)
        return self.at_parameters(new.with_factors(old.scalars.is_factored))

    def to_sage(self, f: Input, degree: int | None = None) -> SageElement:
        """
        Return ``f`` in the group algebra where Sage's ``NonSymmetricMacdonaldPolynomials`` live.

        In type A, Sage's weights have a degree, which those of `SL_n` lack. The result is
        homogeneous of the given ``degree``, by default that of the leading weight of ``f``, so that
        ``E[mu]`` and ``P[mu]`` become Sage's polynomials for the same fundamental coordinates.

        EXAMPLES::

            sage: from sage_alcove import MacdonaldPolynomials
            sage: M = MacdonaldPolynomials("C2")
            sage: g = M.to_sage(M.E()[-1,1]); sorted(g.support())
            [(1, 0), (0, 1)]
            sage: M.E()(g)
            E[-1,1]
        """
        f = self.X().polynomial(f)
        degree = None if degree is None else read_integer(degree, "the degree")
        symmetric = self.cartan_type().type() == "A" and f.is_symmetric()
        return conversions.to_group_algebra(
            self.lattice,
            self.params.field,
            self.params.scalars.fractions(f.held_terms()),
            symmetric,
            degree,
        )

    def difference_operator(self, coweight: Input) -> SageElement:
        r"""
        Return Macdonald's operator whose extreme shifts are the orbit of a coweight, as a formula.

        It is a multiple of ``f.macdonald_operator`` at the negative coweight. The coefficient of an
        extreme shift is a product of factors `(1 - ty)/(1 - y)`, so the operator has a limit at `t
        = 0`. For Koornwinder's type it is his operator, or van Diejen's, up to those of lower
        coweights.

        OUTPUT: a :class:`~sage_alcove.difference.element.DifferenceOperator`

        EXAMPLES::

            sage: from sage_alcove import MacdonaldPolynomials
            sage: MacdonaldPolynomials("A1").difference_operator(1)
            (1 - t*x1^2)/(1 - x1^2)*T[1] + (t - x1^2)/(1 - x1^2)*T[-1]
        """
        from ..difference.algebra import macdonald_operator

        return macdonald_operator(self, coweight)

    def walks(self) -> WalkFormulas:
        """
        Return the formulas of the paper for these polynomials, as sums over alcove walks.

        EXAMPLES::

            sage: from sage_alcove import MacdonaldPolynomials
            sage: MacdonaldPolynomials("A1").walks().PP(3, 5).cardinality()
            18
        """

        from ..walks import formulas

        self.lattice.kind.datum(True)  # a reducible type is refused
        return formulas.WalkFormulas(self)

    def product_table(
        self,
        pairs: Iterable[Input],
        path: PathLike | None = None,
        executor: Input = None,
        bases: str = "PP",
    ) -> ProductTable:
        """
        Compute many products in parallel, and return them as a :class:`~sage_alcove.ProductTable`.

        INPUT:

        - ``pairs`` -- pairs of indices, or the name of a file that lists them
        - ``path`` -- a JSON Lines file that receives each product; a later call resumes from it
        - ``executor`` -- any ``concurrent.futures`` executor, a Dask client, or a number of local
          processes; by default one for each core
        - ``bases`` -- those of the two factors: ``"PP"``, ``"EP"``, ``"EE"``, ``"P_star*P_star"``,
          ``"E_star*P_star"``, ``"E_star*E_star"``, ``"ASEP*P"`` or ``"ASEP*ASEP"``

        EXAMPLES::

            sage: from sage_alcove import MacdonaldPolynomials
            sage: M = MacdonaldPolynomials("A1", q=0)
            sage: table = M.product_table([(1, 1), (1, 2)]); table
            Table of 2 products P*P of Macdonald polynomials of type ['A', 1] with q = 0, t = t
            sage: table[1, 1]
            P[2] + (t + 1)*P[0]
        """
        from ..tables.runner import product_table

        self.lattice.kind.datum(True)  # a reducible type is refused
        return product_table(self, pairs, path, executor, bases)


class KoornwinderPolynomials(MacdonaldPolynomials):
    """
    The Laurent polynomials in `n` variables, with the Koornwinder polynomials as bases.

    An index is a vector of `n` integers, a partition for `P` and `m`. The parameters are
    Koornwinder's, and symbolic by default. `E` is the one for which `T_n` has the parameters
    `a, b` and `T_0` has `c, d`. In rank one, `P` is the monic Askey-Wilson polynomial.
    ``factored`` is as for :class:`MacdonaldPolynomials`.

    EXAMPLES::

        sage: from sage_alcove import KoornwinderPolynomials
        sage: M = KoornwinderPolynomials(1); M
        Koornwinder polynomials of rank 1
        sage: M.X()(M.E()[1]).factored()
        X[1] - (d + c - b*c*d - a*c*d)/(1 - a*b*c*d)*X[0]
        sage: P = KoornwinderPolynomials(2, q=1/2, t=1/3, a=2, b=3, c=5, d=7).P()
        sage: P[1,0] * P[1,0]
        P[2,0] + 4/5*P[1,1] + 132697/84018*P[1,0] - 257488/309741*P[0,0]

    REFERENCES: [Koo1992]_, [OS2018]_
    """

    @staticmethod
    def __classcall_private__(  # type: ignore[override]
        cls: type,
        n: int,
        q: Input = None,
        t: Input = None,
        a: Input = None,
        b: Input = None,
        c: Input = None,
        d: Input = None,
        *,
        factored: bool = False,
    ) -> MacdonaldPolynomials:
        if has_symbolic_rank([KOORNWINDER, n]):
            given = {"q": q, "t": t, "a": a, "b": b, "c": c, "d": d}
            return _in_all_ranks([KOORNWINDER, n], factored, given)
        kind = affine_type([KOORNWINDER, n])
        params = read_parameters(kind, q=q, t=t, a=a, b=b, c=c, d=d)
        return ring_for(read_lattice(kind), params.with_factors(read_flag(factored, "factored")))

    def _name(self) -> str:
        return f"Koornwinder polynomials of rank {self.lattice.size}"

    def a(self) -> Scalar:
        """
        Return the parameter `a`.

        EXAMPLES::

            sage: from sage_alcove import KoornwinderPolynomials
            sage: KoornwinderPolynomials(2, a=1, b=2, c=3, d=4).a()
            1
        """
        return self.shown(self.params.values[2])

    def b(self) -> Scalar:
        """
        Return the parameter `b`.

        EXAMPLES::

            sage: from sage_alcove import KoornwinderPolynomials
            sage: KoornwinderPolynomials(2, a=1, b=2, c=3, d=4).b()
            2
        """
        return self.shown(self.params.values[3])

    def c(self) -> Scalar:
        """
        Return the parameter `c`.

        EXAMPLES::

            sage: from sage_alcove import KoornwinderPolynomials
            sage: KoornwinderPolynomials(2, a=1, b=2, c=3, d=4).c()
            3
        """
        return self.shown(self.params.values[4])

    def d(self) -> Scalar:
        """
        Return the parameter `d`.

        EXAMPLES::

            sage: from sage_alcove import KoornwinderPolynomials
            sage: KoornwinderPolynomials(2, a=1, b=2, c=3, d=4).d()
            4
        """
        return self.shown(self.params.values[5])


def _in_all_ranks(description: Input, factored: Input, given: dict[str, Input]) -> SageParent:
    from ..ranks.parents import ring_in_all_ranks

    return ring_in_all_ranks(description, read_flag(factored, "factored"), given)


def ring_for(lattice: Lattice, params: Parameters) -> MacdonaldPolynomials:
    """Return the parent for a lattice and parameters that have been read."""
    from .reducible import ReduciblePolynomials

    classes = {KOORNWINDER: KoornwinderPolynomials, "reducible": ReduciblePolynomials}
    cls = classes.get(lattice.kind.family, MacdonaldPolynomials)
    return UniqueRepresentation.__classcall__(cls, lattice, params)


class Invariants(WithBases):
    """
    The polynomials that the Weyl group fixes. Their bases coerce into those of the whole ring.

    EXAMPLES::

        sage: from sage_alcove import MacdonaldPolynomials
        sage: M = MacdonaldPolynomials("A2")
        sage: M.P()[1,1] in M.invariants(), M.X()[1,1] in M.invariants()
        (True, False)
    """

    def __init__(self, ring: MacdonaldPolynomials) -> None:
        self.polynomial_ring = ring
        Parent.__init__(self, base=ring.base_ring(), category=ring.category())

    def __reduce__(self) -> storage.Reduction:
        return storage.reduce("part", self.polynomial_ring, "invariants")

    def _repr_(self) -> str:
        return f"Symmetric {self.polynomial_ring}"

    def _an_element_(self) -> Polynomial:
        return self.polynomial_ring.m().an_element()

    def a_realization(self) -> Basis:
        """
        Return the basis of orbit sums.

        EXAMPLES::

            sage: from sage_alcove import MacdonaldPolynomials
            sage: MacdonaldPolynomials("A1").invariants().a_realization()
            Macdonald polynomials of type ['A', 1] in the m basis
        """
        return self.polynomial_ring.m()


@storage.reader("polynomials")
def _stored(weights: Data, *values: Data) -> MacdonaldPolynomials:
    lattice = stored_lattice(weights)
    return ring_for(lattice, Parameters(lattice.kind, *thaw(*values)))


@storage.reader("polynomials with a root")
def _stored_with_root(weights: Data, order: int, *data: Data) -> MacdonaldPolynomials:
    lattice, (field, values, v, jack, (root,)) = stored_lattice(weights), thaw(*data)
    return ring_for(lattice, Parameters(lattice.kind, field, values, v, jack, Radical(order, root)))
