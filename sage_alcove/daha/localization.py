"""The algebra with rational functions of `Y`, and its intertwiners (Section 2.3.2)."""

from __future__ import annotations

from typing import TYPE_CHECKING

from sage.categories.action import Action
from sage.categories.algebras import Algebras
from sage.structure.parent import Parent
from sage.structure.unique_representation import UniqueRepresentation

from .. import storage
from ..arithmetic.caches import cached
from ..arithmetic.domains import Pole
from ..arithmetic.limits.size import TERM, check
from ..arithmetic.vectors import Vector, accumulate
from ..coefficients.factored import Factored
from ..coefficients.operands import Operator, ReadsOperands, partial_map
from ..coefficients.poles import PoleError
from ..coefficients.scalars import exact
from ..coefficients.towers import names_in, variables
from ..internal import indexable, internal
from ..kernel.geometry import reflected
from ..polynomials import poles
from ..polynomials.element import Polynomial
from ..polynomials.foreign import holds_polynomials
from ..polynomials.parents import MacdonaldPolynomials
from ..roots import coroots
from ..roots.alcove import Alcove
from ..roots.indices import Index, is_sequence, show_index
from ..roots.weyl import is_group_element
from ..sage_types import Input, SageElement, SageParent, Scalar
from . import action
from .formulas import AlgebraFormulas
from .functions import Functions
from .localized_element import Combination, LocalizedElement
from .setting import Setting, signed_word

if TYPE_CHECKING:
    from .algebra import DoubleAffineHeckeAlgebra


def _intertwine(own: Setting, z: Alcove, mu: Index) -> Vector:
    """Return tau_z applied to E_mu: one term, or none."""
    datum, table, (sheet, word) = own.datum, own.table, z.sheet_and_word()
    weight, degree = own.weights.split(mu)
    state, value = datum.spectrum(weight), own.one
    for i in reversed(word):
        if state[i] == datum.walls[i]:
            k, u = datum.nodes[i]
            if table.monomial(2 * k if k == u else 2 * (k + u)) - own.one:
                return {}
            if k != u:
                raise PoleError(f"tau({i}) has no value on E[{show_index(mu)}] at {own.parameters}")
            continue  # at t = 1 it is T, which fixes this polynomial
        if state[i] < 0:
            try:
                value = value * table.descent(datum.nodes[i], state[i])
            except Pole:
                raise PoleError(
                    f"this element cannot act on E[{show_index(mu)}] at {own.parameters}: the "
                    f"denominator of tau({i}) vanishes on the way"
                ) from None
        state = reflected(state, i, datum.links)
    nu = datum.weight(datum.rotate(state, sheet.sheet()))
    scale = datum.scale(nu) - datum.scale(weight) - sum(datum.nodes[i].k for i in word)
    return {own.weights.join(nu, degree + z.degree): own.scalars.up(value * table.monomial(scale))}


