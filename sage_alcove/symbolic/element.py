"""A polynomial with symbols, as a user sees it: a formula, and the recipe that made it."""

from __future__ import annotations

from collections.abc import Callable, Iterator, Mapping
from contextlib import suppress
from dataclasses import replace
from functools import cached_property
from typing import NoReturn

from sage.categories.commutative_rings import CommutativeRings
from sage.structure.element import Element, Expression, parent
from sage.structure.factorization import Factorization

from .. import storage
from ..arithmetic.limits.memory import guarded, watched
from ..arithmetic.plain_data import from_data, to_data
from ..arithmetic.rational import Rational, rational
from ..arithmetic.sums import expanded_size, residue
from ..arithmetic.vectors import Entries, Vector
from ..coefficients.forms import Form, symbols_in
from ..coefficients.printer import show_sum
from ..coefficients.scalars import exact
from ..coefficients.towers import names_in
from ..internal import internal
from ..kernel.geometry import Nodes
from ..kernel.paper.hecke import OnSpectra
from ..polynomials.bases.macdonald import Eigenbasis
from ..polynomials.basis import Basis
from ..polynomials.element import Polynomial
from ..polynomials.operators import Operators
from ..polynomials.parents import MacdonaldPolynomials
from ..roots.indices import show_index
from ..sage_types import Data, Input, SageElement, SageRing, Scalar
from . import spectra
from .combination import Combination
from .field import SymbolicField
from .indices import (
    SymbolicIndex,
    chamber,
    public_index,
    read_index,
    sorting_key,
)
from .module import SymbolicModule
from .products import Term
from .ranges import Images, Range
from .recipes import Forms, Recipe, are_made_alike, is_zero, recipe_of
from .regions import Region
from .scalar import SymbolicScalar
from .sums import SymbolicSum

_LONG = 10**5  # the terms of an expanded coefficient up to which formulas are always subtracted
_GROWS = "grows with the symbols"


def show_element(basis: Basis, index: SymbolicIndex, tex: bool) -> str:
    """Return a basis element as text or LaTeX."""
    text = show_index(form.show(tex) for form in index)
    return f"{basis.latex_letter}{{({text})}}" if tex else f"{basis.letter}[{text}]"


def made(data: Combination, name: str, *arguments: Input) -> SymbolicPolynomial:
    """Return the polynomial with this formula, which a step makes from these arguments."""
    recipe = Recipe(name, *map(recipe_of, arguments))
    if name in ("add", "multiply", "act", "call"):  # integers may lead to another basis
        recipe = Recipe("convert", data.basis, recipe)
    return _with_recipe(data, recipe)


def _with_recipe(data: Combination, recipe: Recipe) -> SymbolicPolynomial:
    module = SymbolicModule(data.basis, data.field)
    return module.element_class(module, data, recipe)


def _recorded(name: str) -> Callable[..., SymbolicPolynomial]:
    """Return an operator of ordinary polynomials, as one step of a recipe."""

    def method(
        self: SymbolicPolynomial, *arguments: Input, **keywords: Input
    ) -> SymbolicPolynomial:
        image = promoted(getattr(Operators, name)(self, *arguments, **keywords))
        data = image.formula().plus(replace(self.formula(), basis=image.formula().basis, terms={}))
        return made(data, "call", self, name, keywords, *arguments)

    method.__doc__, method.__name__ = getattr(Operators, name).__doc__, name
    return method


