"""The algebra of the difference operators of one ring of polynomials."""

from __future__ import annotations

import operator
from collections.abc import Mapping, Sequence
from fractions import Fraction
from functools import cache

from sage.categories.action import Action
from sage.categories.algebras import Algebras
from sage.rings.infinity import Infinity
from sage.rings.rational_field import QQ
from sage.structure.element import parent
from sage.structure.parent import Parent
from sage.structure.unique_representation import UniqueRepresentation

from .. import storage
from ..arithmetic.caches import cached
from ..arithmetic.domains import Pole
from ..arithmetic.exponents import pack
from ..arithmetic.limits.memory import guarded, watched
from ..arithmetic.rational import Rational, rational
from ..arithmetic.ring import Ring
from ..arithmetic.sums import checked_total, lift_product, summands, total
from ..arithmetic.torus_maps import TorusMap
from ..coefficients.factored import Factored
from ..coefficients.factored_field import is_rational
from ..coefficients.fields import flat_field
from ..coefficients.operands import ARITHMETIC, Operator, partial_map
from ..coefficients.poles import PoleError
from ..coefficients.towers import variables
from ..daha.element import HeckeElement
from ..daha.setting import signed_word
from ..internal import HidesInternals, indexable, internal
from ..polynomials.conversions import read_names
from ..polynomials.element import Polynomial
from ..polynomials.parents import MacdonaldPolynomials
from ..roots.spectra import coweights_of, pairing
from ..roots.weyl import read_weyl_element
from ..sage_types import Input, SageElement, SageParent, Scalar
from ..symbolic.field import Promoting
from .element import DifferenceOperator
from .field import CoordinateField
from .words import Key, States, Words


