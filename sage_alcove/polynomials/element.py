"""A polynomial, in any basis."""

from __future__ import annotations

from collections.abc import Callable
from contextlib import suppress
from functools import reduce
from itertools import repeat
from math import comb
from operator import mul
from typing import TYPE_CHECKING

from flint import fmpz_mat
from sage.rings.infinity import Infinity
from sage.rings.integer import Integer
from sage.structure.element import parent
from sage.structure.parent import Parent
from sage.structure.richcmp import op_EQ, op_NE

from .. import storage
from ..arithmetic.limits.size import TERM, check
from ..arithmetic.plain_data import from_data, to_data
from ..coefficients.boundary import mapped
from ..coefficients.factored import Factored
from ..coefficients.numerical import is_numerical
from ..coefficients.operands import ReadsDivisors
from ..coefficients.poles import PoleError
from ..coefficients.powers import power
from ..coefficients.scalars import read_substitution
from ..coefficients.towers import names_in
from ..internal import internal
from ..kernel.geometry import Weight
from ..kernel.size import check_power
from ..roots.indices import Index
from ..roots.parameters import both_lengths
from ..sage_types import Data, Input, SageElement, SageInteger, SageWeight, Scalar
from . import conversions, evaluation, flag_bases, points, poles, products, restriction
from .conversions import Coefficients
from .foreign import HasSymbols
from .linear_element import LinearElement
from .operators import Operators
from .specialization import specialization

if TYPE_CHECKING:
    from .basis import Basis
    from .parents import MacdonaldPolynomials


