"""Long formulas in rows: TeX measures them, and a parser of our own reads their values back."""

import re
import subprocess
from fractions import Fraction
from functools import cache

import pytest
from helpers import general
from hypothesis import given, settings
from hypothesis import strategies as st
from sage_prompt import GF, QQ, CyclotomicField, dumps, latex, loads, var

from sage_alcove import DoubleAffineHeckeAlgebra, KoornwinderPolynomials, MacdonaldPolynomials


@cache
def formulas():
    a, b, n = var("a b n")
    P, H = MacdonaldPolynomials("B2").P(), DoubleAffineHeckeAlgebra("C2")
    G, f = MacdonaldPolynomials("GL12").P(), P[2, 1] * P[1, 1]
    numbers = [{"q": QQ(2) / 3 * 10**9, "t": 7}, {"q": GF(101)(3), "t": 2}]
    numbers.append({"q": CyclotomicField(23).gen(), "t": 2})
    return [
        f,
        f.factored(),
        f.factored()[1, 0],
        0 * f,
        *(f.specialize(**values) for values in numbers),
        MacdonaldPolynomials("G2").P()[1, 1] ** 2,
        general("B2").P()[1, 1] ** 2,
        KoornwinderPolynomials(2).P()[1, 0] ** 2,
        P[a, b] * P[1, 0],
        MacdonaldPolynomials(["D", n]).P()[1, 1] ** 2,
        G[2, 1, *[0] * 10] ** 2,
        MacdonaldPolynomials("B2").difference_operator((1, 0)),
        H.Y((1, 0)) * H.X((0, 1)),
        H.localization()(H.Y((1, 0))),
        P.polynomial_ring.walks().PP((1, 1), (1, 1))[5],
    ]


@pytest.mark.parametrize("width, size", [(345, 10), (200, 10), (390, 12)])
def test_tex_finds_no_line_too_wide(width, size, tmp_path):
    body = "\n\n".join(f.latex_lines(width, size) for f in formulas())
    (tmp_path / "a.tex").write_text(
        rf"\documentclass[{size}pt]{{article}}\usepackage{{amsmath}}\textwidth={width}pt"
        f"\\allowdisplaybreaks\\begin{{document}}\n{body}\n\\end{{document}}"
    )
    command = ["pdflatex", "-interaction=nonstopmode", "-halt-on-error", "a.tex"]
    done = subprocess.run(command, cwd=tmp_path, capture_output=True, text=True)
    assert done.returncode == 0, done.stdout[-2000:]
    assert not re.findall(r"Overfull \\hbox.*", done.stdout)


def value(tex, point):
    """Evaluate the LaTeX of a sum. A basis element stands for a number that its index gives."""
    tex = re.sub(r"\\hphantom\{\{\}.*?\{\}\}", "", tex)
    tex = re.sub(
        r"\\backslash\W*", "", re.sub(r"\\(begin|end)\{.*?\}|\[1ex\]|\\\\|&|\{\}", "", tex)
    )
    tex = re.sub(r"\\(left|right|big[lr]?|cdot|times|quad|,)", " ", tex)
    tex = re.sub(r"P_\{\((\d+),(\d+)\)\}", r" (1\g<1>0\g<2>) ", tex)
    tokens = re.findall(r"\\frac|\d+|\S", tex)[::-1]

    def atom():
        token = tokens.pop()
        if token == r"\frac":
            return atom() / atom()
        if token in "({":
            return (total(), tokens.pop())[0]
        return Fraction(point.get(token, token))

    def power():
        base = atom()
        return base ** (tokens.pop() and atom()) if tokens[-1:] == ["^"] else base

    def total():
        terms = [Fraction(1)] * (tokens[-1] not in "+-")
        while tokens and tokens[-1] not in ")}":
            if tokens[-1] in "+-":
                terms.append(Fraction(1 if tokens.pop() == "+" else -1))
            else:
                terms[-1] *= 1 / (tokens.pop() and power()) if tokens[-1] == "/" else power()
        return sum(terms)

    return total()


@settings(max_examples=30, deadline=None, derandomize=True)
@given(st.sampled_from([0, 1, 2, 4, 7]), st.integers(200, 600))
def test_the_rows_have_the_value_of_the_formula(place, width):
    f, point = formulas()[place], {"q": 2, "t": 3}
    assert value(f.latex_lines(width), point) == value(latex(f), point) != 0


def test_what_a_notebook_is_sent():
    P, H = MacdonaldPolynomials("B2").P(), DoubleAffineHeckeAlgebra("C2")
    assert (P[1, 0] + 2)._repr_latex_() == rf"$\displaystyle {latex(P[1, 0] + 2)}$"
    f = P[1, 0] * P[1, 1]
    assert re.findall(r"&[-+ ]*(P_\S*?\})", f._repr_latex_()) == re.findall(r"P_\S*?\}", latex(f))
    h = H.T(1) * H.X((1, 0))
    assert "v_s^{2}" in h._repr_latex_() and "mathit" not in h.latex_lines()


def test_an_operator_is_not_written_as_a_product_in_the_wrong_order():
    text = MacdonaldPolynomials("A2").difference_operator((1, 0)).latex_lines()
    assert text.count(r"\colon") == 3 and r"\cdot" not in text


@pytest.mark.parametrize("width", [80, "12", "12 inches", "-3cm", None, r"\textwidth"])
def test_a_width_that_cannot_be_meant(width):
    with pytest.raises(ValueError, match="width"):
        MacdonaldPolynomials("A1").P()[1].latex_lines(width)


def test_widths_in_other_units():
    f = formulas()[0]
    assert f.latex_lines("30em") == f.latex_lines(300) == f.latex_lines("300pt")
    assert f.latex_lines("5in") == f.latex_lines("12.7cm") != f.latex_lines(300)


def test_a_refusal_for_size_can_leave_a_worker():
    with pytest.raises(ValueError) as caught:
        MacdonaldPolynomials("E8").P()[(1,) * 8] ** 2
    assert loads(dumps(caught.value))._render_traceback_() == [f"ValueError: {caught.value}"]
