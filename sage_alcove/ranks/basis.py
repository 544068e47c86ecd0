"""One basis of the polynomials in all ranks, as a parent."""

from __future__ import annotations

import operator
from typing import TYPE_CHECKING

from sage.categories.action import Action
from sage.categories.algebras import Algebras
from sage.categories.commutative_rings import CommutativeRings
from sage.combinat.partition import Partitions
from sage.combinat.partition_tuple import PartitionTuples
from sage.structure.element import Element, Expression, parent
from sage.structure.parent import Parent
from sage.structure.unique_representation import UniqueRepresentation

from .. import storage
from ..arithmetic.limits.memory import guarded
from ..arithmetic.vectors import Vector
from ..coefficients.forms import Form, symbol
from ..coefficients.operands import ARITHMETIC, Operator, bases_of, partial_map
from ..internal import HidesInternals, internal
from ..kernel.partitions import Shape
from ..polynomials.module import KnownDomain, Module
from ..roots.indices import is_sequence
from ..sage_types import Input, SageElement, SageParent, Scalar
from ..symbolic.field import Promoting
from ..symbolic.ranges import Range
from ..symbolic.recipes import Forms, Recipe, recipe_of, step
from ..symbolic.regions import Region
from ..symbolic.scalar import SymbolicScalar
from ..symbolic.sums import SymbolicSum
from . import symmetric_functions
from .element import RankPolynomial
from .types import indices

if TYPE_CHECKING:
    from .parents import RankPolynomials

LETTERS = {"P": "P_", "m": "m_", "chi": r"\chi_"}  # the earlier one holds a sum or a product


