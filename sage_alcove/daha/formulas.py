"""The paper's identities in the localized algebra (Section 3), as sums over alcove walks."""

from __future__ import annotations

from collections.abc import Callable
from math import prod
from typing import TYPE_CHECKING

from sage.structure.sage_object import SageObject
from sage.structure.unique_representation import UniqueRepresentation

from .. import storage
from ..arithmetic.rational import Rational
from ..coefficients.boundary import mapped
from ..coefficients.display import Formula, one_term
from ..coefficients.printer import show_factored
from ..internal import HidesInternals
from ..roots.alcove import Alcove
from ..sage_types import Input, Scalar
from ..walks.expansion import Expansion
from ..walks.family import Family
from ..walks.paths import Rules
from ..walks.term import Factors
from ..walks.walk import AlcoveWalk
from .localized_element import LocalizedElement

if TYPE_CHECKING:
    from .localization import Localization


class _AlgebraRule:
    """A sum in the normal form ``form``, whose coefficients are functions of Y on the right."""

    def __init__(
        self, title: str, algebra: Localization, form: str, factors: Callable[[AlcoveWalk], Factors]
    ) -> None:
        self.title, self.one = title, algebra._functions.ring.one
        self._algebra, self._form, self._make = algebra, form, factors

    def factors_of(self, walks: tuple[AlcoveWalk, ...]) -> Factors:
        return self._make(*walks)

    def label_of(self, end: Alcove) -> Alcove:
        return end if self._form == "X" else ~end

    def read_label(self, index: Input) -> Alcove:
        return self._algebra._alcoves(index)

    def index_of(self, label: Alcove) -> Alcove:
        return label

    def normalized(self, label: Alcove, value: Rational) -> Rational:
        return value

    def in_field(self, value: Rational) -> Scalar:
        return self._algebra._functions.scalars.up(value)

    def formula(self, value: Rational) -> Formula:
        return Formula(one_term(lambda tex: show_factored(value, value.ring.names, tex)))

    def total(self, terms: dict[Alcove, Rational]) -> LocalizedElement:
        held = mapped(terms, self._algebra._functions.field.from_value)
        return self._algebra.element_class(self._algebra, self._form, held)


class AlgebraFormulas(HidesInternals, UniqueRepresentation, SageObject):
    r"""
    The walk formulas of a localized algebra; ``L.walks()`` returns this.

    Each method returns an :class:`~sage_alcove.walks.expansion.Expansion`. The index of a term is
    an element of `W^\vee`, and its coefficient is a function of `Y` that stands on the right.

    EXAMPLES::

        sage: from sage_alcove import Alcoves, DoubleAffineHeckeAlgebra
        sage: L = DoubleAffineHeckeAlgebra("A2").localization()
        sage: z, w = Alcoves("A2").x((1,0)), Alcoves("A2").m((1,-2))
        sage: terms = L.walks().in_monomials(z, w)
        sage: terms.cardinality(), terms.sum() == L.X(z) * L.tau(w)
        (8, True)
    """

    def __init__(self, algebra: Localization) -> None:
        self._algebra, self._alcoves = algebra, algebra._alcoves
        self._weights = algebra._functions.steps

    def __reduce__(self) -> storage.Reduction:
        return storage.reduce("part", self._algebra, "walks")

    def _repr_(self) -> str:
        return f"Alcove walk formulas for the {self._algebra}"

    def in_monomials(self, z: Input, w: Input, word: Input = None) -> Expansion:
        r"""
        Return `X^z \tau_w^\vee` as a sum of `X^u f(Y)`, by walks of type `w` from `z` (Theorem
        3.3a).

        EXAMPLES::

            sage: from sage_alcove import DoubleAffineHeckeAlgebra
            sage: DoubleAffineHeckeAlgebra("A1").localization().walks().in_monomials([], [0]).list()
            [Term X(x[2]*s1) * 1, Term 1 * q2^2*Y1^2*(1 - v^2)/(v*(1 - q2^2*Y1^2))]
        """
        z, w = self._alcoves(z), self._alcoves(w)
        rule = _AlgebraRule(
            f"X({z})*tau({w}) (Theorem 3.3a)",
            self._algebra,
            "X",
            lambda p: Factors(1, self._weights.to_monomials(p)),
        )
        return Expansion(
            rule, [(Family(w, word, [z], Rules()),)], (self, "in_monomials", z, w, word)
        )

    def in_intertwiners(self, z: Input, w: Input, word: Input = None) -> Expansion:
        r"""
        Return `X^z \tau_w^\vee` as a sum of `\tau_u^\vee f(Y)`, by walks of type `z^{-1}` (Theorem
        3.4).

        EXAMPLES::

            sage: from sage_alcove import DoubleAffineHeckeAlgebra
            sage: DoubleAffineHeckeAlgebra("A1").localization().walks().in_intertwiners([0],
            ....:     []).list()
            [Term tau(x[2]*s1) * 1, Term 1 * (-q2^2*Y1^2*(1 - v^2)/(v*(1 - q2^2*Y1^2)))]
        """
        z, w = self._alcoves(z), self._alcoves(w)
        rule = _AlgebraRule(
            f"X({z})*tau({w}) (Theorem 3.4)",
            self._algebra,
            "tau",
            lambda h: Factors(*self._weights.to_intertwiners(h)),
        )
        return Expansion(
            rule, [(Family(~z, word, [~w], Rules("g")),)], (self, "in_intertwiners", z, w, word)
        )

    def symmetrizer(self) -> Expansion:
        r"""
        Return `\mathbf{1}_0` as a sum of `\tau_w^\vee f(Y)` (Proposition 3.10a).

        The walk for `w` has no steps, and stands in the alcove `w^{-1}`.

        EXAMPLES::

            sage: from sage_alcove import DoubleAffineHeckeAlgebra
            sage: DoubleAffineHeckeAlgebra("A1").localization().walks().symmetrizer().list()
            [Term 1 * (1 - v^2*Y1^2)/(v*(1 - Y1^2)), Term tau(s1) * 1]
        """
        starts = [self._alcoves(word) for word in self._algebra._algebra.setting.finite_words()]

        def factors(h: AlcoveWalk) -> Factors:
            between = h.start().separating_coroots(starts[-1])
            return Factors(1, [], b=prod(map(self._weights.b, between), start=self._weights.one))

        rule = _AlgebraRule("the symmetrizer (Proposition 3.10a)", self._algebra, "tau", factors)
        family = Family(self._alcoves.one(), None, starts, Rules())
        return Expansion(rule, [(family,)], (self, "symmetrizer"))
