"""Coefficients and linear combinations as text and LaTeX."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Iterator, Sequence
from fractions import Fraction

from flint import fmpz, fmpz_mpoly
from sage.misc.latex import LatexExpr, latex, latex_variable_name
from sage.rings.fraction_field_element import FractionFieldElement
from sage.structure.sage_object import SageObject

from .. import storage
from ..arithmetic.progress import in_doctest, in_notebook
from ..arithmetic.sparse import Terms, terms_of
from ..internal import HidesInternals
from ..sage_types import Input, SageElement, Scalar
from . import layout
from .towers import leading_coefficient

_SCREENS = 12_000  # characters, above which a sum is summed up
_HEAD, _LINES = 5, 240  # the terms of a summary, and the characters of one coefficient there
_LATEX_NAMES = {"ts": "t_s", "tl": "t_l", "vs": "v_s", "vl": "v_l"}


def show_power(base: str, exponent: int | Fraction, tex: bool) -> str:
    """Return a power, whose exponent may be a fraction."""
    if exponent == 1:
        return base
    if tex:
        return f"{base}^{{{exponent}}}"
    return f"{base}^{exponent}" if exponent == int(exponent) else f"{base}^({exponent})"


def show_name(name: str, tex: bool) -> str:
    """Return the name of a variable."""
    return _LATEX_NAMES.get(name) or latex_variable_name(name) if tex else name


def show_powers(exponents: Iterable[int | Fraction], names: Sequence[str], tex: bool) -> list[str]:
    """Return the powers of the variables in a monomial."""
    return [show_power(show_name(name, tex), e, tex) for name, e in zip(names, exponents) if e]


def signed_sum(terms: Iterable[str]) -> str:
    """Join terms, each of which may begin with a minus sign."""
    pieces = [f"- {term[1:]}" if term[:1] == "-" else f"+ {term}" for term in terms]
    text = " ".join(pieces)
    return "0" if not text else text[2:] if text[0] == "+" else "-" + text[2:]


def show_polynomial(poly: fmpz_mpoly, names: Sequence[str], tex: bool = False) -> str:
    """Return an ``fmpz_mpoly`` as text or LaTeX, lowest term first."""
    if not tex and tuple(names) == poly.context().names():  # FLINT writes them, the other way round
        return signed_sum(poly.str().replace(" - ", " + -").split(" + ")[::-1])
    joint, items = " " if tex else "*", list(terms_of(poly).items())[::-1]
    powers = [
        {e: "".join(show_powers([e], [name], tex)) for e in set(column)}
        for name, column in zip(names, zip(*(m for m, _ in items)))
    ]
    terms = []
    for exponents, c in items:
        factors = [texts[e] for texts, e in zip(powers, exponents) if e]
        if abs(c) != 1 or not factors:
            # Python refuses to print very long integers.
            factors.insert(0, str(abs(c) if c.bit_length() < 1000 else fmpz(abs(c))))
        terms.append("-" * (c < 0) + joint.join(factors))
    return signed_sum(terms)


def _is_sum(text: str) -> bool:
    depth = 0
    for place, character in enumerate(text):
        depth += (character in "({") - (character in ")}")
        if character in "+-" and not depth and place and text[place - 1] != "^":
            return True
    return False


def show_scalar(scalar: Scalar, tex: bool = False) -> str:
    """Return a coefficient, with the signs of a fraction normalized and a sum in parentheses."""
    show = (lambda x: str(latex(x))) if tex else repr
    sign = ""
    if isinstance(scalar, FractionFieldElement) and scalar:
        top, bottom = scalar.numerator(), scalar.denominator()
        if repr(leading_coefficient(bottom))[0] == "-":
            top, bottom = -top, -bottom
        if repr(leading_coefficient(top))[0] == "-":
            sign, top = "-", -top
        scalar = type(scalar)(scalar.parent(), top, bottom, coerce=False, reduce=False)
    text = show(scalar)
    if _is_sum(text) or (sign and text[0] == "-"):
        text = rf"\left({text}\right)" if tex else f"({text})"
    return sign + text


def least_length(sides: tuple[Terms, Terms] | None) -> int:
    """Return a bound below the text of a fraction if no summary would show it, and otherwise 0."""
    length = sum(4 * (len(side) - 1) for side in sides or ())
    return length if length > _LINES else 0


def show_combination(terms: Iterable[tuple[str, str]], tex: bool = False) -> str:
    """Return a sum of coefficients times basis elements, both given as text."""
    joint = r"\, " if tex else "*"
    return signed_sum(
        scalar
        if not name
        else scalar[:-1] + name
        if scalar in ("1", "-1")
        else scalar + joint + name
        for scalar, name in terms
    )


class ForNotebooks(HidesInternals):
    """Sends Sage's kernel of Jupyter the picture or the formula that any other kernel asks for."""

    def _repr_png_(self) -> bytes | None:
        return None

    def _repr_latex_(self) -> str | None:
        return None

    def _rich_repr_(self, manager: SageElement, **options: Input) -> SageElement | None:
        types, is_wanted = manager.types, manager.preferences.text in (None, "latex")
        if not (is_wanted and in_notebook() and types.OutputLatex in manager.supported_output()):
            return None
        if picture := self._repr_png_():
            return types.OutputImagePng(picture)
        tex = self._repr_latex_()
        return tex and types.OutputLatex(tex)


