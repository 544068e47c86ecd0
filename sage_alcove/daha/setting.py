"""The parameters of a double affine Hecke algebra, and the data of its generators."""

from __future__ import annotations

from collections.abc import Mapping
from functools import cached_property
from math import prod

from ..arithmetic.caches import cached
from ..arithmetic.exponents import pack
from ..arithmetic.limits.size import TERM, check
from ..arithmetic.ring import shared_ring
from ..arithmetic.vectors import Value, dot, times
from ..coefficients.converter import has_factors
from ..coefficients.fields import common_field, exact_root, in_field, read_parameter
from ..coefficients.scalars import is_infinite, read_scalar
from ..coefficients.towers import generators
from ..kernel.geometry import Nodes
from ..kernel.paper.laurent import Arithmetic, Wall
from ..kernel.step_table import StepTable
from ..roots import coroots
from ..roots.affine_types import KOORNWINDER
from ..roots.alcove import Alcove
from ..roots.indices import Index
from ..roots.parameters import Parameters, both_lengths, by_length
from ..roots.powers import Radical
from ..roots.spectra import pairing, spectral_exponents
from ..sage_types import Input, SageRing, Scalar
from .group import DoubleAffineWeylGroup

END_NODES = ("k0", "kn", "u0", "un")


class Setting:
    """
    A double affine Weyl group with values for `q^{1/e}` and for the square roots of the `t_i`.

    ``values`` holds the root of `q`, and then one `v`, or those of the short and the long roots, or
    Koornwinder's `v, k_0, k_n, u_0, u_n`.
    """

    def __init__(
        self,
        group: DoubleAffineWeylGroup,
        field: SageRing,
        values: tuple[Input, ...],
        factored: bool = False,
    ) -> None:
        self.group, self.field, self.is_factored = group, field, factored and has_factors(field)
        self.values = tuple(read_scalar(field, x) for x in values)
        self.weights, self.coweights = group.weights, group.coweights
        self.kind = kind = self.weights.kind
        count = len(values)
        units = [pack(2 * (i == j) for i in range(count)) for j in range(count)]
        if kind.family == KOORNWINDER:
            shift, roots = units[0], dict(zip(("v", *END_NODES), units[1:]))
        else:
            shift, roots = units[0] * group.root_order, {"short": units[1], "long": units[-1]}
        ring = shared_ring([f"z{i}" for i in range(count)])
        self.datum = kind.build_datum(ring, shift, roots)
        self.scalars = self.parameters.scalars
        self.table = StepTable(
            self.datum, self.scalars.converter.domain(self.datum.ring, self.values)
        )
        self.one = self.table.domain.one
        self.q_root = self.table.monomial(units[0])

    def __eq__(self, other: object) -> bool:
        if not isinstance(other, Setting):
            return False
        mine, theirs = ((x.group, x.field, x.values, x.is_factored) for x in (self, other))
        return mine == theirs

    def __hash__(self) -> int:
        return hash((self.group, self.field))

    def with_factors(self, factored: bool) -> Setting:
        """Return the same setting, for an algebra whose scalars are factored or are not."""
        return (
            self
            if factored == self.is_factored
            else Setting(self.group, self.field, self.values, factored)
        )

    def scalar(self, monomial: int) -> Scalar:
        """Return a packed monomial of the datum as an element of the field."""
        return self.scalars.up(self.table.monomial(monomial))

    def word_scale(self, word: Nodes) -> Scalar:
        """Return the scalar by which ``demazure_lusztig(word)`` differs from `T_w`."""
        roots = (self.scalar(self.datum.x_nodes[i].k) for i in word)
        return prod(roots, start=self.scalars.base.one())

    @cached_property
    def parameters(self) -> Parameters:
        """The parameters of the polynomial representation."""
        root, *v = self.values
        q = root**self.group.root_order
        if self.kind.family != KOORNWINDER:
            return Parameters(
                self.kind,
                self.field,
                [q, *(x**2 for x in v)],
                v,
                radical=Radical(self.group.root_order, root),
                factored=self.is_factored,
            )
        middle, k0, kn, u0, un = v
        values = [q, middle**2, kn * un, -kn / un, root * k0 * u0, -root * k0 / u0]
        return Parameters(
            self.kind, self.field, values, radical=Radical(2, k0 * kn), factored=self.is_factored
        )

    def k(self, i: int) -> Value:
        """Return the eigenvalue `t_i^{1/2}` of `T_i`, as a value of the kernel."""
        return self.table.monomial(self.datum.x_nodes[i].k)

    @cached_property
    def walls(self) -> list[Wall]:
        r"""The data of the operators `T_0, \ldots, T_n`, in the coordinates of the indices."""
        weights, datum, monomial = self.weights, self.datum, self.table.monomial
        geometry = weights.geometry
        pairs = [(times(-1, datum.theta.weight), times(-1, datum.theta.coroot))]
        pairs += [root[::2] for root in geometry.roots[: geometry.rank]]
        units = [weights.split(unit)[0] for unit in weights.units()]
        return [
            Wall(
                weights.join(root),
                tuple(dot(unit, coroot) for unit in units),
                monomial(2 * k),
                monomial(k + u) - monomial(k - u),
                None if i else monomial(datum.shift),
            )
            for i, ((root, coroot), (k, u)) in enumerate(zip(pairs, datum.x_nodes))
        ]

    @cached_property
    def arithmetic(self) -> Arithmetic:
        """The arithmetic in which the operators run on polynomials."""
        constants = [c for wall in self.walls for c in (wall.t, wall.w)]
        return Arithmetic(
            self.table.domain, [self.q_root, *constants], self.table.has_compiled_sums()
        )

    def finite_words(self) -> list[Nodes]:
        """Return a reduced word for each element of the finite Weyl group, the longest last."""
        geometry = self.weights.geometry
        rho = (1,) * geometry.rank
        check(geometry.orbit_size(rho) * TERM * 10, "a sum over the whole Weyl group")
        return [geometry.sort(weight)[1] for weight in geometry.orbit(rho)]

    def q_exponent(self, mu: Index, lam: Index) -> int:
        r"""Return `\langle\mu, \lambda\rangle`, counted in powers of the root of `q`."""
        return int(pairing(self.weights, mu, self.coweights, lam) * self.group.root_order)

    @cached(1 << 14)
    def rotated(self, pi: Alcove, mu: Index) -> tuple[Index, int]:
        r"""
        Return `\nu` and `k` such that `\pi X^\mu \pi^{-1}` is `X^\nu` times the root of `q` to the
        `k`.
        """
        nu = self.weights.act(pi.weight_and_word()[1], mu)
        return nu, -self.q_exponent(nu, pi.translation_index())

    def eigenvalue(self, mu: Index, lam: Index) -> Scalar:
        r"""Return the eigenvalue of `Y^\lambda` on `E_\mu`, in the field."""
        exponents = spectral_exponents(self.datum, self.weights, mu, self.coweights, lam)
        return self.scalar(pack(int(2 * e) for e in exponents))


