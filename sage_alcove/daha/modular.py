r"""
Cherednik's automorphisms `\tau_\pm`, by which `SL_2(\ZZ)` acts projectively on the algebra.

`\tau_+` is conjugation by the Gaussian. It fixes `X` and the finite `T_i`, and

.. MATH::

    \tau_+(T_0) = q^{-1} X^\theta T_0^{-1}, \qquad \tau_+(\pi) = q^{-(b, b)/2} X^b \pi
    \quad\text{for } \pi = y^b u \text{ of length } 0.

`\tau_-` is its mirror image under the exchange of `X^\mu` and `Y^{-\mu}`.
"""

from __future__ import annotations

import re
from collections.abc import Iterable
from fractions import Fraction
from functools import reduce
from typing import TYPE_CHECKING

from sage.categories.homset import Hom
from sage.categories.morphism import Morphism
from sage.categories.rings import Rings
from sage.structure.element import parent
from sage.structure.richcmp import op_EQ, op_NE

from .. import storage
from ..arithmetic.limits.size import TERM, check
from ..arithmetic.vectors import times
from ..coefficients.display import show_power
from ..coefficients.fields import exact_root, flat_field
from ..coefficients.powers import power
from ..coefficients.scalars import read_integer, substitute
from ..coefficients.towers import generators, ground, name_of, variables
from ..internal import HidesInternals
from ..roots.affine_types import AffineType, from_plain
from ..roots.indices import Index, is_sequence
from ..roots.spectra import pairing
from ..sage_types import Input, SageParent
from .element import HeckeElement
from .normal_form import Terms
from .setting import Setting, signed_word

if TYPE_CHECKING:
    from .algebra import DoubleAffineHeckeAlgebra

Word = tuple[tuple[str, int], ...]  # powers of "+" and "-"; the last one acts first
_LETTER = r"\s*(?:tau_?)?(\+|-|plus|minus)(?:\s*\^\s*(?:(-?\d+)|\((-?\d+)\)))?\s*\*?"
_ADVICE = 'give a matrix such as [[3, 1], [2, 1]], or a word such as "+ -^2"'


def self_dual(kind: AffineType) -> AffineType:
    """Return the type with the same weights in which `X` and `Y` have one lattice."""
    if not kind.is_reduced:
        require_self_dual(kind)
    letter, rank, _, labels = kind.plain()
    return kind if kind.is_simply_laced else from_plain([letter, rank, "twisted", labels])


def require_self_dual(kind: AffineType) -> None:
    """Raise an error that names the type to use, unless the modular group acts in this one."""
    if kind.family == "twisted" or (kind.is_reduced and kind.is_simply_laced):
        return
    n = kind.rank
    names = {"B": f"D{n + 1}^2", "C": f"A{2 * n - 1}^2", "F": "E6^2", "G": "D4^3"}
    reason = "the lattices of X and Y differ" if kind.is_reduced else "the roots are not reduced"
    name = names[kind.classical.type()] if n > 1 else "A1"
    raise ValueError(f'in type {kind} {reason}; for the modular group take the type "{name}"')


def lift(a: int, b: int, c: int, d: int) -> Word:
    r"""Return the word from Euclid's algorithm, with `(\tau_+ \tau_-^{-1} \tau_+)^2` for -1."""
    word = []
    while c:
        if a and abs(a) <= abs(c):
            word.append(("-", k := int(Fraction(c, a))))
            c, d = c - k * a, d - k * b
        else:
            word.append(("+", k := int(Fraction(a - (a > 0) + (a < 0), c)) if a else -c))
            a, b = a - k * c, b - k * d
    return _merged([*word, *[("+", 1), ("-", -1), ("+", 1)] * (1 - a), ("+", a * b)])


def _merged(powers: Iterable[tuple[str, int]]) -> Word:
    word: list[tuple[str, int]] = []
    for letter, k in powers:
        if word and word[-1][0] == letter:
            k += word.pop()[1]
        word += [(letter, k)] * bool(k)
    return tuple(word)


