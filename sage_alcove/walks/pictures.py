"""Rendering a scene as Sage graphics or as TikZ."""

from __future__ import annotations

from collections.abc import Sequence
from pathlib import Path
from tempfile import TemporaryDirectory
from typing import TYPE_CHECKING

from ..sage_types import Input, Picture
from .scenes import Scene, extent, gallery

if TYPE_CHECKING:
    from .walk import AlcoveWalk

_CENTIMETRES = 1.5  # for one unit of a scene


def graphics(scene: Scene, options: dict[str, Input]) -> Picture:
    """Return a scene as Sage graphics."""
    try:
        from sage.plot.graphics import Graphics
        from sage.plot.line import line2d
        from sage.plot.point import point2d
        from sage.plot.polygon import polygon2d
        from sage.plot.text import text
    except ImportError as error:
        raise ImportError(
            "pictures need Sage's plotting; in the project's folder run `pip install \".[plot]\"`, "
            "or use tikz(), which needs nothing"
        ) from error
    picture = Graphics()
    for depth, shape in enumerate(scene):
        points = [(p.real, p.imag) for p in shape.points]
        style = {"color": "#" + shape.colour, "zorder": depth}
        if shape.kind == "room":
            continue
        if shape.kind == "fill":
            part = polygon2d(points, **style)
        elif shape.kind == "dot":
            part = point2d(points, size=shape.size**2, **style)
        elif shape.kind == "label":
            part = text(
                shape.text, points[0], fontsize=shape.size, horizontal_alignment="left", **style
            )
        elif shape.kind == "text":
            label = "\N{MINUS SIGN}" if shape.text == "-" else shape.text
            part = text(label, points[0], fontsize=shape.size, **style)
        else:
            dashes = ":" if shape.kind == "dashes" else "-"
            part = line2d(points, thickness=shape.size, linestyle=dashes, **style)
        picture.add_primitive(part[0])
    low, high = extent(scene)
    inches = (high - low) * _CENTIMETRES / 2.54
    picture.set_aspect_ratio(1)
    picture._set_extra_kwds(
        {
            "axes": False,
            "axes_pad": 0,
            "figsize": (inches.real + 0.4, inches.imag + 0.4),
            # A wide picture fits a notebook. At 100 dpi, matplotlib parses each formula only once.
            "dpi": 150 if inches.real < 4.8 else min(100, 825 / (inches.real + 0.4)),
        }
        | {"xmin": low.real, "xmax": high.real, "ymin": low.imag, "ymax": high.imag}
        | options
    )
    return picture


def png(walks: Sequence[AlcoveWalk]) -> bytes | None:
    """Return the picture for Jupyter, or ``None`` if there can be none."""
    try:
        picture = graphics(gallery(walks), {})
    except (ImportError, ValueError):
        return None
    with TemporaryDirectory() as folder:
        path = Path(folder, "walk.png")
        picture.save(str(path))
        return path.read_bytes()


def tikz(scene: Scene) -> str:
    """Return a scene as a ``tikzpicture``, which needs no TikZ library."""
    lines = [rf"\begin{{tikzpicture}}[scale={_CENTIMETRES}, line join=round]"]
    for colour in dict.fromkeys(shape.colour for shape in scene):
        lines.append(rf"\definecolor{{c{colour}}}{{HTML}}{{{colour}}}")
    for kind, points, colour, size, label in scene:
        path = " -- ".join(f"({p.real:.3f},{p.imag:.3f})" for p in points)
        if kind == "fill":
            lines.append(rf"\fill[c{colour}] {path} -- cycle;")
        elif kind == "dot":
            lines.append(rf"\fill[c{colour}] {path} circle ({size / 2 / _CENTIMETRES:.2f}pt);")
        elif kind == "text":
            label = f"${label}$" if label in "+-" else label
            lines.append(rf"\node[c{colour}, scale={size / 10}] at {path} {{{label}}};")
        elif kind != "room":
            dashes = ", dotted" * (kind == "dashes")
            lines.append(rf"\draw[c{colour}, line width={size}pt{dashes}] {path};")
    return "\n".join([*lines, r"\end{tikzpicture}"])
