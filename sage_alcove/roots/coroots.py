r"""
Affine coroots, and alcoves as tuples of them.

The coroot `\sum c_i \alpha_i^\vee + jd` is the tuple `(c_1, \ldots, c_n, j)`. The *frame* of an
alcove `z` is the tuple of the `z\alpha_i^\vee` for `i = 0, \ldots, n`; it determines `z`.
"""

from __future__ import annotations

from sage.structure.sage_object import SageObject

from .. import storage
from ..arithmetic.caches import cached
from ..arithmetic.vectors import times
from ..coefficients.display import Displayed, show_combination
from ..kernel.geometry import Geometry, Nodes, Weight
from ..sage_types import Data, SageWeight
from .lattices import Lattice, stored_lattice

Coroot = tuple[int, ...]
Frame = tuple[Coroot, ...]


def translation_frame(geometry: Geometry, weight: Weight) -> Frame:
    r"""Return the frame of `x^\mu`."""
    finite = [(*geometry.fundamental(i), -weight[i - 1]) for i in geometry.finite_nodes]
    return ((*times(-1, geometry.phi.coroot), geometry.levels(times(-1, weight))[0]), *finite)


@cached(1 << 16)
def cross(geometry: Geometry, frame: Frame, i: int) -> Frame:
    """Return the frame of the alcove across wall ``i``."""
    image, wall = list(frame), frame[i]
    for j, a in geometry.links[i]:
        image[j] = tuple([x - a * y for x, y in zip(frame[j], wall)])
    return tuple(image)


def side(coroot: Coroot) -> int:
    """
    Return 1 if the coroot is positive on the positive side of its hyperplane, and otherwise -1.
    """
    return 1 if sum(coroot[:-1]) > 0 else -1


def is_positive(coroot: Coroot) -> bool:
    """Return whether the coroot is positive on the fundamental alcove."""
    return coroot[-1] > 0 if coroot[-1] else side(coroot) > 0


def positive(coroot: Coroot) -> Coroot:
    """Return the positive coroot with the same hyperplane."""
    return coroot if is_positive(coroot) else times(-1, coroot)


@cached(1 << 14)
def decompose(geometry: Geometry, frame: Frame) -> tuple[Weight, Nodes]:
    r"""Return `\mu` and a reduced word of `w` for the alcove `x^\mu w`."""
    word = geometry.sort(tuple(sum(coroot[:-1]) for coroot in frame[1:]))[1][::-1]
    return geometry.act(word, tuple(-coroot[-1] for coroot in frame[1:])), word


@cached(1 << 6)
def _nodes(geometry: Geometry) -> dict[Weight, int]:
    return {root.coroot: root.node for root in geometry.roots}


def node_of(geometry: Geometry, coroot: Coroot) -> int:
    """Return a node with the parameters of this hyperplane: node 0 for a short root and odd `j`."""
    node = _nodes(geometry)[times(side(coroot), coroot[:-1])]
    return 0 if geometry.lengths[node] == 1 and coroot[-1] % 2 else node


class AffineCoroot(Displayed, SageObject):
    r"""
    An affine coroot `\beta^\vee + jd`, which labels the hyperplane `\langle x, \beta^\vee\rangle =
    -j`.

    EXAMPLES::

        sage: from sage_alcove import Alcoves
        sage: a = Alcoves("A2").simple_coroot(0); a
        -alphacheck[1] - alphacheck[2] + d
        sage: -a, latex(a)
        (alphacheck[1] + alphacheck[2] - d, -\alpha_{1}^\vee - \alpha_{2}^\vee + d)
    """

    def __init__(self, lattice: Lattice, entries: Coroot) -> None:
        self.lattice = lattice
        self.entries = entries

    def __reduce__(self) -> storage.Reduction:
        return storage.reduce("coroot", self.lattice.data(), self.entries)

    def __eq__(self, other: object) -> bool:
        if not isinstance(other, AffineCoroot):
            return False
        return (self.lattice.geometry, self.entries) == (other.lattice.geometry, other.entries)

    def __hash__(self) -> int:
        return hash(self.entries)

    def __neg__(self) -> AffineCoroot:
        return AffineCoroot(self.lattice, times(-1, self.entries))

    def _show(self, tex: bool) -> str:
        pattern = r"\alpha_{%d}^\vee" if tex else "alphacheck[%d]"
        names = [*(pattern % i for i in range(1, len(self.entries))), "d"]
        return show_combination(((str(c), x) for c, x in zip(self.entries, names) if c), tex)

    def classical(self) -> SageWeight:
        r"""
        Return `\beta^\vee` in Sage's coroot lattice.

        EXAMPLES::

            sage: from sage_alcove import Alcoves
            sage: Alcoves("B2").simple_coroot(0).classical()
            -2*alphacheck[1] - alphacheck[2]
        """
        space = self.lattice.finite_type().root_system().coroot_lattice()
        return space.linear_combination(zip(space.simple_roots(), self.entries))

    def shift(self) -> int:
        r"""
        Return the shift `-j`, the exponent of `q` in `Y^{\beta^\vee + jd} \cdot 1`.

        EXAMPLES::

            sage: from sage_alcove import Alcoves
            sage: Alcoves("B2").simple_coroot(0).shift()
            -1
        """
        return -self.entries[-1]

    def height(self, length: str | None = None) -> int:
        r"""
        Return the height of `\beta^\vee`, the exponent of `t` in `Y^{\beta^\vee + jd} \cdot 1`.

        With ``"short"`` or ``"long"`` only the coroots of simple roots of that length count.

        EXAMPLES::

            sage: from sage_alcove import Alcoves
            sage: a = Alcoves("B2").simple_coroot(0)
            sage: a.height(), a.height("short"), a.height("long")
            (-3, -1, -2)
        """
        if length not in (None, "short", "long"):
            raise ValueError(f'the length is "short" or "long", not {length!r}')
        pairs = zip(self.entries, self.lattice.geometry.lengths[1:])
        return sum(c for c, size in pairs if length is None or (size == 1) == (length == "short"))

    def is_positive(self) -> bool:
        """
        Return whether this coroot is positive on the fundamental alcove.

        EXAMPLES::

            sage: from sage_alcove import Alcoves
            sage: Alcoves("B2").simple_coroot(0).is_positive()
            True
        """
        return is_positive(self.entries)


@storage.reader("coroot")
def _stored(weights: Data, entries: Coroot) -> AffineCoroot:
    return AffineCoroot(stored_lattice(weights), entries)