@cached(1 << 10)
def signed_word(alcove: Alcove) -> tuple[Alcove, list[tuple[int, int]]]:
    r"""
    Return the sheet and the steps of a shortest walk from 1, each as a node and a sign.

    These spell `Y^w` for `w` in `W`. For `z` in `W^\vee`, `X^z` has the opposite signs.
    """
    sheet, word = alcove.sheet_and_word()
    return sheet, [(i, -coroots.side(a)) for i, a in zip(word, sheet.walls_along(word))]


def _root(name: str, value: Input, order: int, remedy: str) -> Input:
    if isinstance(value, Mapping):
        return {size: _root(name, x, order, remedy) for size, x in value.items()}
    root = exact_root(in_field(common_field([value]), value), order)
    if root is None:
        raise ValueError(
            f"the algebra needs {name}^(1/{order}), and {value} has no such root; {remedy}"
        )
    return root


def read_setting(
    group: DoubleAffineWeylGroup,
    q: Input = None,
    t: Input = None,
    v: Input = None,
    q_root: Input = None,
    **ends: Input,
) -> Setting:
    """Return the setting for a user's keyword arguments. What is left out stays symbolic."""
    kind, order = group.weights.kind, group.root_order
    koornwinder = kind.family == KOORNWINDER
    if unknown := [name for name in ends if not koornwinder or name not in END_NODES]:
        raise TypeError(f"type {kind} has no parameter {unknown[0]}")
    if (q is not None and q_root is not None) or (t is not None and v is not None):
        raise ValueError("give q or q_root, and t or v, but not both of a pair")
    supplied = [x for x in (q, t, v, q_root, *ends.values()) if x is not None]
    scalars = [read_parameter(y) for x in supplied for y in both_lengths("each parameter", x)]
    if any(is_infinite(x) or not x for x in scalars):
        raise ValueError("the parameters of the algebra must be finite and not 0")
    if q is not None:
        q_root = _root("q", q, order, "give that root as q_root=")
    if t is not None:
        v = _root("t", t, 2, "give that root as v=")
    stems = ["v"] if koornwinder or (kind.is_simply_laced and kind.is_reduced) else ["vs", "vl"]
    given: dict[str, Input] = {"q" if order == 1 else f"q{order}": q_root}
    if v is None:
        given |= dict.fromkeys(stems)
    else:
        roots = by_length(kind, "v", v)
        if koornwinder and len(roots) > 1:
            raise ValueError("in Koornwinder's algebra v is one value")
        given |= dict(zip(["v"] if len(roots) == 1 else stems, roots))
    given |= {name: ends.get(name) for name in END_NODES if koornwinder}
    missing = [name for name, x in given.items() if x is None]
    field = common_field([x for x in given.values() if x is not None], missing, list(given))
    return Setting(
        group, field, tuple(generators(field)[k] if x is None else x for k, x in given.items())
    )
