"""The commands of ``sage-alcove``, and their options."""

from __future__ import annotations

import argparse
import json
import re
import sys
import warnings
from collections.abc import Callable, Sequence
from typing import NoReturn

from sage.misc.latex import latex
from sage.rings.infinity import Infinity
from sage.rings.polynomial.polynomial_ring_constructor import PolynomialRing
from sage.rings.rational_field import QQ
from sage.version import version as sage_version

from .._version import __version__
from ..arithmetic.compiled import COMPILED
from ..arithmetic.limits.memory import set_memory_limit
from ..arithmetic.limits.size import set_size_limit
from ..coefficients.display import LongSum
from ..coefficients.json_fields import loose_form
from ..coefficients.scalars import is_infinite
from ..coefficients.towers import generators, names_in
from ..knots import daha_jones, superpolynomial
from ..polynomials.parents import MacdonaldPolynomials, ring_for
from ..ranks.parents import ring_in_all_ranks
from ..roots.affine_types import has_symbolic_rank
from ..roots.indices import show_index
from ..roots.lattices import lattice_of
from ..roots.parameters import Parameters, read_parameters
from ..sage_types import Input, SageParent, Scalar
from ..tables.factors import BASES, letters
from ..tables.records import encode_ring, encode_terms
from ..verification.checks import verify
from .expressions import evaluate, words_in

_BASES = MacdonaldPolynomials.basis_names
_PARAMETERS = ("q", "t", "ts", "tl", "v", "jack", "a", "b", "c", "d")


def _parameters(options: argparse.Namespace) -> dict[str, Input]:
    texts = {name: text for name in _PARAMETERS if (text := getattr(options, name)) is not None}
    if ("ts" in texts or "tl" in texts) and "t" in texts:
        raise ValueError("give --t, or --ts and --tl, not both")
    if "ts" in texts or "tl" in texts:
        texts = {"ts": "ts", "tl": "tl"} | texts
    scalars: dict[str, Scalar] = {"oo": Infinity}
    if names := sorted({x for text in texts.values() for x in words_in(text)} - {"oo"}):
        names.sort(key=lambda x: _PARAMETERS.index(x) if x in _PARAMETERS else len(_PARAMETERS))
        scalars |= zip(names, PolynomialRing(QQ, names).fraction_field().gens())
    given = {name: evaluate(text, scalars, {}) for name, text in texts.items()}
    if "ts" in given:
        given["t"] = {"short": given.pop("ts"), "long": given.pop("tl")}
    return given


def _ring(options: argparse.Namespace) -> SageParent:
    given = _parameters(options)
    if has_symbolic_rank(options.type) and options.run is _expand:
        return ring_in_all_ranks(options.type, False, given | {"lattice": options.lattice})
    lattice = lattice_of(options.type, options.lattice)
    return ring_for(lattice, read_parameters(lattice.kind, **given))


def _scalars(params: Parameters, text: str) -> dict[str, Scalar]:
    """Return what the names in an expression mean. That of a parameter means its value."""
    own, named = generators(params.field), params.aliases | dict(zip(params.names, params.values))
    in_values = {name for x in (*params.values, *params.v) for name in names_in(x)}
    for name in words_in(text):
        if is_infinite(named.get(name)):
            raise ValueError(f"{name} is infinite here, so the expression cannot hold it")
        if name in named and name in in_values and named[name] != own[name]:
            print(f"note: {name} in the expression stands for {named[name]}", file=sys.stderr)
    return {**own, **named}


def _expand(options: argparse.Namespace) -> int:
    ring = _ring(options)
    text = sys.stdin.read() if options.expression == "-" else options.expression
    scalars, bases = _scalars(ring.params, text), {x: getattr(ring, x) for x in ring.basis_names}
    if in_all_ranks := has_symbolic_rank(options.type):
        if options.json or options.basis not in (None, *bases):
            raise ValueError("a symbolic rank has the bases P, m and chi, and no JSON form")
        field = ring.base_ring()
        scalars = {x: field(c) for x, c in (scalars | {"n": generators(field)["n"]}).items()}
    f = evaluate(text, scalars, bases)
    if options.basis or not isinstance(f, LongSum):
        f = bases[options.basis or ("m" if in_all_ranks else "X")]()(f)
    if options.json:
        data = encode_ring(ring.lattice, ring.params, loose_form(ring.base_ring()))
        terms = encode_terms(f)
        print(json.dumps({**data, "basis": f.parent().letter, "terms": terms}))
    else:
        shown = f.factored() if options.factored else f
        print(latex(shown) if options.latex else shown)
    return 0


def _verify(options: argparse.Namespace) -> int:
    report = verify(options.type, options.max_length, **_parameters(options))
    print(report)
    return 0 if report else 1


def _table(options: argparse.Namespace) -> int:
    with warnings.catch_warnings():
        warnings.filterwarnings("ignore", ".*table.failures")
        table = _ring(options).product_table(
            options.pairs, options.output, options.jobs, options.bases
        )
    print(table)
    for pair, reason in table.failures.items():
        name = "*".join(
            f"{letter}[{show_index(mu)}]" for letter, mu in zip(letters(options.bases), pair)
        )
        print(f"{name} failed: {reason}", file=sys.stderr)
    return 1 if table.failures else 0


def _integers(text: str) -> list[int]:
    if not re.fullmatch(
        r"-?[0-9]+(,-?[0-9]+)*", entries := re.sub(r"\s*,\s*", ",", text.strip(" []()"))
    ):
        raise ValueError(f"{text.strip()!r} is no list of integers; separate them by commas")
    return [*map(int, entries.split(","))]


def _knot(options: argparse.Namespace) -> int:
    data = [_integers(text) for text in (options.weight, options.r, options.s)]
    f = superpolynomial(*data) if options.type == "super" else daha_jones(options.type, *data)
    print(latex(f) if options.latex else f)
    return 0