def read_word(gamma: Input) -> Word:
    """Return the word for a user's matrix, text, automorphism, or list of the last two."""
    if isinstance(gamma, ModularAutomorphism):
        return gamma.word()
    if isinstance(gamma, str):
        word, text = [], gamma.strip()
        while text:
            if not (match := re.match(_LETTER, text)):
                raise ValueError(f"{gamma!r} is no word in tau_plus and tau_minus; {_ADVICE}")
            word.append(("+" if match[1] in ("+", "plus") else "-", int(match[2] or match[3] or 1)))
            text = text[match.end() :]
        return _merged(word)
    if hasattr(gamma, "nrows") or hasattr(gamma, "matrix"):
        gamma = (gamma if hasattr(gamma, "nrows") else gamma.matrix()).rows()
    rows = [list(x) if is_sequence(x) else x for x in gamma] if is_sequence(gamma) else [gamma]
    pairs = [x for x in rows if type(x) is list and len(x) == 2 and isinstance(x[0], str)]
    if all(isinstance(x, (str, ModularAutomorphism)) or x in pairs for x in rows):
        parts = (
            read_word(f"{x[0]}^{read_integer(x[1], 'a power')}" if type(x) is list else x)
            for x in rows
        )
        return _merged(item for part in parts for item in part)
    if [type(x) is list and len(x) for x in rows] != [2, 2] or pairs:
        raise ValueError(f"{gamma!r} is neither a 2 by 2 matrix nor a word; {_ADVICE}")
    a, b, c, d = (read_integer(x, "each entry of the matrix") for row in rows for x in row)
    if a * d - b * c != 1:
        raise ValueError(f"the matrix has determinant {a * d - b * c}; it must lie in SL(2, Z)")
    return lift(a, b, c, d)


def _gaussian(own: Setting, b: Index) -> Fraction:
    """Return `(b, b)/2` in powers of the root of `q`. For `GL_n`, half the degree is taken off."""
    square = pairing(own.weights, b, own.coweights, b) - own.weights.split(b)[1]
    return square * own.group.root_order / 2


def setting_with_gaussian(own: Setting) -> Setting:
    """Return ``own`` if the automorphisms act there, or else the setting with a root of q_root."""
    require_self_dual(own.kind)
    if own.weights.sheets != own.coweights.sheets:
        raise ValueError("the lattices of X and Y differ; give the same lattice= and colattice=")
    root, order = own.values[0], 2 * own.group.root_order
    if all(_gaussian(own, b).denominator == 1 for b in own.weights.generators()) or exact_root(
        root, 2
    ):
        return own
    names, old, new = variables(own.field), name_of(root), f"q{order}"
    if old is None or new in names:
        raise ValueError(f"the automorphisms need q^(1/{order}) here; make q_root a square")
    field = flat_field(ground(own.field), [new if x == old else x for x in names])
    images = {**generators(field), old: generators(field)[new] ** 2}
    return Setting(
        own.group, field, tuple(substitute(field, x, images) for x in own.values), own.is_factored
    )


def _tau_plus(h: HeckeElement, sign: int) -> HeckeElement:
    r"""Apply `\tau_+` or its inverse, along a word for each `Y^\lambda`."""
    algebra = h.parent()
    own = algebra.setting
    x, inverse = algebra.X(times(-1, own.walls[0].root)) / algebra.q(), ~algebra.T(0)
    letters = [
        x * inverse if sign > 0 else inverse * x,
        *map(algebra.T, own.weights.geometry.finite_nodes),
    ]
    heads: dict[Index, Terms] = {}
    for (mu, word, lam), c in h.normal_terms().items():
        heads.setdefault(lam, {})[mu, word, (0,) * len(lam)] = c
    total = algebra.zero()
    for lam, head in heads.items():
        (sheet, steps), image = signed_word(own.group.W().x(lam)), algebra.one()
        for i, side in reversed(steps):
            image = (letters[i] - (side < 0) * (algebra.v(i) - ~algebra.v(i))) * image
        exponent = -sign * _gaussian(own, b := sheet.translation_index())
        scalar = power(exact_root(own.values[0], exponent.denominator), exponent.numerator)
        total += algebra.from_terms(head) * (
            scalar * algebra.X(times(sign, b)) * algebra.T(sheet) * image
        )
    return total