class SymbolicPolynomial(SymbolicSum):
    r"""
    A combination of basis elements whose indices are linear in some symbols.

    It stands for one ordinary polynomial for each choice of integers, and its formula holds under
    its :meth:`conditions`. You can add such combinations, multiply them by scalars and by ordinary
    polynomials, apply operators, and compare them; ``==`` decides an identity for all values of the
    symbols. The basis is `E`, `\tau`, `P`, `\chi`, `m` or `X`. See :doc:`the manual on symbolic
    weights </symbolic>`.

    ALGORITHM: The transfer of Theorems 4.2 and 4.4, or Corollary 4.1, runs with each `q^k` as a
    variable. A coefficient is kept as a sum of products, and is expanded only on request.

    EXAMPLES::

        sage: from sage_alcove import MacdonaldPolynomials
        sage: M = MacdonaldPolynomials("A1"); X, E, P = M.X(), M.E(), M.P(); k = var("k")
        sage: P[1] * P[k]
        P[k+1] + (1 - q^k)*(1 - q^(k-1)*t^2)/((1 - q^(k-1)*t)*(1 - q^k*t))*P[k-1]
        sage: X[1] * E[k]
        E[k+1] - q^k*(1 - t)/(1 - q^k*t)*E[-k+1]
        sage: P[1] * (P[2] * P[k]) == (P[1] * P[2]) * P[k]
        True

    REFERENCES: [Yip2012]_, Examples 5.1 and 5.2
    """

    __hash__ = None  # type: ignore[assignment]

    def __init__(self, module: SymbolicModule, data: Combination, recipe: Recipe) -> None:
        Element.__init__(self, module)
        self._data, self._basis, self._field, self._recipe = data, data.basis, data.field, recipe

    def __reduce__(self) -> storage.Reduction:
        terms = self._data.terms.values()
        places = [([*map(Form.data, x.place)], x.word) for x in terms]
        values: dict[Entries, Rational] = {
            (i, j): x for i, term in enumerate(terms) for j, x in enumerate(term.values)
        }
        known, steps = self.known_range().data(), self._recipe.data()
        return storage.reduce(
            "polynomial with symbols", self.parent(), known, steps, places, *to_data(values)
        )

    @internal
    def formula(self) -> Combination:
        """Return the formula."""
        return self._data

    @internal
    def known_range(self) -> Range:
        return self._data.known

    @internal
    def is_formally_zero(self) -> bool:
        return not self._data.terms

    # Reading it

    @cached_property
    def _order(self) -> list[SymbolicIndex]:
        lattice, region = self._basis.lattice, self._data.known.region

        def key(index: SymbolicIndex) -> Data:
            word = () if self._basis.symmetric else chamber(lattice, index, region)
            return sorting_key(lattice, index, word or (), self._field.symbols)

        return sorted(self._data.terms, key=key, reverse=True)

    def _shown_terms(self, tex: bool) -> Iterator[tuple[str, str]]:
        show = self._field.printer(self._data.known.region.direction or {}, tex)
        for index in watched(self._order):
            texts = [*map(show, self._data.terms[index].values)]
            yield show_sum(texts, tex), show_element(self._basis, index, tex)

    def __len__(self) -> int:
        return len(self._data.terms)

    def factored(self) -> SymbolicPolynomial:
        r"""
        Return the same polynomial in the ring with ``factored=True``.

        It prints as before, and its coefficients now print in the same way.

        EXAMPLES::

            sage: from sage_alcove import MacdonaldPolynomials
            sage: P = MacdonaldPolynomials("A1", t=0).P(); k = var("k")
            sage: f = (P[1] * P[k]).factored(); f[k-1], latex(f)
            (1 - q^k, P_{(k+1)} + (1 - q^{k})\, P_{(k-1)})
        """
        return self.in_ring(self._basis.polynomial_ring.factored())

    def base_ring(self) -> SageRing:
        """
        Return the field of the coefficients. Its generator ``q_k`` stands for `q^k`.

        EXAMPLES::

            sage: from sage_alcove import MacdonaldPolynomials
            sage: MacdonaldPolynomials("A2").P()[var("a"), var("b")].base_ring().gens()
            (q, t, q_a, q_b)
        """
        return self._field

    def support(self) -> list[tuple[SageElement, ...]]:
        """
        Return the indices in the order in which they print, as tuples of linear polynomials.

        EXAMPLES::

            sage: from sage_alcove import MacdonaldPolynomials
            sage: P = MacdonaldPolynomials("A2").P(); k = var("k")
            sage: (P[1,0] * P[k,0]).support()
            [(k + 1, 0), (k - 1, 1)]
        """
        return [public_index(index, self._field.symbols) for index in self._order]

    def __contains__(self, index: Input) -> bool:
        return read_index(self._basis.lattice, index) in self._data.terms

    @guarded
    def coefficient(self, index: Input) -> Scalar:
        """
        Return one coefficient, with its own ``conditions()``; ``f[index]`` does the same.

        An index that is a term only for some values of the symbols is an error, which names them.

        EXAMPLES::

            sage: from sage_alcove import MacdonaldPolynomials
            sage: P = MacdonaldPolynomials("A1", t=0).P(); k = var("k")
            sage: (P[1] * P[k])[k-1]
            -q_k + 1
            sage: (P[1] * P[k])[0]
            Traceback (most recent call last):
            ...
            ValueError: P[0] is no term of the formula, but it occurs where k == 1; substitute such
            values first
        """
        own = read_index(self._basis.lattice, index)
        if unknown := sorted({*symbols_in(own)} - {*self._field.symbols}):
            raise ValueError(f"this polynomial has no symbol {unknown[0]}")
        c = self._data.scalar(self._data.values_at(own))
        recipe = Recipe("coefficient", self._recipe, Forms(own))
        return c.with_range(self._data.range_of(own), recipe)

    __getitem__ = coefficient

    def dict(self) -> Mapping[tuple[SageElement, ...], Scalar]:
        """
        Return the coefficient of each index of :meth:`support`.

        EXAMPLES::

            sage: from sage_alcove import MacdonaldPolynomials
            sage: P = MacdonaldPolynomials("A1", t=0).P()
            sage: (P[1] * P[var("k")]).dict()
            {(k - 1,): -q_k + 1, (k + 1,): 1}
        """
        return {index: self[index] for index in self.support()}

    def summands(self, index: Input) -> list[SageElement]:
        """
        Return the products whose sum is one coefficient, without expanding any of them.

        OUTPUT: a list of Sage's ``Factorization`` objects. The method ``value`` of one multiplies
        it out in :meth:`base_ring`.

        EXAMPLES::

            sage: from sage_alcove import MacdonaldPolynomials
            sage: P = MacdonaldPolynomials("A2").P(); a, b = var("a b")
            sage: f = P[1,1] * P[a,b]
            sage: len(f.summands((a+1, b+1))), len(f.summands((a, b)))
            (1, 4)
            sage: sum(x.value() for x in f.summands((a, b))) == f[a,b]
            True
        """
        field, ring = self._field, self._field.values

        def factorization(value: Rational) -> SageElement:
            value = value.reduced().factored()
            pairs = [
                (field.from_value(ring.polynomial(f.poly)), e) for f, e in value.factors.items()
            ]
            pairs = [(x, h // 2) for x, h in zip(field.gens(), value.halves()) if h] + sorted(
                pairs, key=lambda pair: (pair[1] < 0, str(pair[0]))
            )
            return Factorization(pairs, field(value.sign), sort=False, simplify=False)

        return [*map(factorization, self[index].summands())]

    def __getattr__(self, name: str) -> Input:
        if name.startswith("_") or not hasattr(self._basis.element_class, name):
            return Element.__getattr__(self, name)
        data = self._data
        is_plain = not data.has_symbolic_index() and not data.known.has_exceptions()
        if is_plain and all(c.names().isdisjoint(data.field.large) for _, c in self):
            return getattr(data.polynomial(), name)

        def refuse(*arguments: Input, **keywords: Input) -> NoReturn:
            why = f", whose number of monomials {_GROWS}" * name.startswith(("expand", "to_"))
            raise ValueError(
                f"{name} needs an ordinary polynomial, and not one with symbols{why}; substitute "
                "integers first"
            )

        return refuse

    # Substituting

    @internal
    def formula_at(self, images: Images, known: Range) -> SageElement:
        data = self._data.at(images, known)
        return (
            _with_recipe(data, self._recipe.at(images)) if data.field.symbols else data.polynomial()
        )

    @guarded
    def specialize(self, **values: Input) -> SymbolicPolynomial | Polynomial:
        """
        Return the formula at special parameters, with the keywords of ``f.specialize``.

        EXAMPLES::

            sage: from sage_alcove import MacdonaldPolynomials
            sage: P = MacdonaldPolynomials("A1").P(); k = var("k")
            sage: (P[1] * P[k]).specialize(jack=1/2)
            P[k+1] + 4*k^2/((2*k + 1)*(2*k - 1))*P[k-1]
        """
        if values.keys() & {*self._field.symbols}:
            return self.subs(**values)
        target, images = self.parameter_images(values, "weight")
        basis = self._basis.counterpart_in(self._basis.polynomial_ring.at_parameters(target))
        return made(self._data.specialized(basis, images), "call", self, "specialize", values)

    # Conversions

    def _require_twin(self, basis: Basis) -> None:
        if not self._basis.is_twin(basis):
            raise TypeError(
                f"an element of {basis.polynomial_ring} does not combine with one of "
                f"{self._basis.polynomial_ring}; use f.specialize(...) to change parameters"
            )

    @internal
    def in_ring(self, ring: MacdonaldPolynomials) -> SymbolicPolynomial:
        """Return the same polynomial in a twin of its ring."""
        if ring is self._basis.polynomial_ring:
            return self
        basis, field = (
            self._basis.counterpart_in(ring),
            self._field.like(is_factored=ring.params.scalars.is_factored),
        )
        return made(replace(self._data.in_field(field), basis=basis), "convert", basis, self)

    @guarded
    @internal
    def in_basis(self, basis: Basis) -> SymbolicPolynomial:
        self._require_twin(basis)
        f = self.in_ring(basis.polynomial_ring)
        return f if f._basis is basis else made(f._data.in_basis(basis), "convert", basis, f)

    @internal
    def over_field(self, field: SymbolicField) -> SymbolicPolynomial:
        """Return the same polynomial over a larger field."""
        if field.joined(self._field) is not field:
            raise TypeError(f"{self} has coefficients outside the {field}")
        return _with_recipe(self._data.in_field(field), self._recipe)

    # Arithmetic

    @internal
    def operand(self, x: Input) -> SymbolicPolynomial | Polynomial | SymbolicScalar:
        params, field = self._basis.params, self._field
        if isinstance(x, (SymbolicPolynomial, Polynomial)):
            self._require_twin(x._basis if isinstance(x, SymbolicPolynomial) else x.parent())
            return x
        if isinstance(x, Expression) and not self._basis.may_be_polynomial(x):
            x = field.read_expression(x, params.aliases)
        if isinstance(x, SymbolicScalar):
            if (y := self.without_aliases(x)) is x:
                return x
            return self.operand(y)
        is_foreign = self._basis.holds_polynomials(parent(x)) or (
            self._basis.may_be_polynomial(x) and not names_in(exact(x)) & {*field.large}
        )
        if is_foreign and isinstance(f := self._basis.read_operand(x), Polynomial):
            return f
        if isinstance(x, Element) and parent(x) not in CommutativeRings():
            raise TypeError(f"an element of {parent(x)} does not combine in this way with symbols")
        return field.read(x, params.aliases)

    def _common(self, other: SymbolicPolynomial | Polynomial) -> Basis:
        """Return the basis for a sum or a product. One with a symbolic index decides it."""
        theirs = other._basis if isinstance(other, SymbolicPolynomial) else other.parent()
        ring = self._basis.shared_ring(theirs)
        formulas = (x._data for x in (self, other) if isinstance(x, SymbolicPolynomial))
        leading = [x.basis for x in formulas if x.has_symbolic_index()]
        if not leading:
            return self._basis.counterpart_in(ring).common(theirs.counterpart_in(ring))
        basis = next((x for x in leading if not x.symmetric), leading[0]).counterpart_in(ring)
        return basis if self._basis.symmetric and theirs.symmetric else basis.nonsymmetric()

    @guarded
    def __add__(self, other: Input) -> SymbolicPolynomial:
        if isinstance(x := self.operand(other), SymbolicScalar):
            x = promoted(self._basis.one()) * x
        basis = self._common(x)
        # An ordinary polynomial converts as a whole, since single terms may have poles.
        f, g = (promoted(basis(y))._data for y in (self, x))
        return made(f.plus(g), "add", self, x)

    __radd__ = _add_ = __add__

    @guarded
    def __mul__(self, other: Input) -> SymbolicPolynomial:
        if isinstance(x := self.operand(other), SymbolicScalar):
            if x.is_ordinary():  # it brings neither symbols nor a step
                field = self._field.like(symbols=(), is_factored=True)
                x = x.parent().from_value(x.value()).in_field(field)
                return made(self._data.scaled(x), "multiply", self, field.plain(x.summands()))
            return made(self._data.scaled(x), "multiply", self, x)
        basis = self._common(x)
        f, y = self.in_ring(basis.polynomial_ring)._data, x.in_ring(basis.polynomial_ring)
        if isinstance(y, Polynomial):
            return made(f.times(y, basis), "multiply", self, x)
        g = y._data
        f, g = (g, f) if g.has_symbolic_index() else (f, g)
        if g.has_symbolic_index() and basis is not basis.polynomial_ring.X():
            raise ValueError(
                "a product of two factors with symbolic weights has a number of terms that "
                f"{_GROWS}; substitute integers in one factor, or take P.structure_constant near "
                "the top"
            )
        return made(f.times_formula(g, basis), "multiply", self, x)

    __rmul__ = __mul__

    def __eq__(self, other: object) -> bool:
        try:
            x = self.operand(other)
        except TypeError:
            self._basis.require_readable(other)
            return False
        if isinstance(x, SymbolicPolynomial) and (known := self._compared_quickly(x)) is not None:
            return known
        return is_zero(self - x)

    def _compared_quickly(self, other: SymbolicPolynomial) -> bool | None:
        """Compare sums that are too long to subtract: at one point, then by the ring axioms."""
        f, g = self._data, other._data
        known = f.known & g.known
        if are_made_alike(self, other):
            return True
        sizes = (expanded_size(x.values) for x in f.terms.values() if len(x.values) > 1)
        if self.parent() is not other.parent() or all(size < _LONG for size in sizes):
            return None
        for index in f.terms.keys() | g.terms.keys() if known.region.direction else ():
            left, right = (h.values_at(index) for h in (f, g))
            if residue([*left, *(-x for x in right)]):
                return False
        difference = Recipe("add", self._recipe, Recipe("multiply", other._recipe, -1))
        with suppress(TypeError, ValueError):
            return not any(difference.multiples().values()) or None
        return None

    # Operators

    demazure_lusztig, symmetrize, cherednik, macdonald_operator = map(
        _recorded, ("demazure_lusztig", "symmetrize", "cherednik", "macdonald_operator")
    )

    def _in_eigenbasis(self, symmetric: bool) -> Combination:
        if not self._basis.has_parameters and self._data.has_symbolic_index():
            raise ValueError(
                f"in the basis {self._basis.letter} the number of terms of this image {_GROWS}; "
                "use E or P, or substitute integers first"
            )
        basis = self._basis.polynomial_ring.P() if symmetric else self._basis.nonsymmetric()
        return self._data.in_basis(basis)

    @internal
    def by_hecke(self, nodes: Nodes, rule: Callable[..., Vector]) -> SymbolicPolynomial:
        """Apply an element of the Hecke algebra, as for an ordinary polynomial."""
        data = self._in_eigenbasis(False)
        image = data.by_kernel(lambda f: f.by_hecke(nodes, rule), lambda *x: rule(OnSpectra, *x))
        return made(image, "unknown")

    @internal
    def by_cherednik(
        self, coweight: Input, symmetric: bool, normalized: Input
    ) -> SymbolicPolynomial:
        """Apply `Y`, or its orbit sum, as for an ordinary polynomial."""
        data = self._in_eigenbasis(symmetric)
        if not isinstance(data.basis, Eigenbasis):
            data = data.in_basis(data.basis.eigenbasis())

        def eigenvalue(term: Term) -> SymbolicScalar:
            word = (
                term.word
                if symbols_in(term.place)
                else chamber(data.basis.lattice, term.place, Region())
            )
            return spectra.eigenvalue(
                data.basis, data.field, term.place, word or (), coweight, normalized
            )

        return made(data.diagonal(eigenvalue), "unknown")


def promoted(f: SymbolicPolynomial | Polynomial) -> SymbolicPolynomial:
    """Return a polynomial as one with symbols, even if it has none."""
    if isinstance(f, SymbolicPolynomial):
        return f
    return made(Combination.ordinary(f), "convert", f.parent(), f)


@storage.reader("polynomial with symbols")
def _stored(
    module: SymbolicModule, known: Data, steps: Data, places: Data, *data: Data
) -> SymbolicPolynomial:
    field, values = module.base_ring(), [list[Rational]() for _ in places]
    for (i, _), x in sorted(from_data(field.values, *data).items(), key=lambda pair: pair[0]):
        values[i].append(rational(x).reduced())
    terms = (
        Term(tuple(Form(*x) for x in nu), own, word) for (nu, word), own in zip(places, values)
    )
    formula = Combination(module.plain, field, {x.place: x for x in terms}, Range.of_data(*known))
    return _with_recipe(formula, Recipe.of_data(steps))
