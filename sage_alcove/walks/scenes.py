"""Pictures of walks in rank 1 and 2, as lists of shapes. Points are complex numbers."""

from __future__ import annotations

from collections import Counter
from collections.abc import Sequence
from math import ceil, floor, sqrt
from typing import TYPE_CHECKING, NamedTuple

from ..coefficients import layout
from ..coefficients.display import Formula
from ..kernel.geometry import Geometry
from ..roots.coroots import Coroot, Frame, cross, decompose, translation_frame
from .orientations import word_to
from .paths import Rules

if TYPE_CHECKING:
    from .walk import AlcoveWalk

BLACK, GREY, WALL, CHAMBER, MARK = "000000", "9A9A9A", "B9C4D2", "FFF4D6", "2A5CAA"
SHADOW = "C9DDF5"
_EM = 0.235  # that of the sides of a fraction in a caption
_PAGE = 13.3  # the width of a page, or of a cell in a notebook


class Shape(NamedTuple):
    """
    A ``"line"``, ``"dashes"``, ``"fill"``, ``"dot"``, a centred ``"text"``, a ``"label"`` that
    starts at its point, or empty ``"room"``. ``size`` is in points.
    """

    kind: str
    points: Sequence[complex]
    colour: str
    size: float = 0
    text: str = ""


Scene = list[Shape]
_Box = tuple[complex, complex]


def _inner(a: complex, b: complex) -> float:
    return (a * b.conjugate()).real


def _arrow(points: list[complex], colour: str, head: float) -> Scene:
    along = (points[-1] - points[-2]) / abs(points[-1] - points[-2]) * head
    tip = [points[-1], points[-1] - along * (1 + 0.4j), points[-1] - along * (1 - 0.4j)]
    return [
        Shape("line", [*points[:-1], points[-1] - along / 2], colour, 1.3),
        Shape("fill", tip, colour),
    ]


def _colour(letter: str) -> str:
    return GREY if letter == "g" else BLACK


def _position(frame: Frame) -> int:
    """Return the left end of an alcove of rank 1."""
    return next(-level for c, level in frame if c > 0)