class RankBasis(HidesInternals, KnownDomain, UniqueRepresentation, Parent):
    r"""
    The basis `P`, `m` or `\chi` in all ranks at once.

    ``B[2,1]`` is the element for a partition, and ``B[[]]`` is 1. For `GL_n` an index may also be a
    pair of partitions, as in ``B[[2,1],[1]]``. ``B(f)`` expands a polynomial of the same ring, or
    one of Sage's symmetric functions.

    ALGORITHM: A factor is built from its columns, by the Pieri rules of [Mac1995]_ and [Die1996]_.

    EXAMPLES::

        sage: from sage_alcove import MacdonaldPolynomials
        sage: M = MacdonaldPolynomials(["C", var("n")]); chi, m = M.chi(), M.m()
        sage: chi[1] * chi[2,1]
        chi[3,1] + chi[2,2] + chi[2,1,1] + chi[2] + chi[1,1]
        sage: m(chi[2])
        m[2] + m[1,1] + n*m[[]]
    """

    Element = RankPolynomial

    def __init__(self, ring: RankPolynomials, letter: str) -> None:
        self.polynomial_ring, self.letter, self.rules = ring, letter, ring.rules
        self.kind, self.params, self.field = ring.kind, ring.params, ring.rules.field
        self._indices = PartitionTuples(2) if self.kind.letter == "A" else Partitions()
        category = Algebras(self.field).Commutative().WithBasis()
        Parent.__init__(self, base=self.field, category=[ring.Realizations(), category])

    def __reduce__(self) -> storage.Reduction:
        return storage.reduce("part", self.polynomial_ring, self.letter)

    def _repr_(self) -> str:
        return f"{self.polynomial_ring} in the {self.letter} basis"

    @internal
    def show(self, shape: Shape, tex: bool) -> str:
        """Return a basis element as text or LaTeX."""
        return (LETTERS[self.letter] if tex else self.letter) + self.kind.show(shape, tex)

    # Related bases

    @internal
    def counterpart_in(self, ring: SageParent) -> SageParent:
        """Return the same basis of another ring."""
        return getattr(ring, self.letter)()

    @internal
    def at_rank(self, rank: Form) -> SageParent:
        """Return the same basis in another rank, which is an ordinary one for an integer."""
        return self.counterpart_in(self.polynomial_ring.at_rank(rank))

    @internal
    def is_twin(self, other: SageParent) -> bool:
        """Return whether ``other`` is a basis with the same type and parameters."""
        is_alike = isinstance(other, RankBasis) and other.kind == self.kind
        return is_alike and self.params.is_twin(other.params)

    @internal
    def require_twin(self, other: SageParent) -> None:
        """Refuse the elements of a basis that is no twin."""
        if not self.is_twin(other):
            raise TypeError(
                f"an element of {other} does not combine with one of the {self.polynomial_ring}; "
                "f.subs(...) changes the rank or the parameters"
            )

    @internal
    def common(self, twin: RankBasis) -> RankBasis:
        """Return the basis for a sum or a product."""
        ring = max(self, twin, key=lambda basis: basis.params.precedence()).polynomial_ring
        return min(self, twin, key=lambda basis: [*LETTERS].index(basis.letter)).counterpart_in(
            ring
        )

    # Making elements

    @internal
    def made(self, terms: Vector, known: Range, name: str, *arguments: Input) -> RankPolynomial:
        """Return the polynomial with this formula, which a step makes from these arguments."""
        recipe = Recipe(name, *map(recipe_of, arguments))
        recipe = Recipe("in a rank", self, Forms((self.kind.rank,)), recipe)
        return self.element_class(self, terms, known, recipe)

    @internal
    def unit(self) -> Vector:
        """Return the constant 1 as a vector."""
        return {(): self.field.values.one}

    def __getitem__(self, index: Input) -> RankPolynomial:
        shape, rank = self.kind.read(index), Forms((self.kind.rank,))
        terms: Vector = {shape: self.field.values.one}
        return self.made(terms, self.rules.everywhere, "term in a rank", self, rank, shape)

    @internal
    def monomial(self, index: Input) -> RankPolynomial:
        """Return a basis element, for the methods of Sage's categories."""
        return self[index]

    @internal
    def one_basis(self) -> SageElement:
        """Return the key of the unit, for the methods of Sage's categories."""
        return self.kind.key(())

    @internal
    def zero(self) -> RankPolynomial:
        """Return 0."""
        return self(0)

    @internal
    def product(self, f: Input, g: Input) -> RankPolynomial:
        """Return a product in this basis."""
        return self(self(f) * g)

    def _an_element_(self) -> RankPolynomial:
        return self[1] + 2

    @internal
    def read_scalar(self, x: Input) -> Scalar:
        """Return a user's scalar. One with a range keeps its own field."""
        if isinstance(x, Expression):
            return self.field.read_expression(x, self.params.aliases)
        if isinstance(parent(x), Module) or isinstance(x, SymbolicSum):
            self.require_twin(x.parent())
        if isinstance(x, Element) and parent(x) not in CommutativeRings():
            raise TypeError(f"an element of {parent(x)} is no scalar of the {self.polynomial_ring}")
        return x if isinstance(x, SymbolicScalar) else self.field.read(x, self.params.aliases)

    def __call__(self, x: Input = 0) -> RankPolynomial:
        return x if parent(x) is self else self._element_constructor_(x)

    @guarded
    def _element_constructor_(self, x: Input) -> RankPolynomial:
        if isinstance(x, RankPolynomial):
            return x.in_basis(self)
        if symmetric_functions.is_one(x):
            terms, known = symmetric_functions.read(self, x), self.rules.everywhere
            if self.letter != "chi":
                terms, known = self.rules.product("chi", terms, self.letter, self.unit())
            known &= self.rules.strays(self.letter, terms)
            rank = Forms((self.kind.rank,))
            return self.made(terms, known, "symmetric function", self, rank, x)
        return self[x] if is_sequence(x) else self[()] * x

    def _coerce_map_from_(self, other: SageParent) -> SageElement | None:
        if self.is_twin(other):
            takes = self.common(other).polynomial_ring is self.polynomial_ring
        else:
            takes = self.field.has_coerce_map_from(other)
        return (isinstance(other, type) or partial_map(other, self, self)) if takes else None

    def _coerce_map_from_base_ring(self) -> None:
        """Sage would compose this map with every coercion that the field claims."""

    def _get_action_(self, other: SageParent, op: Operator, self_on_left: bool) -> Action | None:
        is_series = any(isinstance(x, RankBasis) for x in [*bases_of(other)][1:])
        if op in ARITHMETIC and not is_series and (op is not operator.truediv or self_on_left):
            return Promoting(self, other, op, self_on_left)
        return None

    # Scalars

    def structure_constant(self, mu: Input, lam: Input, nu: Input) -> Scalar:
        r"""
        Return the coefficient of `B_\nu` in `B_\mu B_\lambda`, where `B` is this basis.

        EXAMPLES::

            sage: from sage_alcove import MacdonaldPolynomials
            sage: MacdonaldPolynomials(["B", var("n")], q=0).P().structure_constant([1], [1], [1])
            t^(n-1)*(1 - t)
        """
        self.kind.read(nu)
        return (self[mu] * self[lam])[nu]

    def norm(self, lam: Input) -> Scalar:
        """
        Return the scalar product of a basis element with itself. For `P` that is a product.

        EXAMPLES::

            sage: from sage_alcove import MacdonaldPolynomials
            sage: MacdonaldPolynomials(["GL", var("n")]).P().norm([1])
            (1 - q)*(1 - t^n)/((1 - t)*(1 - q*t^(n-1)))
        """
        return self[lam].scalar(self[lam])


@step("term in a rank")
def _term(region: Region, basis: RankBasis, rank: tuple[Form], shape: Shape) -> SageElement:
    if isinstance(own := basis.at_rank(*rank), RankBasis):
        return own[basis.kind.typed(shape)]
    return own.sum_of_monomials(indices(own.lattice, shape))


@step("symmetric function")
def _function(region: Region, basis: RankBasis, rank: tuple[Form], g: SageElement) -> SageElement:
    """In orbit sums a symmetric function has no exceptions."""
    if rank[0].terms:
        return basis.at_rank(*rank)(g)
    (name,) = basis.field.symbols
    m = basis.polynomial_ring.at_rank(symbol(name)).m()
    return m(g).formula_at({name: rank[0]}, Range())
