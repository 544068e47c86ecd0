"""Pictures: their geometry, and that they render."""

import sys
from itertools import combinations

import pytest
from sage_prompt import latex

from sage_alcove import Alcoves, AlcoveWalks, MacdonaldPolynomials
from sage_alcove.walks import scenes


def arrows(walk):
    return [
        s
        for s in scenes.gallery([walk])
        if s.kind == "line" and s.colour in (scenes.BLACK, scenes.GREY)
    ]


@pytest.mark.parametrize(
    "cartan_type, mu", [("A1", -5), ("A2", (-1, -1)), ("B2", (-1, 0)), ("G2", (1, -1))]
)
def test_each_step_has_its_own_arrow(cartan_type, mu):
    for walk in AlcoveWalks(cartan_type, Alcoves(cartan_type).m(mu), coloured=True):
        drawn = arrows(walk)
        assert [len(s.points) for s in drawn] == [
            4 if s.kind == "fold" else 2 for s in walk.steps()
        ]
        assert [s.colour == scenes.GREY for s in drawn] == [
            s.colour == "grey" for s in walk.steps()
        ]
        hooks = [(s.points[1] + s.points[2]) / 2 for s in drawn if len(s.points) == 4]
        assert all(abs(a - b) > 0.03 for a, b in combinations(hooks, 2))


@pytest.mark.parametrize("cartan_type", ["A2", "B2", "C2", "G2"])
def test_arrows_stay_in_their_alcoves(cartan_type):
    A = Alcoves(cartan_type)
    plane = scenes._Plane(A.geometry)
    for walk in AlcoveWalks(cartan_type, A.x((-1, -1)).reduced_word()[:6]):
        tips = [s.points[0] for s in scenes._plane_walk(plane, walk, 1) if s.kind == "fill"]
        for tip, frame in zip(tips, walk.frames[1:], strict=True):
            assert all(scenes._inner(tip, plane.normal(wall)) + wall[-1] > 0 for wall in frame)


@pytest.mark.parametrize(
    "suffix, start", [("png", b"\x89PNG"), ("svg", b"<?xml"), ("pdf", b"%PDF")]
)
def test_pictures_are_saved(tmp_path, suffix, start):
    path = tmp_path / f"gallery.{suffix}"
    MacdonaldPolynomials("B2").walks().EP((1, 0), (0, 1)).plot().save(str(path))
    assert path.read_bytes().startswith(start)


def test_latex_and_jupyter():
    walk = AlcoveWalks("G2", [0, 1, 2])("cfc")
    assert latex(walk).startswith(r"\begin{tikzpicture}") and walk._repr_png_().startswith(
        b"\x89PNG"
    )
    high = AlcoveWalks("A3", [0])("c")
    assert high._repr_png_() is None and "tikz" not in latex(high)
    with pytest.raises(ValueError, match="rank 1 and 2"):
        high.plot()


def test_without_the_extra_the_error_says_so(monkeypatch):
    monkeypatch.setitem(sys.modules, "sage.plot.graphics", None)
    with pytest.raises(ImportError, match=r"\[plot\]"):
        AlcoveWalks("A1", [0])("c").plot()


def test_a_gallery_names_each_walk_and_is_cropped():
    W = MacdonaldPolynomials("A2").walks()
    terms = W.E((1, -2))
    labels = [s.text for s in terms._gallery(None) if s.text.startswith("$")]
    assert labels[::2] == [
        rf"$\mathtt{{{term.walk()._letters}}}\ \to\ {latex(term._rule._basis[term.index()])}$"
        for term in terms
    ]
    assert labels[3] == r"$\frac{(1 - t)}{(1 - q t^{2})}$" and labels[3] in terms.tikz()
    sizes = [scenes.extent(W.hall_littlewood((1, 0), (k, k))._gallery(1)) for k in (2, 30)]
    assert abs((sizes[0][1] - sizes[0][0]) - (sizes[1][1] - sizes[1][0])) < 1e-6


def test_a_notebook_gets_no_latex_beside_a_picture():
    drawn, written = (AlcoveWalks(kind, [0, 1]).first() for kind in ("G2", "A3"))
    assert drawn._repr_png_() and drawn._repr_latex_() is None
    assert written._repr_png_() is None and "mathtt" in written._repr_latex_()