def _favoured_interval(rules: Rules, left: float, right: float) -> tuple[float, float]:
    """Return the part of an interval that lies in the chamber or alcove of the orientation."""
    x, scale = rules.orientation or (1, 0)
    low, high = (x // scale, x // scale + 1) if scale else (0, right) if x > 0 else (left, 0)
    return max(left, low), min(right, high)


def _line_scenes(
    walks: Sequence[AlcoveWalk], cropped: bool, shadow: Sequence[Frame]
) -> list[Scene]:
    """Draw each sheet as a line, with the walk above it; each fold lifts the walk to a new lane."""
    places = [_position(frame) for walk in walks for frame in walk.frames] + [0] * (not cropped)
    places += map(_position, shadow)
    left, right, scenes = min(places), max(places) + 1, []
    lanes = 0.5 + 0.2 * max(len(walk.folds()) for walk in walks)
    for walk in walks:
        sheets = list(dict.fromkeys([walk.start().sheet(), walk.end().sheet()]))
        scene: Scene = []
        rules = walk.parent()._rules
        start, stop = _favoured_interval(rules, left - 0.3, right + 0.3)
        for row, sheet in enumerate(sheets):
            base, top = (0, lanes) if sheet == sheets[-1] else (-0.95, 0.5)
            corner, up = 1j * base, 1j * top
            span = [corner + left - 0.3, corner + right + 0.3]
            spans = [(start, stop, CHAMBER)] * (start < stop)
            spans += [(_position(x), _position(x) + 1, SHADOW) for x in shadow if not base]
            for a, b, colour in spans:
                ends = [corner + a, corner + b]
                scene.append(Shape("fill", [*ends, ends[1] + up, ends[0] + up], colour))
            scene.append(Shape("line", span, MARK, 0.7))
            scene.append(Shape("text", [span[0] - 0.45 + 0.2j], MARK, 7, f"sheet {sheets[row]}"))
            for x in range(left, right + 1):
                scene.append(
                    Shape("line", [corner + x - 0.08j, corner + x + up], WALL if x else MARK, 0.8)
                )
                for offset, text in zip((-0.1, 0.1), "-+"[:: rules.side((1, -x))]):
                    scene.append(Shape("text", [corner + x + up + offset - 0.08j], MARK, 6, text))
                if not row:
                    scene.append(Shape("text", [corner + x - 0.24j], MARK, 7, str(x)))
                if (x - sheet) % 2 == 0:
                    scene.append(Shape("dot", [corner + x], MARK, 3))
        here = _position(walk.frames[0]) + 0.5 + 0.18j
        scene.append(Shape("dot", [here - 0.95j * (len(sheets) - 1)], BLACK, 4))
        if len(sheets) > 1:
            scene.append(Shape("dashes", [here - 0.95j, here], BLACK, 1))
        for letter, (c, _) in walk.step_walls():
            if letter == "c":
                points = [here, here - c]
            else:
                points = [here, here - 0.46 * c, here - 0.46 * c + 0.2j, here + 0.2j]
            scene += _arrow(points, _colour(letter), 0.14)
            here = points[-1]
        scenes.append(scene)
    return scenes


class _Plane:
    """The weight space of rank 2, scaled so that the circle inside an alcove has radius 0.3."""

    def __init__(self, geometry: Geometry) -> None:
        self.geometry = geometry
        a, b = geometry.lengths[1:]
        cosine = -sqrt(geometry.cartan[0][1] * geometry.cartan[1][0]) / 2
        turn = complex(cosine, sqrt(1 - cosine**2))
        self.coroots = [1 / sqrt(a) + 0j, turn / sqrt(b)]
        top = self.normal(geometry.phi.coroot)
        walls = zip((1, *geometry.phi.coroot), (top, *self.coroots))
        # As in the paper, the highest coroot points up and the first fundamental weight right.
        scale = 1j * abs(top) / top / (0.3 * sum(m * abs(wall) for m, wall in walls))
        self.coroots = [c * scale for c in self.coroots]

    def normal(self, coroot: Sequence[int]) -> complex:
        return coroot[0] * self.coroots[0] + coroot[1] * self.coroots[1]

    def meet(self, u: complex, a: float, v: complex, b: float) -> complex:
        """Return the point whose inner products with u and v are a and b."""
        return 1j * (b * u - a * v) / (u.conjugate() * v).imag

    def centre(self, frame: Frame) -> complex:
        (u, a), (v, b) = ((self.normal(w), 0.3 * abs(self.normal(w)) - w[-1]) for w in frame[1:])
        return self.meet(u, a, v, b)

    def weight(self, weight: Sequence[int]) -> complex:
        return self.meet(self.coroots[0], weight[0], self.coroots[1], weight[1])


def _clip(polygon: list[complex], normal: complex, level: float) -> list[complex]:
    """Return the part of a convex polygon where the inner product with ``normal`` is >= level."""
    clipped = []
    for p, q in zip(polygon, [*polygon[1:], *polygon[:1]]):
        a, b = _inner(p, normal) - level, _inner(q, normal) - level
        if a >= 0:
            clipped.append(p)
        if a * b < 0:
            clipped.append(p + (q - p) * a / (a - b))
    return clipped


def _inside(plane: _Plane, polygon: list[complex], walls: Sequence[Coroot]) -> list[complex]:
    """Return the part of a convex polygon where some affine coroots are positive."""
    for wall in walls:
        polygon = _clip(polygon, plane.normal(wall), -wall[-1])
    return polygon


def _favoured_walls(geometry: Geometry, point: Coroot) -> Sequence[Coroot]:
    """Return the walls of the chamber, or of the alcove, of an orientation."""
    frame = translation_frame(geometry, geometry.zero)
    for i in word_to(geometry, point) if point else ():
        frame = cross(geometry, frame, i)
    return frame if point and point[-1] else frame[1:]


def _background(
    plane: _Plane, box: _Box, sheet: int, rules: Rules, shadow: Sequence[Frame]
) -> Scene:
    low, high = box
    window = [low, complex(high.real, low.imag), high, complex(low.real, high.imag)]
    chamber = _inside(plane, window, _favoured_walls(plane.geometry, rules.orientation))
    scene = [Shape("fill", chamber, CHAMBER)] if chamber else []
    scene += [Shape("fill", _inside(plane, window, frame), SHADOW) for frame in shadow]
    is_periodic = not rules.orientation or not rules.orientation[-1]
    ranges = []
    for root in plane.geometry.roots:
        normal = plane.normal(root.coroot)
        values = [_inner(corner, normal) for corner in window]
        ranges.append(range(ceil(min(values) + 0.05), floor(max(values) - 0.05) + 1))
        for level in ranges[-1]:
            ends = [
                p for p in _clip(window, normal, level) if abs(_inner(p, normal) - level) < 1e-9
            ]
            scene.append(Shape("line", ends, WALL if level else MARK, 0.5 if level else 0.8))
            if not (level and is_periodic):  # otherwise parallel hyperplanes share their signs
                start, *_, end = sorted(ends, key=lambda p: (round(p.imag, 6), p.real))
                for sign, text in zip((1, -1), "+-"[:: rules.side((*root.coroot, -level))]):
                    place = (
                        end
                        + 0.14 * (end - start) / abs(end - start)
                        + sign * 0.12 * normal / abs(normal)
                    )
                    scene.append(Shape("text", [place], MARK, 7, text))
    for weight in ((a, b) for a in ranges[0] for b in ranges[1]):
        p = plane.weight(weight)
        inside = low.real < p.real < high.real and low.imag < p.imag < high.imag
        if inside and plane.geometry.sheet(weight) == sheet:
            scene.append(Shape("dot", [p], MARK, 3))
    return scene


def _trace(points: list[complex]) -> list[complex]:
    """Return points along an arrow, leaving out its beginning."""
    return [p + (q - p) * k / 4 for p, q in zip(points, points[1:]) for k in range(1, 5)][1:]


def _plane_walk(plane: _Plane, walk: AlcoveWalk, pen: float) -> Scene:
    """Draw a walk. Each arrow takes the lane that keeps it clearest of the earlier ones."""
    here = plane.centre(walk.frames[0])
    inked, scene = [here], [Shape("dot", [here], BLACK, 4)]
    for (letter, wall), frame in zip(walk.step_walls(), walk.frames[1:]):
        normal, centre = plane.normal(wall), plane.centre(frame)
        unit = normal / abs(normal)
        if letter == "c":
            ends = [centre, *(centre + 0.15 * unit * 1j ** (k / 2) for k in range(8))]
            choices = [[here, end] for end in ends]
        else:
            foot = here - unit * ((_inner(here, normal) + wall[-1]) / abs(normal) - 0.015)
            shifts = [1j * unit * pen * s for s in (0.13, -0.13, 0.24, -0.24)]
            choices = [[here, foot, foot + shift, here + shift] for shift in shifts]
        scores = []
        for choice in choices:
            gaps = [min(0.12 * pen, *(abs(p - u) for u in inked[-200:])) for p in _trace(choice)]
            astray = abs(choice[-1] - centre)
            scores.append(min(gaps) + sum(gaps) / len(gaps) - 0.15 * astray - (astray > 0.26))
        points = choices[scores.index(max(scores))]
        scene += _arrow(points, _colour(letter), 0.11 * pen)
        inked += _trace(points)
        here = points[-1]
    return scene


def _bounds(points: Sequence[complex], margin: float) -> _Box:
    xs, ys = [p.real for p in points], [p.imag for p in points]
    return complex(min(xs) - margin, min(ys) - margin), complex(max(xs) + margin, max(ys) + margin)


def _plane_scenes(
    walks: Sequence[AlcoveWalk], geometry: Geometry, cropped: bool, shadow: Sequence[Frame]
) -> list[Scene]:
    plane, scenes = _Plane(geometry), []
    centres = [plane.centre(frame) for walk in walks for frame in walk.frames]
    ends = [plane.weight(decompose(geometry, walk.frames[-1])[0]) for walk in walks]
    box = _bounds([0j, *centres, *map(plane.centre, shadow)], 0.95)
    if cropped:
        box = _bounds([*_bounds(centres, 0.55), *_bounds(ends, 0.15)], 0)
    # The more often a walk visits one alcove, the larger the alcoves are drawn.
    zoom = sqrt(max(2, *(max(Counter(walk.frames).values()) for walk in walks)) / 2)
    for walk, end in zip(walks, ends):
        first, last = walk.start().sheet(), walk.end().sheet()
        scene = _background(plane, box, last, walk.parent()._rules, shadow)
        scene += _plane_walk(plane, walk, 1 / zoom)
        scene.append(Shape("dot", [end], MARK, 6))
        if geometry.minuscule:
            text = f"sheet {last}" if first == last else f"from sheet {first} to sheet {last}"
            scene.append(
                Shape(
                    "text", [complex((box[0] + box[1]).real / 2, box[0].imag - 0.2)], MARK, 7, text
                )
            )
        scenes.append([shape._replace(points=[p * zoom for p in shape.points]) for shape in scene])
    return scenes


def extent(scene: Scene) -> _Box:
    """Return the lower left and upper right corners of a scene, with a margin."""
    return _bounds([p for shape in scene for p in shape.points], 0.4)


class Caption(NamedTuple):
    """The steps and the basis element of a term in LaTeX, and its coefficient with its text."""

    title: str
    coefficient: Formula


def _caption(caption: Caption, centre: complex) -> Scene:
    """Return the lines below one picture. A coefficient that is wider than a page is left out."""
    scene = [Shape("text", [centre], BLACK, 11, f"${caption.title}$")]
    if _caption_width(caption):
        tex = f"${caption.coefficient._latex_()}$"
        scene.append(Shape("text", [centre - 0.62j], BLACK, 15, tex))
    return scene


def _caption_width(caption: Caption) -> float:
    width = layout.width(tex := caption.coefficient._latex_()) * _EM
    width *= 1 if tex.lstrip("-").startswith(r"\frac") else 1.4
    return width if width <= _PAGE else 0


def _legend(corner: complex) -> Scene:
    """Return the key to the colours of a shadow, below the lower left corner of a scene."""
    scene, places = [], [corner + 0.4 - 0.35j * row for row in range(3)]
    labels = "the shadow", "the orientation's chamber or alcove", "one of the walks"
    for place, colour in zip(places, (SHADOW, CHAMBER)):
        square = [place + x for x in (-0.12j, 0.4 - 0.12j, 0.4 + 0.12j, 0.12j)]
        scene.append(Shape("fill", square, colour))
    scene += _arrow([places[2], places[2] + 0.4], BLACK, 0.14)
    scene += [Shape("label", [x + 0.55], BLACK, 9, text) for x, text in zip(places, labels)]
    return [*scene, Shape("room", [corner + 4.6], BLACK)]


def gallery(
    walks: Sequence[AlcoveWalk],
    captions: Sequence[Caption] = (),
    columns: int | None = None,
    shadow: Sequence[Frame] = (),
) -> Scene:
    """Return the pictures of ``walks`` in a grid. With captions they are cropped to the walks."""
    geometry, cropped = walks[0].start().parent().geometry, bool(captions)
    if geometry.rank > 2:
        raise ValueError(
            f"walks are drawn in rank 1 and 2 only, and this is rank {geometry.rank}; use steps() "
            "or table()"
        )
    if columns is not None and columns < 1:
        raise ValueError(f"a gallery needs at least one column, not {columns}")
    if geometry.rank == 1:
        scenes = _line_scenes(walks, cropped, shadow)
    else:
        scenes = _plane_scenes(walks, geometry, cropped, shadow)
    low, high = extent([shape for scene in scenes for shape in scene])
    size, result = high - low + 0.9j * cropped, _legend(low) if shadow else []
    size = complex(max([size.real, *map(_caption_width, captions)]), size.imag)
    columns = int(columns or max(1, _PAGE // size.real))
    for place, scene in enumerate(scenes):
        if captions:
            below = complex((low + high).real / 2, low.imag + 0.04)
            scene = scene + _caption(captions[place], below)
        offset = complex(place % columns * size.real, -(place // columns) * size.imag)
        result += [shape._replace(points=[p + offset for p in shape.points]) for shape in scene]
    if captions:  # the captions at the sides need room too
        left = complex((low + high).real / 2 - size.real / 2 + 0.4, low.imag - 0.4)
        right = left + min(columns, len(scenes)) * size.real - 0.8
        result.append(Shape("room", [left, right + offset.imag * 1j], BLACK))
    return result