class ModularAutomorphism(HidesInternals, Morphism):
    r"""
    A word in `\tau_+` and `\tau_-`, as an automorphism. Such words multiply, invert and compare.

    EXAMPLES::

        sage: from sage_alcove import DoubleAffineHeckeAlgebra
        sage: H = DoubleAffineHeckeAlgebra("A2")
        sage: a, b = H.tau_plus(), ~H.tau_minus()
        sage: a * b * a == b * a * b
        True
        sage: (a * b * a)(H.X((1,0))) == ~H.Y((1,0))
        True
    """

    def __init__(self, homset: SageParent, word: Word) -> None:
        Morphism.__init__(self, homset)
        self._word = word

    def __reduce__(self) -> storage.Reduction:
        return storage.reduce("part", self.domain(), "modular_action", self._word)

    def _repr_type(self) -> str:
        return "Modular"

    def _repr_defn(self) -> str:
        return " * ".join(show_power(f"tau_{x}", k, False) for x, k in self._word) or "1"

    def word(self) -> Word:
        """
        Return the letters with their powers. The last one acts first.

        EXAMPLES::

            sage: from sage_alcove import DoubleAffineHeckeAlgebra
            sage: DoubleAffineHeckeAlgebra("A2").modular_action([[3, 1], [2, 1]]).word()
            (('+', 1), ('-', 2))
        """
        return self._word

    def _call_(self, h: HeckeElement) -> HeckeElement:
        check(sum(abs(k) for _, k in self._word) ** 2 * TERM, "this automorphism")
        for letter, k in reversed(self._word):
            h = h.dual() if letter == "-" else h
            h = reduce(_tau_plus, [1 if k > 0 else -1] * abs(k), h)
            h = h.dual() if letter == "-" else h
        return h

    def _composition_(self, right: Morphism, homset: SageParent) -> Morphism:
        if isinstance(right, ModularAutomorphism) and right.domain() is self.domain():
            return automorphism(self.domain(), _merged(self._word + right._word))
        return Morphism._composition_(self, right, homset)

    def __pow__(self, exponent: Input, modulus: None = None) -> ModularAutomorphism:
        k = read_integer(exponent, "the exponent")
        check(abs(k) * len(self._word) * TERM * 100, "this power")
        word = self._word if k > 0 else tuple((x, -e) for x, e in reversed(self._word))
        return automorphism(self.domain(), _merged(word * abs(k)))

    def inverse(self) -> ModularAutomorphism:
        """
        Return the inverse, which is also ``~tau``.

        EXAMPLES::

            sage: from sage_alcove import DoubleAffineHeckeAlgebra
            sage: H = DoubleAffineHeckeAlgebra("GL2")
            sage: H.tau_plus().inverse()(H.tau_plus()(H.T(0))) == H.T(0)
            True
        """
        return self**-1

    __invert__ = inverse

    def _richcmp_(self, other: Morphism, op: int) -> bool:
        if op not in (op_EQ, op_NE):
            return NotImplemented
        equal = all(self(h) == other(h) for h in self.domain().algebra_generators())
        return equal == (op == op_EQ)

    def __hash__(self) -> int:
        return hash(parent(self))


def automorphism(algebra: DoubleAffineHeckeAlgebra, word: Word) -> ModularAutomorphism:
    """Return the automorphism for a word, as an element of Sage's category."""
    homset = Hom(algebra, algebra, Rings())
    return homset.__make_element_class__(ModularAutomorphism)(homset, word)