class Localization(ReadsOperands, UniqueRepresentation, Parent):
    """
    The double affine Hecke algebra with rational functions of `Y`; ``H.localization()`` is this.

    The algebra and :meth:`function_field` coerce into it, and it acts on the polynomials.

    EXAMPLES::

        sage: from sage_alcove import Alcoves, DoubleAffineHeckeAlgebra
        sage: H = DoubleAffineHeckeAlgebra("A1")
        sage: L = H.localization(); L
        Localization of the Double affine Hecke algebra of type ['A', 1]
        sage: L.tau(1) == H.T(1) + (1/H.v(1) - H.v(1)) / (1 - L.Y(-2))
        True
        sage: M = H.polynomial_representation()
        sage: L.tau(Alcoves("A1").m(3)) * M.tau()[0]
        tau[3]
    """

    Element = LocalizedElement

    def __init__(self, algebra: DoubleAffineHeckeAlgebra) -> None:
        self._algebra, self.setting, self.scalars = algebra, algebra.setting, algebra.scalars
        self._functions = Functions(algebra.setting)
        self._alcoves = algebra.group().W_dual()
        Parent.__init__(self, base=algebra.base_ring(), category=Algebras(algebra.base_ring()))

    def __reduce__(self) -> storage.Reduction:
        return storage.reduce("part", self._algebra, "localization")

    def _repr_(self) -> str:
        return f"Localization of the {self._algebra}"

    def _function(self, f: Factored) -> LocalizedElement:
        return self.element_class(self, "tau", {self._alcoves.one(): f})

    @internal
    def read_scalar(self, x: Input) -> Scalar:
        return self._algebra.read_scalar(x)

    @internal
    def known_names(self) -> frozenset[str]:
        return self._algebra.known_names().union(variables(self.function_field()))

    @internal
    def holds_polynomials(self, ring: SageParent) -> bool:
        return holds_polynomials(ring, self._alcoves.lattice.size, self.known_names())

    @internal
    def reader(self) -> SageParent:
        return self._algebra.reader()

    def _is_function(self, x: Input, names: frozenset[str] = frozenset()) -> bool:
        try:
            return names_in(x if isinstance(x, Factored) else exact(x)) <= (
                names or self.known_names()
            )
        except TypeError:
            return False

    @internal
    def read_operand(self, x: Input) -> SageElement:
        if self._is_function(x) and not self._is_function(x, self._algebra.known_names()):
            return self(x)
        return self._algebra.read_operand(x)

    def _coerce_map_from_(self, other: SageParent) -> SageElement | None:
        if isinstance(other, Parent) and self._algebra.has_coerce_map_from(other):
            return partial_map(other, self, self.coerced)
        if isinstance(other, Localization) and other._algebra.factored() is self._algebra:
            return partial_map(other, self, self._element_constructor_)
        return ReadsOperands._coerce_map_from_(self, other)

    def _element_constructor_(self, x: Input) -> LocalizedElement:
        functions = self._functions
        if (
            isinstance(x, LocalizedElement)
            and x.parent()._algebra.factored() is self._algebra.factored()
        ):
            return self.element_class(self, x._form, x.normal_terms)
        if self._is_function(x):
            return self._function(functions.read(x))
        terms: Combination = {}
        for (mu, word, lam), c in self._algebra(x).normal_terms().items():
            accumulate(
                terms,
                self._alcoves.alcove(mu, word),
                functions.read(c) * functions.Y(lam),
            )
        return self.element_class(self, "X", terms)

    def _an_element_(self) -> LocalizedElement:
        return self.tau(0) + self(2)

    @internal
    def multiply_combinations(self, left: Combination, right: Combination) -> Combination:
        """Multiply two combinations of intertwiners."""
        check(len(left) * len(right) * TERM * 100, "this product")
        functions = self._functions
        total: Combination = {}
        for u, g in right.items():
            inverse = ~u
            for z, f in left.items():
                # A hyperplane that both z^-1 and u cross is crossed twice.
                for coroot in self.crossed(~z) & self.crossed(u):
                    f = f * functions.field.from_value(functions.steps.square(coroot))
                accumulate(total, z * u, functions.conjugate(inverse, f) * g)
        return total

    @cached(1 << 12)
    @internal
    def crossed(self, z: Alcove) -> frozenset[coroots.Coroot]:
        return frozenset(self._alcoves.one().separating_coroots(z))

    def _check_form(self, z: Alcove) -> None:
        length, geometry = z.length(), self._alcoves.geometry
        order = geometry.orbit_size((1,) * geometry.rank)
        terms = min(
            2 ** min(length, 200), order * (1 + length // len(geometry.roots)) ** geometry.rank
        )
        check(terms * (TERM + length ** (geometry.rank + 3)), "this normal form")

    @cached(1 << 9)
    @internal
    def x_in_tau(self, z: Alcove) -> Combination:
        """Return `X^z` in intertwiners."""
        self._check_form(z)
        (sheet, steps), one, weights = signed_word(z), self._alcoves.one(), self._functions.steps
        field = self._functions.field
        product: Combination = {one: field.one()}
        for i, sign in reversed(steps):
            generator = {
                one.crossed([i]): field.one(),
                one: field.from_value(-weights.fold(one.frame[i], sign > 0)),
            }
            product = self.multiply_combinations(generator, product)
        return {sheet * u: f for u, f in product.items()}

    @cached(1 << 9)
    @internal
    def tau_in_x(self, z: Alcove) -> Combination:
        """Return an intertwiner in the `X^z`."""
        self._check_form(z)
        (sheet, word), one, functions = z.sheet_and_word(), self._alcoves.one(), self._functions
        terms: Combination = {sheet: functions.field.one()}
        for i in word:
            old, terms = terms, {}
            for u, f in old.items():
                f = functions.conjugate(one.crossed([i]), f)
                accumulate(terms, u.crossed([i]), f)
                fold = functions.steps.fold(one.frame[i], coroots.side(u.frame[i]) < 0)
                accumulate(terms, u, f * functions.field.from_value(fold))
        return terms

    def _get_action_(self, other: SageParent, op: Operator, self_on_left: bool) -> Action | None:
        found = action.find_action(self, other, op, self_on_left)
        return found or ReadsOperands._get_action_(self, other, op, self_on_left)

    @internal
    def represent(self, h: LocalizedElement, f: Polynomial) -> Polynomial:
        """Return the image of a polynomial. A function of `Y` acts on each `E` by its value."""
        try:
            return self._by_eigenvalues(h, f)
        except PoleError as error:
            try:
                element = h.in_algebra()
            except ValueError:
                raise error from None
            return element * f

    def _by_eigenvalues(self, h: LocalizedElement, f: Polynomial) -> Polynomial:
        E, own = self.polynomial_representation().E(), self._algebra.setting
        terms, total = E(f).dict(), Vector()
        for mu, c in terms.items():
            for z, function in h.tau_terms.items():
                value = c * self._functions.value(function, mu)
                for nu, x in _intertwine(own, z, mu).items():
                    accumulate(total, nu, x * value)
        image = E.from_scalars(total)
        if not E.have_values([*terms, *total]):
            # A lone formal symbol does no harm; a pole that meets a zero or another pole would.
            singular = [nu for nu in {*terms, *total} if not poles.has_value(E[nu])]
            if singular and not len(terms) == len(total) == len(image) == 1:
                raise PoleError(
                    f"this element cannot act at {own.parameters}, where "
                    f"E[{show_index(singular[0])}] has a pole; act with an element of the algebra"
                )
        return image

    def polynomial_representation(self) -> MacdonaldPolynomials:
        """
        Return the polynomials on which this algebra acts.

        EXAMPLES::

            sage: from sage_alcove import DoubleAffineHeckeAlgebra
            sage: H = DoubleAffineHeckeAlgebra("A1")
            sage: H.localization().polynomial_representation() is H.polynomial_representation()
            True
        """
        return self._algebra.polynomial_representation()

    def function_field(self) -> SageParent:
        r"""
        Return the rational functions of the parameters and of `Y`.

        ``Y1``, ``Y2``, ... stand for a basis of the coweights: the `Y^{\omega_i^\vee}`, by default.

        EXAMPLES::

            sage: from sage_alcove import DoubleAffineHeckeAlgebra
            sage: DoubleAffineHeckeAlgebra("A2").localization().function_field().gens()
            (q3, v, Y1, Y2)
        """
        return self._functions.scalars.base

    def one(self) -> LocalizedElement:
        """
        Return the unit.

        EXAMPLES::

            sage: from sage_alcove import DoubleAffineHeckeAlgebra
            sage: DoubleAffineHeckeAlgebra("A1").localization().one()
            1
        """
        return self._function(self._functions.field.one())

    @indexable
    def Y(self, coweight: Input) -> LocalizedElement:
        r"""
        Return `Y^\lambda`.

        EXAMPLES::

            sage: from sage_alcove import DoubleAffineHeckeAlgebra
            sage: L = DoubleAffineHeckeAlgebra("A1").localization()
            sage: 1 / (1 - L.Y(2))
            1/(1 - Y1^2)
        """
        return self._function(self._functions.Y(self._algebra.setting.coweights.read(coweight)))

    @indexable
    def X(self, weight: Input) -> LocalizedElement:
        r"""
        Return `X^\mu` for a weight, or `X^z` for an element of `W^\vee`.

        EXAMPLES::

            sage: from sage_alcove import DoubleAffineHeckeAlgebra
            sage: DoubleAffineHeckeAlgebra("A1").localization().X(1).tau_form()
            tau(x[1]) + tau(x[1]*s1)*(1 - v^2)/(v*(1 - Y1^2))
        """
        return self(self._algebra.X(weight))

    def tau(self, w: Input) -> LocalizedElement:
        r"""
        Return the intertwiner `\tau_i^\vee` of a node, or `\tau_w^\vee`.

        Give `w` as an element of `W^\vee` or of Sage's Weyl group, or as a list of nodes whose
        intertwiners are multiplied.

        EXAMPLES::

            sage: from sage_alcove import DoubleAffineHeckeAlgebra
            sage: L = DoubleAffineHeckeAlgebra("A2").localization()
            sage: L.tau([0,1,0]) == L.tau(1) * L.tau(0) * L.tau(1)
            True
        """
        if is_sequence(w) and not is_group_element(w):
            return self.prod(map(self.tau, w))
        z = self._alcoves(w) if is_group_element(w) else self._alcoves.simple_reflection(w)
        return self.element_class(self, "tau", {z: self._functions.field.one()})

    def from_terms(self, terms: dict[Input, Input], form: str = "tau") -> LocalizedElement:
        r"""
        Return `\sum \tau_z f_z(Y)` or, if ``form`` is ``"X"``, `\sum X^z f_z(Y)`.

        EXAMPLES::

            sage: from sage_alcove import Alcoves, DoubleAffineHeckeAlgebra
            sage: L = DoubleAffineHeckeAlgebra("A1").localization()
            sage: L.from_terms({Alcoves("A1").x(2): L.function_field().gen(2)}, "X")
            X(x[2])*Y1
        """
        if form not in ("tau", "X"):
            raise ValueError(f'the form is "tau" or "X", not {form!r}')
        total: Combination = {}
        for z, f in terms.items():
            accumulate(total, self._alcoves(z), self._functions.read(f))
        return self.element_class(self, form, total)

    def walks(self) -> AlgebraFormulas:
        """
        Return Theorems 3.3(a) and 3.4 and Proposition 3.10(a), as sums over alcove walks.

        EXAMPLES::

            sage: from sage_alcove import DoubleAffineHeckeAlgebra
            sage: DoubleAffineHeckeAlgebra("A1").localization().walks().symmetrizer().sum()
            tau(s1) + (1 - v^2*Y1^2)/(v*(1 - Y1^2))
        """
        return AlgebraFormulas(self)