@storage.reader("difference operators")
class DifferenceOperators(HidesInternals, UniqueRepresentation, Parent):
    r"""
    The sums of operators `c(x) T_\nu w` on the polynomials of one ring.

    Here `c` is a rational function of the variables of ``f.expand()``, `\nu` is a coweight with
    `T_\nu X^\mu = q^{\langle\mu, \nu\rangle} X^\mu`, and `w` lies in the Weyl group. This is the
    ``parent()`` of a :class:`~sage_alcove.difference.element.DifferenceOperator`.

    EXAMPLES::

        sage: from sage_alcove import MacdonaldPolynomials
        sage: A = MacdonaldPolynomials("GL2").difference_operator((1,0)).parent()
        sage: q, t, x1, x2 = A.function_field().gens()
        sage: A.T[1,0] * A.s(1) * x2
        q*x1*T[1,0]*s[1]
    """

    Element = DifferenceOperator

    def __init__(self, ring: MacdonaldPolynomials, algebra: SageParent) -> None:
        """
        ``algebra`` is the double affine Hecke algebra whose polynomials these are, or ``None``.
        """
        params = ring.params
        if params.jack or not is_rational(params.field):
            raise ValueError(
                "a difference operator needs q and t that are rational functions or numbers; "
                "in the limit jack=, f.cherednik applies the differential operators"
            )
        self.polynomial_ring, self.algebra, self.params = ring, algebra, params
        self.lattice, self.coweights = ring.lattice, coweights_of(ring.lattice)
        names = read_names("x", ring.lattice.size, params.reserved)
        self.field = CoordinateField(flat_field(QQ, [*variables(params.field), *names]), names)
        self.identity: Key = ((0,) * ring.lattice.size, ())
        scalars = params.with_factors(True).base
        Parent.__init__(self, base=scalars, category=Algebras(scalars))

    def __reduce__(self) -> storage.Reduction:
        return storage.reduce("difference operators", self.polynomial_ring, self.algebra)

    def _repr_(self) -> str:
        return f"Difference operators on the {self.polynomial_ring}"

    def function_field(self) -> SageParent:
        """
        Return the factored field of the coefficients.

        EXAMPLES::

            sage: from sage_alcove import MacdonaldPolynomials
            sage: MacdonaldPolynomials("A2").difference_operator((1,0)).parent().function_field()
            Field of factored rational functions in q, t, x1, x2
        """
        return self.field

    @indexable
    def T(self, coweight: Input) -> DifferenceOperator:
        r"""
        Return the shift `T_\nu`.

        EXAMPLES::

            sage: from sage_alcove import MacdonaldPolynomials
            sage: M = MacdonaldPolynomials("GL2")
            sage: M.difference_operator((1,0)).parent().T[1,0] * M.X()[2,1]
            q^2*X[2,1]
        """
        return self.element_class(self, {(self.coweights.read(coweight), ()): self.field.one()})

    @indexable
    def s(self, word: Input) -> DifferenceOperator:
        """
        Return a finite simple reflection, a product of them, or an element of Sage's Weyl group.

        EXAMPLES::

            sage: from sage_alcove import MacdonaldPolynomials
            sage: A = MacdonaldPolynomials("GL3").difference_operator((1,0,0)).parent()
            sage: A.s[2,1,2]
            s[1,2,1]
        """
        word = read_weyl_element(self.lattice.kind, [word] if word in QQ else word)
        return self.element_class(self, {(self.identity[0], word): self.field.one()})

    # Reading

    @internal
    def function(self, x: Input) -> Factored:
        """Return a user's function of the parameters and of the coordinates, or our polynomial."""
        if not isinstance(x, Polynomial):
            return self.field.read(x, self.params.aliases)
        self.require_within(x.parent().polynomial_ring)
        ring, terms = self.field.values, x.parent().polynomial_ring.X()(x).held_terms().items()
        values = [self.function(c).value() * ring.monomial(2 * pack(mu)) for mu, c in terms]
        return self.field.from_value(total([*values, ring.zero]))

    @internal
    def holds(self, ring: SageParent) -> bool:
        """
        Return whether the scalars of a ring can be read here, and give its parameters as ours.
        """
        lattice, theirs, ours = ring.lattice, ring.params.values, self.params.values
        if (lattice.kind, lattice.is_gl) != (
            self.lattice.kind,
            self.lattice.is_gl,
        ) or ring.params.jack:
            return False
        known = {*variables(self.params.field), *self.params.aliases}
        return (
            {*variables(ring.params.field)} <= known
            and len(theirs) == len(ours)
            and all(
                x is y or x is not Infinity and self.params.scalar(x) == y
                for x, y in zip(theirs, ours)
            )
        )

    @internal
    def require_within(self, ring: SageParent) -> None:
        """Refuse a ring that this algebra does not hold."""
        if not self.holds(ring):
            raise TypeError(
                f"the operators on the {self.polynomial_ring} do not go with the {ring}; make both "
                "with the same type and parameters, or specialize one of them"
            )

    @internal
    def counterpart_in(self, ring: MacdonaldPolynomials) -> DifferenceOperators:
        """Return the operators of another ring."""
        return DifferenceOperators(ring, None)

    def __call__(self, x: Input = 0) -> DifferenceOperator:
        return x if parent(x) is self else self._element_constructor_(x)

    def _element_constructor_(self, x: Input) -> DifferenceOperator:
        x = x.difference_operator() if isinstance(x, HeckeElement) else x
        if not isinstance(x, DifferenceOperator):
            return self.element_class(self, {self.identity: self.function(x)})
        self.require_within((own := x.parent()).polynomial_ring)
        values = [self.function(c).fraction() for c in own.params.field.gens()[: own.field.first]]
        return self.lifted(own.field.values, values, x.summands())

    @internal
    def lifted(
        self, ring: Ring, values: Sequence[Scalar], terms: Mapping[Key, Sequence[Rational]]
    ) -> DifferenceOperator:
        """Return an operator whose first variables take these values. The others are the `x_i`."""
        field, found = self.field, {}
        domain = field.converter.domain(ring, [*values, *field.fractions.gens()[field.first :]])
        for key, own in watched(terms.items()):
            try:
                try:
                    images = [rational(lift_product(domain, x)).reduced() for x in own]
                except Pole:  # the poles of the summands may cancel
                    images = [rational(domain.lift(checked_total(own, "this limit"))).reduced()]
            except Pole:
                raise PoleError(f"this operator has a pole at {self.params.place()}") from None
            found[key] = field.from_summands(field.added([x for x in images if x]))
        return self.element_class(self, found)

    def _an_element_(self) -> DifferenceOperator:
        return self.T(self.coweights.smallest()) + self.s(1) / 2

    def _coerce_map_from_base_ring(self) -> None:
        """Sage would compose this map with every coercion that the field claims."""

    def _coerce_map_from_(self, other: SageParent) -> SageElement | None:
        if not self.field.has_coerce_map_from(other):
            return None
        return isinstance(other, type) or partial_map(other, self, self)

    def _get_action_(self, other: SageParent, op: Operator, self_on_left: bool) -> Action | None:
        is_ours = op in ARITHMETIC and (op is not operator.truediv or self_on_left)
        return Promoting(self, other, op, self_on_left) if is_ours else None

    # The group

    def _power(self, exponent: Fraction) -> Rational:
        rest = [Fraction()] * (len(self.params.names) - 1)
        return self.function(self.params.powers.monomial([exponent, *rest])).value()

    @cached(1 << 10)
    @internal
    def action(self, key: Key) -> TorusMap:
        """Return the map on functions that a shift after some reflections is."""
        (nu, word), lattice = key, self.lattice
        rows = [lattice.act(word, unit) for unit in lattice.units()]
        exponents = [pairing(lattice, row, self.coweights, nu) for row in rows]
        return TorusMap(self.field.values, rows, exponents, cache(self._power))


@guarded
def macdonald_operator(ring: MacdonaldPolynomials, coweight: Input) -> DifferenceOperator:
    """Return ``ring.difference_operator(coweight)``."""
    operators = DifferenceOperators(ring, None)
    words = Words(ring.params.datum, ring.lattice, operators.coweights)
    terms = words.macdonald(operators.coweights.read(coweight))
    return operators.lifted(words.ring, ring.params.signed, terms)


@guarded
def of_hecke_element(h: HeckeElement) -> DifferenceOperator:
    """Return ``h.difference_operator()``."""
    own = h.parent().setting
    operators = DifferenceOperators(h.parent().polynomial_representation(), h.parent())
    words, found = Words(own.datum, own.weights, own.coweights), dict[Key, list[Rational]]()
    for (mu, word, lam), c in h.normal_terms().items():
        sheet, steps = signed_word(words.alcoves.x(lam))
        states: States = {words.alcoves.one(): words.domain.one}
        states = words.times(states, ((i, 1) for i in word))
        states = words.times({z * sheet: x for z, x in states.items()}, steps)
        terms = {words.key(z): summands(x) for z, x in states.items()}
        front = operators.function(c).value() * operators.field.values.monomial(2 * pack(mu))
        for key, values in operators.lifted(words.ring, own.values, terms).summands().items():
            found.setdefault(key, []).extend(front * x for x in values)
    return operators.element_class.of_summands(operators, found)
