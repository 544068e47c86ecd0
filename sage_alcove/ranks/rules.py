r"""
The kernel's Pieri rules at given parameters, and the ranks in which what follows from them holds.

Putting an integer for `n` is a homomorphism of rings. It takes an orbit sum to the one of that
rank, or to 0 if the partition is too long. With generic parameters it does the same to a `P`,
because that is an eigenvector whose eigenvalue stays apart from all others. So a formula can fail
in a rank in only two ways: a special parameter makes a denominator vanish there, or a character
whose partition is too long does not vanish. Those ranks are the exceptions.
"""

from __future__ import annotations

from collections.abc import Iterable, Mapping
from fractions import Fraction
from functools import partial

from ..arithmetic.caches import cached
from ..arithmetic.exponents import pack
from ..arithmetic.limits.size import check
from ..arithmetic.rational import Rational, rational
from ..arithmetic.sums import Shortener, total
from ..arithmetic.vectors import Vector
from ..coefficients.forms import symbol, symbols_in
from ..coefficients.poles import PoleError
from ..coefficients.towers import names_in
from ..kernel.partitions import Shape
from ..kernel.ranks import columns, macdonald, plain
from ..kernel.ranks.family import family_of
from ..roots.parameters import Parameters
from ..symbolic.lifting import Lifting, field_for
from ..symbolic.ranges import Range
from .types import RankType


class Rules:
    """The rules of the bases ``"P"``, ``"m"`` and ``"chi"``, with values in ``field``."""

    def __init__(self, kind: RankType, params: Parameters) -> None:
        (name,) = symbols_in([kind.rank])
        self.kind, self.params, self.family = kind, params, family_of(params.datum)
        self.field, ring = field_for(params, (name,), "rank"), self.family.ring
        # The lifting takes the symbol for the rank itself.
        self._images = {name: kind.rank} if kind.rank != symbol(name) else {}
        self._own = Range().within([symbol(name) - kind.least(params)])
        self._moved = self.field.mapping(self.field, self._images)
        self.everywhere = self._own.at(self._images)
        self._free = len({x for c in (*params.values, *params.jack) for x in names_in(c)})
        values = [1, *params.jack] if params.jack else params.signed
        source, t = Shortener(ring, len(ring.names) - 1), ring.monomial(self.family.t)
        self._lifting = Lifting(source, t, self.field, values, (), bool(params.jack))

    def lifted(self, values: Mapping[Shape, Rational | list[Rational]]) -> tuple[Vector, Range]:
        """Return generic values, or sums of them, at the parameters; and the range of these."""
        known, found = self._own, Vector()
        for nu, c in values.items():
            try:
                terms, known = self._lifting(c if isinstance(c, list) else [c], known)
            except PoleError:
                raise PoleError(
                    f"at {self.params.place()} the formula for all ranks has a pole; choose other "
                    "parameters, or an integer for the rank"
                ) from None
            if terms and (value := total(terms)):
                found[nu] = self._moved(value)
        return found, known.at(self._images) if self._images else known

    def _generic(self, letter: str, r: int, shape: Shape) -> dict[Shape, Rational]:
        if letter == "chi":
            return plain.characters(self.kind.letter, self.family, r, shape)
        return (macdonald.pieri if letter == "P" else plain.orbit_sums)(self.family, r, shape)

    @cached(1 << 12)
    def _pieri(self, letter: str, r: int, shape: Shape) -> tuple[Vector, Range]:
        if letter == "P" and self._free < len(self.params.names) - 2:
            # Many parameters have values, so the generic sum would be far longer than its image.
            found, known = self.lifted(macdonald.pieri_summands(self.family, r, shape))
            if not known.has_exceptions():
                return found, known
        return self.lifted(self._generic(letter, r, shape))

    def strays(self, letter: str, shapes: Iterable[Shape]) -> Range:
        """Return the range in which these basis elements are 0 wherever they are too long."""
        ranks = {
            n for x in shapes if letter == "chi" for n in plain.stray_ranks(self.kind.letter, x)
        }
        return self.everywhere.without([self.kind.rank - n] for n in ranks)

    def _size(self, letters: str, f: Vector, g: Vector) -> int:
        count = self._free + 1 if "P" in letters else 0
        return sum(columns.size(mu, lam, count) for mu in f for lam in g)

    def product(self, own: str, f: Vector, letter: str, g: Vector) -> tuple[Vector, Range]:
        """Return the product in the basis ``letter`` of ``g``, where ``f`` lies in ``own``."""
        if own == letter == "m":
            sizes = (plain.orbit_product_size(self.family, mu, lam) for mu in f for lam in g)
            check(sum(sizes), "this product")
            pairs = (
                (a * b, self.lifted(plain.orbit_product(self.family, mu, lam))[0])
                for mu, a in f.items()
                for lam, b in g.items()
            )
            return columns.combination(pairs), self.everywhere
        if own == letter and self._size(own, g, f) < self._size(own, f, g):
            f, g = g, f
        check(self._size(own + letter, f, g), "this product" if any(g) else "this expansion")
        ranges = set[Range]()

        def rule(letter: str, r: int, shape: Shape) -> Vector:
            vector, known = self._pieri(letter, r, shape)
            ranges.add(known)
            return vector

        found = columns.multiplied(partial(rule, own), f, partial(rule, letter), g)
        known = self.strays(letter, [*g, *found])
        for other in ranges:
            known &= other
        return found, known

    def _scalar(self, value: Rational) -> tuple[Rational, Range]:
        """Lift one value, which may hold a square root of a parameter."""
        ring, zero, root = self.family.ring, self.field.values.zero, self.field.values.one
        odd = [half % 2 for half in value.halves()]
        if any(odd) and not self.params.jack:
            root = self.field.read(self.params.powers.monomial([Fraction(x, 2) for x in odd[:-2]]))
            root = root.value()
        found, known = self.lifted({(): value * ring.monomial(-pack(odd))} if value else {})
        return root * rational(found.get((), zero)), known

    def norm(self, shape: Shape) -> tuple[Rational, Range]:
        """Return the norm of a `P`."""
        check(columns.size((), shape, 0), "this norm")
        return self._scalar(macdonald.norm(self.family, shape))

    def principal_value(self, letter: str, shape: Shape) -> tuple[Rational, Range]:
        """Return the principal specialization of a basis element."""
        family = self.family
        check(columns.size(() if letter == "P" else shape, shape, 0), "this specialization")
        if letter == "P":
            return self._scalar(macdonald.principal_value(family, shape))

        def at_point(r: int, _: Shape) -> Vector:
            return {(): macdonald.at_principal_point(family, r)}

        def own(r: int, shape: Shape) -> Vector:
            return {**self._generic(letter, r, shape)}

        found = columns.multiplied(own, {shape: family.ring.one}, at_point, {(): family.ring.one})
        value, known = self._scalar(rational(found[()]).reduced())
        return value, known & self.strays(letter, [shape])