class Polynomial(Operators, ReadsDivisors, LinearElement):
    r"""
    A linear combination of the elements of one basis. It prints as it can be typed.

    EXAMPLES::

        sage: from sage_alcove import MacdonaldPolynomials
        sage: M = MacdonaldPolynomials("A1")
        sage: f = M.P()[1] * M.P()[1]; f
        P[2] + (q*t + q - t - 1)/(q*t - 1)*P[0]
        sage: f[0]
        (q*t + q - t - 1)/(q*t - 1)
        sage: latex(f)
        P_{(2)} + \frac{q t + q - t - 1}{q t - 1}\, P_{(0)}
    """

    origin: tuple[Polynomial, ...] = ()  # the factors, if this is a product of symmetric ones

    @internal
    def made_from(self, *factors: Polynomial) -> Polynomial:
        """Return this product with a note of its factors, which may be quicker to expand."""
        is_new = len(self) > 1 and not any(f is self for f in factors)
        if is_new and all(f.parent().symmetric for f in (self, *factors)):
            self.origin = tuple(x for f in factors for x in f.origin or (f,))
        return self

    def __reduce__(self) -> storage.Reduction:
        terms, scalars = self.held_terms(), self.parent().scalars
        values = {
            index: c.value()
            for index, c in terms.items()
            if isinstance(c, Factored) and (c.is_standard or scalars.is_factored)
        }
        others = scalars.fractions({index: c for index, c in terms.items() if index not in values})
        if not values:
            return storage.reduce("polynomial", self.parent(), others)
        return storage.reduce("factored polynomial", self.parent(), others, *to_data(values))

    def _fractions(self, basis: Basis) -> Coefficients:
        """Return the coefficients in a basis, in Sage's field, as Sage's own objects need them."""
        return basis.scalars.fractions(basis(self).held_terms())

    def dict(self) -> Coefficients:
        """
        Return the coefficients, keyed by plain tuples as they are typed between brackets.

        The keys of ``support()`` are Sage's weights, and ``tuple`` of one lists its terms.

        EXAMPLES::

            sage: from sage_alcove import MacdonaldPolynomials
            sage: sorted((MacdonaldPolynomials("A2", q=0).P()[1,0]^2).dict().items())
            [((0, 1), t + 1), ((2, 0), 1)]
        """
        return self.parent().scalars.given(self.held_terms())

    @internal
    def in_ring(self, ring: MacdonaldPolynomials) -> Polynomial:
        """Return the same polynomial in a twin of its ring."""
        basis = self.parent()
        return (
            self
            if basis.polynomial_ring is ring
            else self.of(basis.counterpart_in(ring), self.held_terms())
        )

    def __contains__(self, index: Input) -> bool:
        try:
            return self.parent().read_place(index, self.held_terms()) in self.held_terms()
        except ValueError:
            return False

    def _richcmp_(self, other: Polynomial, op: int) -> bool:
        if op not in (op_EQ, op_NE):
            return LinearElement._richcmp_(self, other, op)
        equal = self.has_same_terms(other) or (self.parent().may_degenerate() and not self - other)
        return equal == (op == op_EQ)

    def __bool__(self) -> bool:
        return len(self) > 0 and not (self.parent().may_degenerate() and poles.vanishes(self))

    def __eq__(self, other: Input) -> bool:
        basis = self.parent()
        if isinstance(other, HasSymbols):
            return other == self
        if parent(other) is basis:
            return self._richcmp_(other, op_EQ)
        basis.require_comparable(self, other)
        if basis.params.is_injective or (g := basis.comparable(other)) is None:
            return LinearElement.__eq__(self, other)
        with suppress(PoleError):
            return LinearElement.__eq__(self, g)
        return poles.monomials(self) == poles.monomials(g)

    def __ne__(self, other: Input) -> bool:
        equal = self.__eq__(other)
        return equal if equal is NotImplemented else not equal

    __hash__ = LinearElement.__hash__

    def __getitem__(self, index: Input) -> Scalar:
        basis = self.parent()
        c = self.held_terms().get(basis.read_place(index, self.held_terms()))
        return basis.base_ring().zero() if c is None else basis.scalars.give(c)

    def coefficient(self, index: Input) -> Scalar:
        """
        Return the coefficient of the basis element for ``index``; ``f[index]`` does the same.

        EXAMPLES::

            sage: from sage_alcove import MacdonaldPolynomials
            sage: P = MacdonaldPolynomials("A2", q=0).P()
            sage: (P[1,1] * P[1,1]).coefficient((3, 0))
            t + 1
        """
        return self[index]

    def leading_support(self, key: Callable[[SageWeight], SageElement] | None = None) -> SageWeight:
        """
        Return the key of the term that prints first; ``leading_term`` and its kin follow this.

        EXAMPLES::

            sage: from sage_alcove import MacdonaldPolynomials
            sage: P = MacdonaldPolynomials("G2").P()
            sage: (P[1,0]^2).leading_support(), (P[1,0]^2).leading_term()
            (2*Lambda[1], P[2,0])
        """
        return max(self.support(), key=key or self.parent().print_options()["sorting_key"])

    def trailing_support(
        self, key: Callable[[SageWeight], SageElement] | None = None
    ) -> SageWeight:
        """
        Return the key of the term that prints last.

        EXAMPLES::

            sage: from sage_alcove import MacdonaldPolynomials
            sage: (MacdonaldPolynomials("G2").P()[1,0]^2).trailing_support()
            0
        """
        return min(self.support(), key=key or self.parent().print_options()["sorting_key"])

    def __mul__(self, other: Input) -> SageElement:
        if self.parent().is_sibling(parent(other)):
            return self._mul_(other)
        if self.parent().is_twin(parent(other)):
            ring = self.parent().shared_ring(other.parent())
            return self.in_ring(ring) * other.in_ring(ring)
        return LinearElement.__mul__(self, other)

    def _mul_(self, other: Polynomial) -> Polynomial:
        return products.multiply(self.parent().common(other.parent()), self, other)

    def __invert__(self) -> Polynomial:
        basis = self.parent()
        X = basis.polynomial_ring.X()
        terms = X(self).dict()
        if len(terms) != 1:
            raise ValueError("only a nonzero multiple of a monomial has an inverse")
        ((index, c),) = terms.items()
        return basis(X.term([-e for e in index], ~c))

    def is_unit(self) -> bool:
        """
        Return whether this polynomial has an inverse: whether it is a multiple of one monomial.

        EXAMPLES::

            sage: from sage_alcove import MacdonaldPolynomials
            sage: M = MacdonaldPolynomials("GL2")
            sage: M.P()[1,1].is_unit(), M.P()[1,0].is_unit()
            (True, False)
        """
        basis = self.parent()
        if basis.symmetric:
            plain = basis.is_graded and not basis.may_degenerate()
            terms = (self if plain else poles.monomials(self)).held_terms()
            return len(terms) == 1 and not any(basis.lattice.split(*terms)[0])
        return len(basis.polynomial_ring.X()(self)) == 1

    def _pow_int(self, exponent: int) -> Polynomial:
        basis, terms = self.parent(), self.held_terms()
        if exponent < 0:
            return (~self) ** -exponent
        if exponent == 0 or not terms:
            return self if exponent else basis.one()
        top = max(terms, key=lambda index: basis.lattice.order(index)[1:])
        weight = basis.lattice.split(top)[0]
        is_unit = basis.is_monic and basis.is_graded and not any(weight)
        if len(terms) == 1 and (is_unit or basis is basis.polynomial_ring.X()):
            return basis.term([exponent * e for e in top], power(self[top], exponent))
        if exponent > 2:
            self._check_power(int(exponent), weight)
        # One small factor at a time is much cheaper than squaring.
        return poles.as_a_whole(
            basis,
            lambda: reduce(mul, repeat(self, exponent)),
            lambda: poles.monomials(self) ** exponent,
        )

    def _check_power(self, exponent: int, weight: Weight) -> None:
        basis = self.parent()
        if basis.symmetric and any(weight) and basis.lattice.kind.family != "reducible":
            check_power(basis.params.table, weight, exponent, basis is not basis.monomial_basis())
            return
        # The monomials of a power fill a polytope of the same dimension as those of its base.
        first, *rest = basis.polynomial_ring.X()(self).held_terms()
        rank = fmpz_mat([[a - b for a, b in zip(mu, first)] for mu in rest]).rank() if rest else 0
        grows = basis is not basis.monomial_basis() and basis.params.is_injective
        terms = exponent**3 if grows else exponent
        check(comb(exponent + rank, rank) * exponent * (TERM + terms) // 100, "this power")

    def _pow_long(self, exponent: int) -> Polynomial:
        return self._pow_int(exponent)

    def factored(self) -> Polynomial:
        r"""
        Return the same polynomial in the parent with ``factored=True``.

        Each coefficient is then a product with its binomials kept apart, and nothing is computed to
        get there. Coefficients that are not rational functions over the rationals stay as they are.

        EXAMPLES::

            sage: from sage_alcove import MacdonaldPolynomials
            sage: P = MacdonaldPolynomials("A1").P()
            sage: f = (P[1] * P[4]).factored(); f
            P[5] + (1 - q^4)*(1 - q^3*t^2)/((1 - q^3*t)*(1 - q^4*t))*P[3]
            sage: latex(f)
            P_{(5)} + \frac{(1 - q^{4}) (1 - q^{3} t^{2})}{(1 - q^{3} t) (1 - q^{4} t)}\, P_{(3)}
        """
        return self.in_ring(self.parent().polynomial_ring.factored())

    @internal
    def asymmetry(self) -> tuple[Index, Index] | None:
        """Return two monomials of one orbit whose coefficients differ, if there are any."""
        lattice, terms = self.parent().lattice, self.held_terms()
        for index, c in terms.items():
            for i in lattice.geometry.finite_nodes:
                image = lattice.act([i], index)
                if image not in terms or not self.parent().scalars.equal(c, terms[image]):
                    return index, image
        return None

    def is_symmetric(self) -> bool:
        """
        Return whether the Weyl group fixes this polynomial.

        EXAMPLES::

            sage: from sage_alcove import MacdonaldPolynomials
            sage: M = MacdonaldPolynomials("A1")
            sage: M.E()(M.P()[2]).is_symmetric(), M.E()[2].is_symmetric()
            (True, False)
        """
        basis = self.parent()
        return basis.symmetric or basis.polynomial_ring.X()(self).asymmetry() is None

    def expand_in(self, basis: Input) -> Polynomial:
        """
        Return the expansion in a basis on the same lattice that has other parameters.

        The variables in the coefficients keep their meaning, and the result lies over a field that
        has the variables of both rings. In contrast, :meth:`specialize` changes the polynomial.

        EXAMPLES::

            sage: from sage_alcove import MacdonaldPolynomials
            sage: P = MacdonaldPolynomials("A1", factored=True).P()
            sage: P[2].expand_in(MacdonaldPolynomials("A1", t=var("s")).P())
            P[2] + (s - t)*(1 - q^2)/((1 - q*s)*(1 - q*t))*P[0]
        """
        return restriction.expand_in(self, basis)

    def branch(self, nodes: Input, rule: Input = None) -> Polynomial:
        """
        Return the restriction to a subgroup, expanded in the `P` of that subgroup.

        INPUT:

        - ``nodes`` -- the finite nodes of a Levi subgroup; or another ring ``N``, whose parameters
          may differ, or a basis of such a ring
        - ``rule`` -- for ``N``, what Sage's ``branch`` takes: a name, a ``BranchingRule`` or a
          function. It may also be an integer matrix, which takes an index of this ring, as a
          column, to one of ``N``.

        A restriction that is not symmetric is refused; see :doc:`the manual on branching
        </branching>`.

        EXAMPLES::

            sage: from sage_alcove import MacdonaldPolynomials
            sage: P = MacdonaldPolynomials("A3", factored=True).P()
            sage: P[0,1,0].branch(MacdonaldPolynomials("C2"), "symmetric")
            P[0,1] + (1 - q*t)*(1 + t^2)/(1 - q*t^3)*P[0,0]
            sage: P[1,0,0].branch([1,2])
            P[0,0,-1] + P[1,0,0]
        """
        if rule is not None or isinstance(nodes, Parent):
            return restriction.restricted(self, nodes, rule)
        return self.parent().polynomial_ring.levi(nodes).P()(self)

    def _degrees(self) -> set[int]:
        basis = self.parent()
        if not basis.lattice.is_gl:
            raise ValueError(
                f"the weights of type {basis.lattice.kind} have no degree; take a type such as "
                '"GL3"'
            )
        plain = basis.is_graded and not basis.may_degenerate()
        return {sum(index) for index in (self if plain else poles.monomials(self)).held_terms()}

    def degree(self) -> SageInteger:
        """
        Return the highest total degree of a monomial, for a polynomial of `GL_n`.

        Degrees may be negative, so that of 0 is ``-Infinity``.

        EXAMPLES::

            sage: from sage_alcove import MacdonaldPolynomials
            sage: M = MacdonaldPolynomials("GL3")
            sage: (M.P()[2,1,0] + 1).degree(), M.E()[0,-2,1].degree(), M.X().zero().degree()
            (3, -1, -Infinity)
        """
        return max(map(Integer, self._degrees()), default=-Infinity)

    def is_homogeneous(self) -> bool:
        """
        Return whether all monomials have the same total degree, for a polynomial of `GL_n`.

        EXAMPLES::

            sage: from sage_alcove import MacdonaldPolynomials
            sage: M = MacdonaldPolynomials("GL2")
            sage: M.P()[2,0].is_homogeneous(), M.P_star()[2,0].is_homogeneous()
            (True, False)
        """
        return len(self._degrees()) <= 1

    def specialize(self, **values: Input) -> Polynomial:
        r"""
        Return the polynomial with special parameters, in the same basis of the specialized ring.

        The keywords are those of the parent (``q``, ``t``, ``v``, ...) or the names of generators
        of the base field, all replaced at once. A value may be ``Infinity``. ``jack=k`` takes the
        limit `t = q^k`, `q \to 1`. A pole raises an error that names the vanishing factor.

        EXAMPLES::

            sage: from sage_alcove import MacdonaldPolynomials
            sage: M = MacdonaldPolynomials("A1"); q, t = M.base_ring().gens()
            sage: f = M.m()(M.P()[2])
            sage: f.specialize(q=t), f.specialize(q=0), f.specialize(q=Infinity)
            (m[2] + m[0], m[2] - (t - 1)*m[0], m[2] + (t - 1)/t*m[0])
            sage: f.specialize(jack=QQ["k"].gen())
            m[2] + 2*k/(k + 1)*m[0]
            sage: f.specialize(q=1/t)
            Traceback (most recent call last):
            ...
            sage_alcove.roots.parameters.PoleError: a coefficient has a pole at q = 1/t: the factor
            1 - q*t of its denominator vanishes; choose other parameters
        """
        basis = self.parent()
        return basis.specialized(self, specialization(basis.params, values))

    def subs(self, *pairs: Input, **values: Input) -> Polynomial:
        """
        Return what :meth:`specialize` gives. Parameters may also be the keys of a dictionary.

        EXAMPLES::

            sage: from sage_alcove import MacdonaldPolynomials
            sage: M = MacdonaldPolynomials("A1")
            sage: (M.P()[1]^2).subs(q=0), (M.P()[1]^2).subs({M.q(): M.t()})
            (P[2] + (t + 1)*P[0], P[2] + P[0])
        """
        pairs += (values.pop("in_dict", None),)
        return self.specialize(**read_substitution(pairs, values))

    substitute = subs

    def expand(self, names: Input = "x") -> SageElement:
        r"""
        Return the polynomial in one of Sage's Laurent polynomial rings.

        The variables are `X^{\omega_i}`, or `X^{\varepsilon_i}` for `GL_n` and Koornwinder
        polynomials. ``names`` is their stem, or lists them. Calling a basis converts back. Sage
        cannot substitute in such a ring; for that, take :meth:`to_polynomial`.

        EXAMPLES::

            sage: from sage_alcove import MacdonaldPolynomials
            sage: M = MacdonaldPolynomials("A2", lattice="GL")
            sage: g = M.P()[1,0,-1].specialize(q=0, t=0).expand(); g
            x1*x3^-1 + x2*x3^-1 + x1*x2^-1 + 2 + x1^-1*x2 + x2^-1*x3 + x1^-1*x3
            sage: M.m()(g)
            m[1,0,-1] + 2*m[0,0,0]
        """
        basis = self.parent()
        names = conversions.read_names(names, basis.lattice.size, basis.params.reserved)
        return conversions.to_laurent(basis.params.field, self._in_monomials(), names)

    def _in_monomials(self) -> Coefficients:
        return self._fractions(self.parent().polynomial_ring.X())

    def to_polynomial(self, ring: Input = None) -> SageElement:
        """
        Return an ordinary polynomial over the base field, in the variables of :meth:`expand`.

        It is a fraction if an exponent is negative. If ``ring`` is given, the result lies there,
        with variables and parameters matched by name. That ring may also be one of Sage's key,
        atom or Schubert polynomials. Calling a basis converts back.

        EXAMPLES::

            sage: from sage_alcove import MacdonaldPolynomials
            sage: P = MacdonaldPolynomials("GL2", q=0).P()
            sage: g = P[2,0].to_polynomial(); g
            x1^2 + (-t + 1)*x1*x2 + x2^2
            sage: g.subs(x2=1), P(g)
            (x1^2 + (-t + 1)*x1 + 1, P[2,0])
            sage: P[2,0].to_polynomial(ZZ["x2,x1,t"])
            -x2*x1*t + x2^2 + x2*x1 + x1^2
            sage: P[2,0].specialize(t=3).to_polynomial(SchubertPolynomialRing(ZZ))
            X[1, 4, 2, 3] - 3*X[2, 3, 1]
        """
        basis = self.parent()
        if flag_bases.is_key_basis(ring) and basis.lattice.is_gl:
            f = self.expand_in(flag_bases.keys(basis.polynomial_ring))
            return flag_bases.from_keys(f._fractions(f.parent()), ring)
        if flag_bases.is_flag_basis(ring):
            return flag_bases.write(basis.lattice, self._in_monomials(), ring)
        return conversions.to_polynomial(
            basis.params, self._in_monomials(), basis.lattice.size, ring
        )

    def to_weyl_character(self, ring: Input = None) -> SageElement:
        """
        Return a symmetric polynomial in a ``WeylCharacterRing``, by default over the base field.

        Sage's character rings have the standard numbering of the nodes. In a relabelled type, the
        coordinates of the result therefore stand in another order than ours. A polynomial of a Levi
        subgroup converts to a ring of that subgroup's type, and the central torus is forgotten.

        EXAMPLES::

            sage: from sage_alcove import MacdonaldPolynomials
            sage: P = MacdonaldPolynomials("G2", q=0, t=0).P()
            sage: (P[1,0]^2).to_weyl_character(WeylCharacterRing("G2", style="coroots"))
            G2(0,0) + G2(1,0) + G2(0,1) + G2(2,0)
            sage: MacdonaldPolynomials(["E", 6, 2]).chi()[1,0,0,0].to_weyl_character()
            F4(0,0,0,1)
        """
        return self.parent().to_weyl_character(self, ring)

    def to_symmetric_function(self, basis: Input = None) -> SageElement:
        """
        Return a symmetric polynomial of `GL_n` in a basis of Sage's symmetric functions.

        The result has the given polynomial as its value in `n` variables, and its partitions have
        at most `n` parts; in the elementary basis, parts of size at most `n`. The default is the
        monomial basis. Sage's conversions from there assume infinitely many variables, so without
        ``basis`` a degree above `n` gives a warning.

        EXAMPLES::

            sage: from sage_alcove import MacdonaldPolynomials
            sage: P = MacdonaldPolynomials("GL3", q=0, t=0).P()
            sage: P[2,1,0].to_symmetric_function()
            2*m[1, 1, 1] + m[2, 1]
            sage: (P[2,1,0] * P[1,1,0]).to_symmetric_function(SymmetricFunctions(QQ).s())
            s[2, 2, 1] + s[3, 1, 1] + s[3, 2]
        """
        m = self.parent().polynomial_ring.m()
        return conversions.to_symmetric_function(
            m.lattice, m.params.field, self._fractions(m), basis
        )

    def evaluate(self, point: Input, **values: Input) -> Scalar:
        """
        Return the value at ``point``, which gives a value to each variable of :meth:`expand`.

        The keywords give values to the parameters, as in :meth:`specialize`. Here they may also
        be real or complex numbers, intervals or balls. The result then has the precision of the
        input, however much cancels in the coefficients.

        EXAMPLES::

            sage: from sage_alcove import MacdonaldPolynomials
            sage: MacdonaldPolynomials("A2", q=0, t=0).P()[1,1].evaluate((1, 1))
            8
            sage: f = MacdonaldPolynomials("GL2").P()[2,0]
            sage: f.evaluate((1, 2), q=3/10, t=1/2), f.evaluate((1, 2), q=0.3, t=0.5)
            (111/17, 6.52941176470588)
            sage: x, y = QQ["x,y"].gens()
            sage: f.evaluate((x, x*y), q=0)
            x^2*y^2 + (-t + 1)*x^2*y + x^2
        """
        point = points.read_point(point, self.parent().lattice.size)
        if not values and (found := points.from_arrays(self, point)) is not None:
            return found
        rough = {k: x for k, x in values.items() if any(map(is_numerical, both_lengths(k, x)))}
        given = {k: x for k, x in values.items() if k not in rough}
        try:
            f = self.specialize(**given) if given else self
            terms, basis = points.in_plain_terms(f)
        except PoleError:  # the poles of several basis elements may cancel
            f = self.parent().monomial_basis()(self).specialize(**given)
            terms, basis = points.in_plain_terms(f)
        if rough or (any(map(is_numerical, point)) and not any(map(names_in, terms.values()))):
            return points.numerically(f.parent().params, terms, basis, point, rough)
        return points.at_point(f.parent().params, terms, basis, point)

    def at_spectral_point(self, coweight: Input) -> Scalar:
        r"""
        Return the value at `X^\mu = q^{\langle\mu, \lambda\rangle} t^{-\langle v_\lambda\mu,
        \rho^\vee\rangle}`.

        For a dominant coweight `\lambda` and a symmetric polynomial this is the point
        `q^\lambda t^\rho`. For `GL_n` the powers of `t` run from `t^0` to `t^{n-1}`.

        EXAMPLES::

            sage: from sage_alcove import MacdonaldPolynomials
            sage: MacdonaldPolynomials("A2", lattice="GL").P()[1,0,0].at_spectral_point((3,1,0))
            q^3*t^2 + q*t + 1
        """
        basis = self.parent()
        terms = basis.polynomial_ring.X()(self).dict()
        return evaluation.at_spectral_point(basis.lattice, basis.params, terms, coweight)

    def principal_specialization(self) -> Scalar:
        """
        Return the value at the spectral point of 0. In the bases E and P it comes from a product.

        EXAMPLES::

            sage: from sage_alcove import MacdonaldPolynomials
            sage: P = MacdonaldPolynomials("A1", lattice="GL").P()
            sage: P[2,0].principal_specialization().factor()
            (t + 1) * (q*t - 1)^-1 * (q*t^2 - 1)
        """
        return self.parent().principal_specialization(self)

    def scalar(self, other: Input) -> Scalar:
        r"""
        Return the constant term scalar product, scaled so that `\langle 1, 1\rangle = 1`.

        If both polynomials are given in symmetric bases it is Macdonald's, which is bilinear.
        Otherwise it is Cherednik's, which inverts the parameters in the coefficients of ``other``.

        ALGORITHM: Both polynomials are expanded in `P`, or in `E`, whose norms are known products.
        :doc:`The manual on definitions </definitions>` gives the weight functions.

        EXAMPLES::

            sage: from sage_alcove import MacdonaldPolynomials
            sage: M = MacdonaldPolynomials("A1")
            sage: M.m()[2].scalar(1).factor()
            (-1) * (t - 1) * (q + 1) * (q*t - 1)^-1
            sage: M.E()[1].scalar(M.E()[-1]), M.X()[3].scalar(M.X()[3])
            (0, 1)
        """
        own = self.parent()
        if not own.is_twin(parent(other)):
            other = own.monomial_basis().polynomial(other)
        other = other.in_ring(own.polynomial_ring)
        f, g = (h if h.parent().is_graded else poles.monomials(h) for h in (self, other))
        return own.polynomial_ring.scalar_product(f, g, own.symmetric and other.parent().symmetric)


@storage.reader("polynomial")
def _stored(basis: Basis, terms: dict[Index, Scalar]) -> Polynomial:
    return basis.sum_of_terms(terms.items())


@storage.reader("factored polynomial")
def _stored_factored(basis: Basis, small: dict[Index, Scalar], *large: Data) -> Polynomial:
    terms = mapped(from_data(basis.scalars.held.values, *large), basis.scalars.hold)
    return Polynomial.of(basis, terms | _stored(basis, small).held_terms())
