"""
A polynomial in all ranks: a formula, the ranks in which it holds, and the recipe that made it.
"""

from __future__ import annotations

from collections.abc import Iterable, Iterator
from typing import TYPE_CHECKING

from sage.structure.element import Element

from .. import storage
from ..arithmetic.limits.memory import guarded, watched
from ..arithmetic.plain_data import from_data, to_data
from ..arithmetic.rational import Rational, rational
from ..arithmetic.sums import total
from ..arithmetic.vectors import Vector
from ..coefficients.forms import Form
from ..coefficients.poles import PoleError
from ..coefficients.printer import show_sum
from ..internal import internal
from ..kernel.partitions import Shape, cell_count, count_up_to, order
from ..kernel.ranks.columns import combination
from ..polynomials.element import Polynomial
from ..sage_types import Data, Input, SageElement, Scalar
from ..symbolic.lifting import changing
from ..symbolic.ranges import Images, Range
from ..symbolic.recipes import Recipe, is_zero, recipe_of, step
from ..symbolic.regions import Region
from ..symbolic.scalar import SymbolicScalar
from ..symbolic.sums import SymbolicSum
from . import symmetric_functions
from .types import indices

if TYPE_CHECKING:
    from .basis import RankBasis


class RankPolynomial(SymbolicSum):
    """
    A symmetric polynomial in all ranks at once, as a combination of the elements of one basis.

    It stands for one ordinary polynomial in each rank, which :meth:`subs` returns. Its formula
    holds under its ``conditions()``, and ``==`` decides an identity in every rank; see
    :doc:`the manual on all ranks </ranks>`.

    EXAMPLES::

        sage: from sage_alcove import MacdonaldPolynomials
        sage: P = MacdonaldPolynomials(["GL", var("n")]).P()
        sage: f = P[[1],[]] * P[[],[1]]; f
        P[[1],[1]] + (1 - q)*(1 - t^n)/((1 - t)*(1 - q*t^(n-1)))*P[[],[]]
        sage: f.subs(n=3).factored()
        P[1,0,-1] + (1 - q)*(1 - t^3)/((1 - t)*(1 - q*t^2))*P[0,0,0]
    """

    def __init__(self, basis: RankBasis, terms: Vector, known: Range, recipe: Recipe) -> None:
        Element.__init__(self, basis)
        self._basis, self._field, self._known, self._recipe = basis, basis.field, known, recipe
        self._terms = {nu: rational(c).reduced() for nu, c in terms.items() if c}

    def __reduce__(self) -> storage.Reduction:
        known, steps = self._known.data(), self._recipe.data()
        return storage.reduce(
            "polynomial in all ranks", self._basis, known, steps, *to_data(self._terms)
        )

    def __hash__(self) -> int:
        return hash(frozenset(self._terms))

    @internal
    def known_range(self) -> Range:
        return self._known

    @internal
    def is_formally_zero(self) -> bool:
        return not self._terms

    @internal
    def values(self) -> Vector:
        """Return the kernel's value for each shape."""
        return {**self._terms}

    # Reading it

    def _shapes(self) -> list[Shape]:
        return sorted(self._terms, key=order, reverse=True)

    def _shown_terms(self, tex: bool) -> Iterator[tuple[str, str]]:
        for shape in watched(self._shapes()):
            texts = self._field.products([self._terms[shape]], tex)
            yield show_sum(texts, tex), self._basis.show(shape, tex)

    def __len__(self) -> int:
        return len(self._terms)

    def __contains__(self, index: Input) -> bool:
        return self._basis.kind.read(index) in self._terms

    def support(self) -> list[SageElement]:
        """
        Return the partitions, or the pairs of them, in the order in which they print.

        EXAMPLES::

            sage: from sage_alcove import MacdonaldPolynomials
            sage: (MacdonaldPolynomials(["C", var("n")]).P()[1]^2).support()
            [[2], [1, 1], []]
        """
        return [*map(self._basis.kind.key, self._shapes())]

    @guarded
    def coefficient(self, index: Input) -> Scalar:
        """
        Return one coefficient, for the ranks that have this index; ``f[index]`` does the same.

        EXAMPLES::

            sage: from sage_alcove import MacdonaldPolynomials
            sage: c = (MacdonaldPolynomials(["C", var("n")]).P()[1]^2)[1,1]; c, c.conditions()
            ((1 - q)*(1 + t)/(1 - q*t), ['n >= 2'])
        """
        kind = self._basis.kind
        shape = kind.read(index)
        c = self._field.from_value(self._terms.get(shape, self._field.values.zero))
        recipe = Recipe("coefficient in a rank", self._recipe, shape)
        return c.with_range(self._known.within([kind.rank - len(shape)]), recipe)

    __getitem__ = coefficient

    def dict(self) -> dict[Data, Scalar]:
        """
        Return the coefficients, keyed by plain tuples as they are typed between brackets.

        EXAMPLES::

            sage: from sage_alcove import MacdonaldPolynomials
            sage: (MacdonaldPolynomials(["C", var("n")]).m()[1]^2).dict()
            {(): 2*n, (1, 1): 2, (2,): 1}
        """
        return {index: self[index] for index in map(self._basis.kind.typed, self._shapes())}

    @internal
    def monomial_coefficients(self, copy: bool = True) -> Data:
        """Return the coefficient of each key, for the methods of Sage's categories."""
        return {key: c for key, c in self}  # noqa: C416  (here dict is a method)

    def __getattr__(self, name: str) -> Input:
        try:
            return Element.__getattr__(self, name)
        except AttributeError:
            if name.startswith("_") or not hasattr(Polynomial, name):
                raise
        raise AttributeError(f"{name} needs one rank; substitute an integer for it first")

    # Substituting

    def factored(self) -> RankPolynomial:
        """
        Return the same polynomial in the parent whose single ranks have ``factored=True``.

        EXAMPLES::

            sage: from sage_alcove import MacdonaldPolynomials
            sage: (MacdonaldPolynomials(["GL", var("n")]).P()[1]^2).factored().subs(n=2)
            P[2,0] + (1 - q)*(1 + t)/(1 - q*t)*P[1,1]
        """
        return self._basis.counterpart_in(self._basis.polynomial_ring.factored())(self)

    @internal
    def formula_at(self, images: Images, known: Range) -> SageElement:
        basis = self._basis.at_rank(rank := self._basis.kind.rank.at(images))
        if rank.terms:
            image = self._field.mapping(basis.field, images)
            terms = {nu: image(c) for nu, c in self._terms.items()}
            return basis.element_class(basis, terms, known, self._recipe.at(images))
        image = self._field.mapping(field := self._field.like(symbols=(), is_factored=True), images)
        places = {nu: found for nu in self._terms if (found := indices(basis.lattice, nu))}
        if not basis.have_values([index for found in places.values() for index in found]):
            raise PoleError("a basis element has a pole in this rank")
        try:
            values = {nu: field.plain([image(self._terms[nu])]) for nu in watched(places)}
        except ZeroDivisionError:
            raise PoleError("a coefficient has a pole in this rank") from None
        return basis.sum_of_terms((index, values[nu]) for nu in places for index in places[nu])

    @guarded
    def specialize(self, **values: Input) -> SageElement:
        """
        Return the formula at special parameters, with the keywords of ``f.specialize``.

        EXAMPLES::

            sage: from sage_alcove import MacdonaldPolynomials
            sage: f = MacdonaldPolynomials(["D", var("n")]).P()[1]^2
            sage: f.specialize(t=0), f.specialize(jack=2)
            (P[2] + (1 - q)*P[1,1] + (1 - q)*P[[]], P[2] + 2/3*P[1,1] + ...*P[[]])
        """
        if values.keys() & {*self._field.symbols}:
            return self.subs(**values)
        target, images = self.parameter_images(values, "rank")
        basis = self._basis.counterpart_in(self._basis.polynomial_ring.at_parameters(target))
        is_limit = bool(target.jack and not self._basis.params.jack)
        lifted, known, terms = changing(self._field, basis.field, images, is_limit), self._known, {}
        for nu, c in watched(self._terms.items()):
            found, known = lifted([c], known)
            terms[nu] = total([*found, basis.field.values.zero])
        return basis.made({**terms}, known, "call", self, "specialize", values)

    # Arithmetic

    @internal
    def operand(self, x: Input) -> RankPolynomial | SymbolicScalar:
        basis, field = self._basis, self._field
        if isinstance(x, RankPolynomial):
            basis.require_twin(x.parent())
            return x
        if symmetric_functions.is_one(x):
            return basis(x)
        c = basis.read_scalar(x)
        return field.read(self.without_aliases(c) if isinstance(c, SymbolicScalar) else c)

    @internal
    def in_basis(self, basis: RankBasis) -> RankPolynomial:
        if not hasattr(basis, "require_twin"):
            raise TypeError(f"{self} lies in all ranks; substitute an integer for the rank first")
        basis.require_twin(own := self._basis)
        if basis.letter == own.letter:
            return self if basis is own else basis.made(self.values(), self._known, "add", self, 0)
        terms, known = basis.rules.product(own.letter, self.values(), basis.letter, basis.unit())
        return basis.made(terms, known & self._held(), "add", self, 0)

    def _held(self) -> Range:
        """Return the range in which the formula is right even with the terms that are too long."""
        return self._known & self._basis.rules.strays(self._basis.letter, self._terms)

    @guarded
    def __add__(self, other: Input) -> RankPolynomial:
        x, one = self.operand(other), self._field.values.one
        basis = self._basis.common(x.parent()) if isinstance(x, RankPolynomial) else self._basis
        f, g = basis(self), basis(x)
        terms = combination([(one, f.values()), (one, g.values())])
        return basis.made(terms, f.known_range() & g.known_range(), "add", self, x)

    __radd__ = _add_ = __add__

    @guarded
    def __mul__(self, other: Input) -> RankPolynomial:
        if isinstance(x := self.operand(other), SymbolicScalar):
            terms = combination([(x.value(), self.values())])
            return self._basis.made(terms, self._known & x.known_range(), "multiply", self, x)
        basis = self._basis.common(x.parent())
        f, g = (x, self) if self._basis.letter == basis.letter else (self, x)
        terms, known = basis.rules.product(f.parent().letter, f.values(), basis.letter, g.values())
        return basis.made(terms, known & f._held() & g._held(), "multiply", self, x)

    __rmul__ = _mul_ = _lmul_ = _rmul_ = __mul__

    @internal
    def power_terms(self, exponent: int) -> int:
        top = max(self._terms, key=order, default=())
        pieces = len(top) if self._basis.letter == "m" else cell_count(top)  # m splits no part
        return max(exponent, count_up_to(exponent * pieces, exponent * len(top)))

    def __eq__(self, other: object) -> bool:
        try:
            x = self.operand(other)
        except TypeError:
            return False
        return x is self or is_zero(self - x)

    # Scalars

    def _sum(
        self, parts: Iterable[tuple[Rational, tuple[Rational, Range]]], known: Range, *call: Input
    ) -> Scalar:
        terms = list[Rational]()
        for c, (value, own) in parts:
            terms, known = [*terms, (c * value).reduced()], known & own
        c = self._field.from_summands(self._field.added([x for x in terms if x]))
        return c.with_range(known, Recipe("call", self._recipe, *map(recipe_of, call)))

    @guarded
    def principal_specialization(self) -> Scalar:
        """
        Return the value at the spectral point of 0, as an ordinary polynomial does.

        EXAMPLES::

            sage: from sage_alcove import MacdonaldPolynomials
            sage: MacdonaldPolynomials(["GL", var("n")]).P()[2].principal_specialization()
            (1 - t^n)*(1 - q*t^n)/((1 - t)*(1 - q*t))
        """
        rules, f = self._basis.rules, self
        if rules.family.without_roots() != rules.family and self._basis.letter == "P":
            f = self._basis.polynomial_ring.m()(self)
        parts = ((c, rules.principal_value(f._basis.letter, nu)) for nu, c in f._terms.items())
        return self._sum(parts, f._known, "principal_specialization", {})

    @guarded
    def scalar(self, other: Input) -> Scalar:
        r"""
        Return Macdonald's constant term scalar product, scaled so that `\langle 1, 1\rangle = 1`.

        EXAMPLES::

            sage: from sage_alcove import MacdonaldPolynomials
            sage: m = MacdonaldPolynomials(["GL", var("n")], t=1).m()
            sage: m[2,1].scalar(m[2,1])
            -n*(1 - n)
        """
        P = self._basis.polynomial_ring.P()
        f, g = P(self), P(other)
        shared = (nu for nu in f._terms if nu in g._terms)
        parts = ((f._terms[nu] * g._terms[nu], P.rules.norm(nu)) for nu in shared)
        return self._sum(parts, f._known & g._known, "scalar", {}, g)

    @guarded
    def to_symmetric_function(self, basis: Input = None) -> SageElement:
        r"""
        Return the symmetric function that gives this polynomial in all large ranks.

        Its variables are the eigenvalues of a matrix of the group: the `x_i^{\pm 1}`, with a
        further 1 in type B, or the `x_i` for `GL_n`. The default ``basis`` is that of the
        characters, which is Sage's ``sp``, ``o`` or ``s``. Calling one of our bases converts back.

        EXAMPLES::

            sage: from sage_alcove import MacdonaldPolynomials
            sage: MacdonaldPolynomials(["C", var("n")]).P()[1,1].to_symmetric_function()
            ...*sp[] + sp[1, 1]
        """
        chi = self._basis.polynomial_ring.chi()
        return symmetric_functions.write(chi, chi(self).values(), basis)


@step("coefficient in a rank")
def _coefficient(region: Region, f: SageElement, shape: Shape) -> Scalar:
    if isinstance(f, RankPolynomial):
        return f[f.parent().kind.typed(shape)]
    return f[indices(f.parent().lattice, shape)[0]]


@step("in a rank")
def _converted(region: Region, basis: RankBasis, rank: tuple[Form], x: SageElement) -> SageElement:
    return basis.at_rank(*rank)(x)


@storage.reader("polynomial in all ranks")
def _stored(basis: RankBasis, known: Data, steps: Data, *data: Data) -> RankPolynomial:
    terms = from_data(basis.field.values, *data)
    return basis.element_class(basis, terms, Range.of_data(*known), Recipe.of_data(steps))