class Displayed(ForNotebooks):
    """Gives text, LaTeX and Jupyter output to a class that has ``_show(tex)``."""

    _commutes = True  # whether a coefficient may be written behind its basis element

    def _show(self, tex: bool) -> str:
        raise NotImplementedError

    def _repr_(self) -> str:
        return self._show(False)

    def _latex_(self) -> str:
        return self._show(True)

    def _rows(self) -> Iterable[tuple[str, str]]:
        return [(self._latex_(), "")]

    def _repr_latex_(self) -> str | None:
        if not layout.fits(tex := layout.with_subscripts(self._latex_()), layout.NOTEBOOK):
            body = layout.rows(self._rows(), layout.NOTEBOOK, self._commutes)
            tex = rf"\begin{{aligned}}{body}\end{{aligned}}"
        return rf"$\displaystyle {tex}$"

    def latex_lines(self, width: float | str = 345, font_size: float = 10) -> str:
        r"""
        Return an ``align*`` for a paper, with a row for each term, that stays within a width.

        INPUT:

        - ``width`` -- a number of points, or a length such as ``"12cm"``. The default is that of
          the text in LaTeX's class ``article``.
        - ``font_size`` -- the size of the document's font, in points

        Each basis element stands before its coefficient. In a difference operator, where the two
        do not commute, the rows are a list, and a colon separates them. The document needs
        ``amsmath``, and ``\allowdisplaybreaks`` if the formula is longer than a page.

        EXAMPLES::

            sage: from sage_alcove import MacdonaldPolynomials
            sage: P = MacdonaldPolynomials("A1", factored=True).P()
            sage: print((P[1]^2).latex_lines("8cm"))
            \begin{align*}
            & P_{(2)}\\[1ex]
            &+ P_{(0)} \cdot \frac{(1 - q) (1 + t)}{(1 - q t)}
            \end{align*}
        """
        body = layout.rows(self._rows(), layout.read_width(width, font_size), self._commutes)
        return LatexExpr(f"\\begin{{align*}}\n{body}\n\\end{{align*}}")


class LongSum(Displayed):
    """A sum of terms, which a prompt or a notebook sums up when it would fill many screens."""

    def _shown_terms(self, tex: bool) -> Iterator[tuple[str, str]]:
        raise NotImplementedError

    def _sketched_terms(self) -> Iterator[tuple[str | int, str]]:
        """Yield the terms as text; a long coefficient may be given by a bound below its length."""
        return self._shown_terms(False)

    def _term_count(self: SageElement) -> int:
        return len(self)

    def _show(self, tex: bool) -> str:
        return show_combination(self._shown_terms(tex), tex)

    def _rows(self) -> Iterable[tuple[str, str]]:
        return self._shown_terms(True)

    def _summary(self) -> str | None:
        """Return the first few terms, if all are too many. Doctests always get the whole text."""
        if in_doctest():
            return None
        return self._summed_up(self._sketched_terms()) or self._summed_up(self._shown_terms(False))

    def _summed_up(self, terms: Iterable[tuple[str | int, str]]) -> str | None:
        length, head = 0, list[tuple[str, str]]()
        for scalar, name in terms:
            size = scalar if isinstance(scalar, int) else len(scalar)
            length += size + len(name) + 4
            if len(head) < _HEAD:
                head.append((str(scalar) if size <= _LINES else "(...)", name))
            if length > _SCREENS:
                count = self._term_count()
                rest = " + ..." * (count > len(head))
                return (
                    f"{show_combination(head)}{rest}\n"
                    f"({count} term{'s' * (count > 1)}, too long to show; print(_) shows all, and "
                    "f[index] is one coefficient of f)"
                )
        return None

    def _rich_repr_(self, manager: SageElement, **options: Input) -> SageElement | None:
        summary = self._summary()
        return manager.types.OutputPlainText(summary) if summary else super()._rich_repr_(manager)

    def _repr_pretty_(self, printer: SageElement, cycle: bool) -> None:
        printer.text(self._summary() or repr(self))

    def _repr_latex_(self) -> str | None:
        return None if self._summary() else super()._repr_latex_()


class Formula(LongSum, SageObject):
    """
    A formula that prints as text, and as mathematics in Jupyter and under ``latex``.

    ``terms`` writes them out only when they are shown. One without a ``count`` is never summed up.
    """

    def __init__(
        self, terms: Callable[[bool], Iterable[tuple[str, str]]], count: int | None = None
    ) -> None:
        self._terms, self._count = terms, count

    def __reduce__(self) -> storage.Reduction:
        return storage.reduce("formula", self._show(False), self._show(True))

    def _shown_terms(self, tex: bool) -> Iterator[tuple[str, str]]:
        return iter(self._terms(tex))

    def _term_count(self) -> int:
        return self._count or 0

    def _summary(self) -> str | None:
        return super()._summary() if self._count else None


def one_term(texts: Callable[[bool], str]) -> Callable[[bool], list[tuple[str, str]]]:
    """Return the terms of a formula that is no sum over a basis, given its text and its LaTeX."""
    return lambda tex: [(texts(tex), "")]


@storage.reader("formula")
def fixed_formula(text: str, tex: str) -> Formula:
    """Return a formula that has been written out."""
    return Formula(one_term((text, tex).__getitem__))