def _bytes(text: str) -> float:
    match = re.fullmatch(r"([0-9.]+(?:e\+?[0-9]+)?|inf) ?(?:([kmgt])(i?))?b?", text.strip().lower())
    if match is None or match[1].count(".") > 1 or match[1].startswith(".e") or match[1] == ".":
        raise argparse.ArgumentTypeError(f"{text!r} is no number of bytes, such as 4e9, 4G or 4GiB")
    return float(match[1]) * (1024 if match[3] else 1000) ** " kmgt".index(match[2] or " ")


class _Parser(argparse.ArgumentParser):
    def error(self, message: str) -> NoReturn:
        self.exit(2, f"error: {message}; see {self.prog} --help\n")


class _Version(argparse.Action):
    def __call__(self, parser: argparse.ArgumentParser, *_: object, **__: object) -> None:
        sweeps = "compiled" if COMPILED else "plain"
        print(f"sage-alcove {__version__}, on Sage {sage_version}, with {sweeps} sweeps")
        parser.exit()


def _with_signs(arguments: Sequence[str]) -> list[str]:
    """Put a space before a value such as -1/2 or -P[1], which argparse would take for an option."""
    options = [f"--{name}" for name in (*_PARAMETERS, "limit")]
    return [
        f" {x}"
        if re.match(r"-(?!-|h$).", x) and (before in options or arguments[0] in ("expand", "knot"))
        else x
        for before, x in zip(["", *arguments], arguments)
    ]


def _parser() -> argparse.ArgumentParser:
    parser = _Parser("sage-alcove", description="Macdonald polynomials and their products.")
    parser.add_argument("--version", action=_Version, nargs=0, help="print the versions")
    commands = parser.add_subparsers(required=True, metavar="COMMAND")

    def command(
        name: str, run: Callable[[argparse.Namespace], int], text: str
    ) -> argparse.ArgumentParser:
        sub = commands.add_parser(name, help=text, description=text, allow_abbrev=False)
        sub.set_defaults(run=run)
        sub.add_argument(
            "type",
            help="G2; GL3; a twisted type such as A4^2 or B3~*; CC2 for Koornwinder; "
            "Dn, GLn or CCn for all ranks",
        )
        if run is not _knot:
            group = sub.add_argument_group(
                "the ring", "Values are rationals, expressions in new names, or oo."
            )
            for parameter in _PARAMETERS:
                group.add_argument(f"--{parameter}", metavar="VALUE")
        if run in (_expand, _table):
            group.add_argument("--lattice", default="weight", choices=["weight", "root", "GL"])
        sub.add_argument("--limit", type=float, help="the largest estimated size, such as 1e14")
        sub.add_argument(
            "--memory-limit",
            type=_bytes,
            metavar="BYTES",
            help="the most memory, such as 4e9 or 4G",
        )
        return sub

    expand = command("expand", _expand, "Expand an expression in a basis.")
    expand.add_argument(
        "expression", help='such as "P[1,1]*P[1,1]" or "X(E[1,-1])"; - reads it from standard input'
    )
    expand.add_argument("--basis", choices=_BASES, help="the basis of the answer")
    expand.add_argument("--factored", action="store_true", help="keep binomials apart")
    output = expand.add_mutually_exclusive_group()
    output.add_argument("--latex", action="store_true", help="print LaTeX")
    output.add_argument("--json", action="store_true", help="print JSON")
    check = command("verify", _verify, "Compare with Sage; the exit status is 1 on a mismatch.")
    check.add_argument("--max-length", type=int, default=3, help="the largest length of m_mu (3)")
    table = command("table", _table, "Compute many products into a file, or resume doing so.")
    table.add_argument("pairs", help="a text file with a pair of indices on each line")
    table.add_argument("output", help="the JSON Lines file")
    table.add_argument("--bases", default="PP", choices=BASES, help="of the factors")
    table.add_argument("--jobs", type=int, help="the number of processes (one for each core)")
    knot = command("knot", _knot, "The DAHA-Jones polynomial of a torus knot or of a cable.")
    knot.add_argument("weight", help="such as 1,0; after the type 'super' it is a partition")
    for name in "rs":
        knot.add_argument(name, help="an integer, or a list such as 3,2 for a cable")
    knot.add_argument("--latex", action="store_true", help="print LaTeX")
    return parser


def main(arguments: Sequence[str] | None = None) -> int:
    """
    Run a command, and return its exit status: 1 for a mismatch or failed product, 2 for bad input.

    EXAMPLES::

        sage: from sage_alcove.cli.commands import main
        sage: main(["expand", "A1", "P[1]*P[3]", "--factored"])
        P[4] + (1 - q^3)*(1 - q^2*t^2)/((1 - q^2*t)*(1 - q^3*t))*P[2]
        0
    """
    options = _parser().parse_args(_with_signs(sys.argv[1:] if arguments is None else arguments))
    try:
        if options.limit is not None:
            set_size_limit(options.limit)
        if options.memory_limit is not None:
            set_memory_limit(options.memory_limit)
        return options.run(options)
    except (ValueError, TypeError, ArithmeticError, OSError, RuntimeError, MemoryError) as error:
        text = str(error) or "the memory ran out" * isinstance(error, MemoryError)
        for name, option in (("set_size_limit", "limit"), ("set_memory_limit", "memory-limit")):
            text = text.replace(f"call sage_alcove.{name}", f"raise --{option}, as {name} does")
        print(
            f"error: {text if len(text) < 1000 else text[:400] + ' ... ' + text[-400:]}",
            file=sys.stderr,
        )
        return 2
    except KeyboardInterrupt:
        print("interrupted", file=sys.stderr)
        return 130
