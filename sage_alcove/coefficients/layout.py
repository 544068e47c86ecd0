r"""
Breaking LaTeX formulas into lines.

Widths are in ems, and are upper estimates for TeX's default fonts. A sum breaks between its terms
if they fit, and otherwise between their factors; only then is a factor opened.
"""

from __future__ import annotations

import re
from collections.abc import Iterable, Iterator, Sequence
from typing import NamedTuple

from ..arithmetic.limits.memory import watched

NOTEBOOK = 44  # a cell of JupyterLab, in a window of 1280 pixels
_TOKEN = re.compile(r"\\(?:left|right)[()\[\]]|\\[A-Za-z]+|\\.|\d+|\S")
_CLOSING = {"{": "}", "(": ")", r"\left(": r"\right)", "[": "]", r"\left[": r"\right]"}
_WIDTHS = dict.fromkeys("()[]tijlfr", 0.45) | dict.fromkeys("mwMW", 1.1) | {r"\,": 0.17, ",": 0.45}
_UNITS = {"pt": 1, "bp": 1.00375, "mm": 2.845, "cm": 28.45, "in": 72.27}
_SCRIPT, _SIGN, _TALLEST = 0.82, 1.23, 12


class _Factor(NamedTuple):
    """An atom with its scripts. The ``parts`` are the two sides of a fraction, or one bracket."""

    tex: str
    width: float
    parts: Sequence[Sequence[_Factor]] = ()
    scripts: str = ""


def _width(factors: Iterable[_Factor]) -> float:
    return sum(x.width for x in factors)


def _joined(factors: Iterable[_Factor]) -> str:
    return " ".join(x.tex for x in factors)


def _atom(token: str, tokens: Iterator[str], scale: float) -> _Factor:
    if token in _CLOSING:
        inner, is_bracket = _parsed(tokens, _CLOSING[token], scale), token[-1] == "("
        width = _width(inner) + scale * (0 if token == "{" else 0.8 if len(token) == 1 else 1.8)
        return _Factor(f"{token}{_joined(inner)}{_CLOSING[token]}", width, [inner] * is_bracket)
    if token == r"\frac":
        top, bottom = parts = [_parsed(tokens, _CLOSING[next(tokens)], scale) for _ in range(2)]
        tex = rf"\frac{{{_joined(top)}}}{{{_joined(bottom)}}}"
        return _Factor(tex, max(map(_width, parts)) + 0.3, parts)
    if token.startswith((r"\math", r"\text", r"\over", r"\sqrt")):
        inner_atom = _atom(next(tokens), tokens, scale)
        return _Factor(token + inner_atom.tex.replace(" ", ""), inner_atom.width + 0.5)
    if token.isdigit():
        return _Factor(token, 0.5 * scale * len(token))
    if token in ("+", "-", "=", r"\cdot", r"\times"):
        return _Factor(token, _SIGN if scale == 1 else 0.65)
    return _Factor(token, scale * _WIDTHS.get(token, 0.6 if token.islower() else 0.92))


def _parsed(tokens: Iterator[str], end: str = "", scale: float = 1) -> list[_Factor]:
    factors: list[_Factor] = []
    for token in tokens:
        if token == end:
            break
        if token in "^_" and factors:
            last, script = factors.pop(), _atom(next(tokens), tokens, _SCRIPT)
            tex, width = token + script.tex.replace(" ", " " * ("\\" in script.tex)), script.width
            factors.append(
                _Factor(last.tex + tex, last.width + width + 0.05, last.parts, last.scripts + tex)
            )
        else:
            factors.append(_atom(token, tokens, scale))
    return factors


def _opened(factor: _Factor, room: float) -> list[_Factor]:
    """Return the pieces of a factor that is too wide."""
    if factor.tex.isdigit():  # a backslash says that the number goes on
        step = 2 * int(room) - 2
        *first, last = (factor.tex[k : k + step] for k in range(0, len(factor.tex), step))
        return [*(_Factor(x + r"\backslash", room) for x in first), _Factor(last, len(last) / 2)]
    if len(factor.parts) == 2:
        sides = [_lines(_pieces(part, room - 0.3), room - 0.3) for part in factor.parts]
        if max(map(len, sides)) <= _TALLEST:
            top, bottom = (
                r"\begin{gathered}" + "\\\\\n".join(x) + r"\end{gathered}" if x[1:] else x[0]
                for x in sides
            )
            return [_Factor(rf"\frac{{{top}}}{{{bottom}}}", room)]
        above, below = (_Factor("", room + 1, [part]) for part in factor.parts)
        return [*_opened(above, room - 2), _Factor(r"\big/", 0.6), *_opened(below, room - 2)]
    if not factor.parts:
        return [factor]
    inner = _pieces(factor.parts[0], room - 1 - len(factor.scripts) / 4)
    inner[0] = _Factor(r"\bigl(" + inner[0].tex, inner[0].width + 0.5)
    width = inner[-1].width + 0.5 + len(factor.scripts) / 4
    return [*inner[:-1], _Factor(rf"{inner[-1].tex}\bigr){factor.scripts}", width)]


def _pieces(factors: Sequence[_Factor], room: float) -> list[_Factor]:
    """Return the pieces of a sum, none of which is wider than ``room``."""
    room = max(room, 8)
    terms: list[list[_Factor]] = []
    for factor in factors:
        if not terms or factor.tex in ("+", "-"):
            terms.append([])
        terms[-1].append(factor)
    pieces = []
    for term in watched(terms):
        if _width(term) <= room:
            pieces.append(_Factor(_joined(term), _width(term)))
            continue
        sign, spare = term.pop(0).tex if term[0].tex in ("+", "-") else "", room - 2 * _SIGN
        for k, factor in enumerate(x for x in term if x.tex not in (r"\cdot", r"\,")):
            first, *rest = [factor] if factor.width <= spare else _opened(factor, spare)
            # A line that begins with a further factor begins with a times sign.
            tex = (r"\times " if k else sign + " ") + first.tex
            pieces += [_Factor(tex, first.width + _SIGN * (not k and bool(sign))), *rest]
    return pieces


def _lines(pieces: Iterable[_Factor], room: float) -> list[str]:
    lines, used = list[str](), room
    for tex, width, *_ in pieces:
        plain = tex.removeprefix(r"\times ")
        if plain != tex and plain[0].isdigit():
            plain, width = rf"\cdot {plain}", width + _SIGN
        if (used := used + width) <= room:
            lines[-1] += " " + plain
        else:
            lines.append("{}" * (bool(lines) and tex[0] in "+-\\") + tex)
            used = width + _SIGN * (plain != tex)
    return lines


def _read(tex: str) -> list[_Factor]:
    return _parsed(iter(_TOKEN.findall(tex)))


def with_subscripts(tex: str) -> str:
    """Return Sage's LaTeX with the parameters of short and long roots as they are written."""
    return re.sub(r"\\mathit\{([tv])([sl])\}", r" \1_\2", tex)


def width(tex: str) -> float:
    """Return the width of a formula on one line."""
    return _width(_read(tex))


def fits(tex: str, room: float) -> bool:
    """Return whether a formula fits on one line."""
    return len(tex) < 50 * room and width(tex) <= room


def rows(terms: Iterable[tuple[str, str]], room: float, commutes: bool) -> str:
    r"""
    Return the body of an alignment with a row for each coefficient and basis element.

    The basis element comes first. If the two do not commute, a colon stands between them.
    """
    found: list[str] = []
    for scalar, name in terms:
        factors, head = _read(with_subscripts(scalar)), name
        if not commutes:
            head = rf"{name or 1} \colon\ "
        elif name or found:
            sign = factors.pop(0).tex if factors[0].tex == "-" else "+" * bool(found)
            if name and _joined(factors) == "1":
                factors = []
            head = f"{sign} {name}" + r" \cdot " * bool(name and factors)
        indent = width(head)
        own = room - (indent if indent < room / 2 else 1)
        lines = _lines(_pieces(factors, own), own) or [""]
        if indent < room / 2:
            first = f"&{head}{lines.pop(0)}"
            margin = rf"\hphantom{{{{}}{head}{{}}}}" if lines and head else ""
        else:  # the basis element is so long that it has lines of its own
            first = "\\\\\n".join("&" + x for x in _lines(_pieces(_read(head), room), room))
            first, margin = (
                first + r" \cdot" * (r"\cdot" in head and not fits(head, room)),
                r"\quad ",
            )
        found.append("\\\\\n".join([first, *(f"&{margin}{x}" for x in lines if x)]))
    return "\\\\[1ex]\n".join(found) or "&0"


def read_width(width: object, font_size: float) -> float:
    """Return a length of TeX, or a number of points, in ems."""
    units = _UNITS | {"em": font_size, "": 1}
    match = re.fullmatch(r"(\d+\.?\d*) *([a-z]*)", str(width).strip())
    if not match or match[2] not in units:
        raise ValueError(f'a width is a number of points, or a length like "12cm", not {width!r}')
    if not font_size > 0 or (room := float(match[1]) * units[match[2]] / font_size) < 20:
        raise ValueError(
            f"the width {width!r} is below 20 times the size of the font; a number counts points"
        )
    return float(room)
