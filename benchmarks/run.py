"""
Run the benchmark, and print its tables in reStructuredText.

``python benchmarks/run.py`` runs the main sections, and its output is
doc/benchmark_results.txt. Names select other sections, and ``all`` runs every one.
"""

import operator
import platform
import shutil
import sys
from itertools import combinations_with_replacement
from statistics import geometric_mean

import cases
import choices
import cliffs
import families
import groups
import nonsymmetric
import subgroups
import symbols
from hunt import hunt
from measure import isolated
from next_steps import next_steps
from sage.rings.finite_rings.finite_field_constructor import GF
from sage.rings.rational_field import QQ
from sage.version import version

from sage_alcove import MacdonaldPolynomials
from sage_alcove.arithmetic.compiled import COMPILED
from sage_alcove.arithmetic.limits.cores import cores
from sage_alcove.compat import NonSymmetricMacdonaldPolynomials


def omega(rank, j, multiple=1):
    return tuple(multiple * (i == j) for i in range(1, rank + 1))


def square(cartan_type, mu):
    return cartan_type, "PP", mu, mu


UNIT = square("G2", (1, 1))
SECTIONS = {}
PLAIN = (
    "untwisted ratio",
    "ours / T",
    "chosen",
    "best",
    "ours / best",
    "words",
    "excess",
    "subs (s)",
    "ordinary (s)",
)
MAIN = (
    "products",
    "e",
    "compat",
    "large",
    "growth",
    "next",
    "symbolic",
    "formulas",
    "ranks",
    "groups",
    "tensor",
    "lie",
    "demazure",
    "nonsymmetric",
    "branching",
    "levi",
    "subgroups",
    "subgroups-sage",
    "subgroups-lie",
    "shadows",
    "symfn-m",
    "knots",
    "operators",
    "interpolation",
    "binomial",
    "star",
    "small",
    "degree",
    "choice",
    "hunt",
)


def section(name, title, function, other, *arguments):
    """Add a table: ``other`` is what we are compared with, and each argument is one case."""
    SECTIONS[name] = title, function, other, arguments or [()]


section(
    "products",
    "Products of two P",
    cases.beside_sage,
    "Sage",
    square("A2", (3, 3)),
    square("A3", (1, 1, 1)),
    UNIT,
    ("B3", "PP", (0, 1, 0), (1, 1, 1)),
    square("E6", omega(6, 2)),
)
section(
    "large",
    "Large cases",
    cases.large,
    None,
    square("G2", (3, 3)),
    square("A2", (10, 10)),
    square("D4", (1,) * 4),
    square("F4", omega(4, 2)),
    square("E6", omega(6, 4)),
    ("E6", "PP", omega(6, 2), (1,) * 6),
    square("E8", omega(8, 1)),
    ("E8", "E", omega(8, 8, -1)),
    square("A7", (1, 1, 1, 1, 0, 0, 0)),
    square("E8", omega(8, 8)),
    ("A2", "PP", (1, 1), (50, 40)),
    ("A2", "PP", (11, 9), (9, 10)),
    ("G2", "PP", (4, 2), (2, 4)),
    square("E8", omega(8, 2)),
    square("E7", omega(7, 4)),
)
NONSYMMETRIC = (
    ("A2", "E", (-4, -3)),
    ("G2", "E", (-2, -1)),
    ("C3", "E", (-1, -1, -1)),
    ("D4", "E", (-1, 0, -1, -1)),
    ("F4", "E", omega(4, 1, -1)),
    ("E6", "E", omega(6, 2, -1)),
)
section("e", "E in monomials", cases.beside_sage, "Sage", *NONSYMMETRIC)
section("compat", "Sage's class on our kernel", cases.sages_class, "Sage", *NONSYMMETRIC)
section(
    "p",
    "P in monomials",
    cases.beside_sage,
    "Sage",
    ("A2", "P", (4, 3)),
    ("G2", "P", (2, 1)),
    ("C3", "P", (1, 1, 1)),
    ("D4", "P", (1, 0, 1, 1)),
    ("F4", "P", omega(4, 1)),
    ("E6", "P", omega(6, 2)),
)
section(
    "ep",
    "Products of an E and a P",
    cases.beside_sage,
    "Sage",
    ("A2", "EP", (-2, 1), (2, 2)),
    ("G2", "EP", (1, -1), (1, 1)),
    ("B3", "EP", (0, -1, 1), (1, 0, 1)),
)
section(
    "ee",
    "Products of two E",
    cases.beside_sage,
    "Sage",
    ("A2", "EE", (-2, -1), (1, -3)),
    ("G2", "EE", (1, -1), (-1, -1)),
    ("B3", "EE", (0, -1, 1), (-1, 0, -1)),
)
section(
    "twisted",
    "Twisted types",
    cases.beside_untwisted,
    "Sage",
    ("D4^3", "G2", "PP", (1, 1), (1, 1)),
    ("D3^2", "B2", "PP", (2, 1), (2, 1)),
    ("A4^2", "C2", "PP", (1, 1), (1, 1)),
    ("D4^3", "G2", "E", (-2, -1)),
    ("A5^2", "C3", "E", (-1, -1, -1)),
    ("A4^2", "C2", "E", (-2, -1)),
)
section(
    "growth",
    "Growth with the weight and with the rank",
    cases.large,
    None,
    *(square("A2", (k, k)) for k in (1, 2, 4, 6, 8, 12)),
    *(square(f"A{n}", (1,) * n) for n in range(3, 7)),
)
section("next", "After a product in G2, which takes T", next_steps, None)
F4, E7, E8 = (1,) * 4, omega(7, 4), omega(8, 4)
FUNDAMENTAL = [omega(8, j) for j in range(1, 9)]
section(
    "groups",
    "Large Weyl groups",
    operator.call,
    None,
    (groups.orbit_sums, "E8 all P[omega]", "E8", "", *FUNDAMENTAL),
    (groups.orbit_sums, "F4 P[rho]", "F4", "", F4),
    (groups.orbit_sums, "GL20 P[7,5,4,3,1]", "GL20", "Jack", (7, 5, 4, 3, 1, *[0] * 15)),
    (groups.products, "F4 P[rho]^2", "F4", "mod p", (F4, F4)),
    (groups.products, "E8 P[omega4]^2", "E8", "mod p", (E8, E8)),
    (
        groups.products,
        "E8 all 36 P[omega]*P[omega]",
        "E8",
        "mod p",
        *combinations_with_replacement(FUNDAMENTAL, 2),
    ),
    (groups.products, "F4 P[rho]^2", "F4", "q = 0", (F4, F4)),
    (groups.products, "E7 P[omega4]^2", "E7", "q = 0", (E7, E7)),
    (groups.products, "E8 P[omega4]^2", "E8", "q = 0", (E8, E8)),
    (groups.q_analogues, "F4 rho", "F4", F4),
    (groups.q_analogues, "E6 rho", "E6", (1,) * 6),
    (groups.q_analogues, "E8 omega4", "E8", E8),
)
section(
    "tensor",
    "Tensor products, beside WeylCharacterRing",
    groups.tensor_square,
    "Sage",
    *((name, letter, mu) for name, mu in (("F4", F4), ("E7", E7)) for letter in ("P", "chi")),
)
section(
    "symfn-m",
    "Type A in orbit sums, beside the Rust library",
    groups.beside_symfn,
    "symfn",
    (5, 3, 2, 1, 1),
    (6, 4, 2),
    (4, 4, 3, 2),
    (7, 4, 2, 1),
)
section(
    "knots",
    "Torus knots",
    groups.knot,
    None,
    ("E7", omega(7, 7), 3, 2),
    ("super", (2,), 4, 3),
    ("super", (2, 1), 9, 2),
    ("super", (1, 1, 1, 1), 3, 4),
    ("super", (1, 1), 5, 11),
    ("super", (4,), 3, 4),
    ("super", (1,) * 5, 3, 4),
    ("super", (2, 1), (2, 2), (3, 1)),
    ("D8", (1, 1, *[0] * 6), 5, 2),
    ("E6", omega(6, 2), 3, 2),
    ("E7", omega(7, 1), 3, 2),
    ("E8", omega(8, 8), 3, 2),
)
section(
    "small",
    "Small answers; symbolic ones are printed with ``factored()``",
    operator.call,
    None,
    (cliffs.printed, "E7 P[2,...,2]*P[omega7]", "E7", "", (2,) * 7, omega(7, 7)),
    (cliffs.printed, "GL10 P[20,15,9,7,3,1]*P[4]", "GL10", "", (20, 15, 9, 7, 3, 1), (4,)),
    (cliffs.printed, "A1 P[60]^2", "A1", "", (60,), (60,)),
    (cliffs.printed, "A1 P[100] in m", "A1", "", (100,)),
    (groups.products, "F4 P[rho]^2", "F4", "t = 1", (F4, F4)),
    (groups.products, "F4 P[rho]^2", "F4", "jack = 2", (F4, F4)),
    (groups.products, "E7 P[omega4]^2", "E7", "jack = 2", (E7, E7)),
    (groups.products, "E8 P[omega2]^2", "E8", "q = 2, t = 3", (omega(8, 2),) * 2),
    (groups.products, "E7 P[omega4]^2", "E7", "t = 0", (E7, E7)),
    (cliffs.printed, "A2 P[16,16] in m, q = -1 mod p", "A2", "q = -1 mod p", (16, 16)),
    (groups.products, "F4 P[1,0,1,0]^2", "F4", "Jack", ((1, 0, 1, 0),) * 2),
    (cliffs.key, "GL10", (8, 9, 7, 6, 5, 4, 3, 2, 1, 0)),
    (cliffs.key, "E7", (-1, 2, 1, 1, 1, 1, 1)),
    (subgroups.one_coefficient, "A2", (40, 40), (40, 40), [1]),
    (subgroups.one_coefficient, "E8", (1,) * 8, (1, 1, 1, 1, 2, 0, 1, 0), range(1, 8)),
    (subgroups.long_shadow, 3000),
    (cliffs.nonzero_walks, "G2", (-1, -1)),
    (cliffs.long_by_short, 32768),
    (cliffs.koornwinder, 8, 3, 2, 2, 1, 1),
    (cliffs.evaluated, 12, 5, 3, 2, 1, 1),
    (cliffs.q_analogue, "F4", (5, 5, 5, 5), (5, 4, 5, 5)),
)
section(
    "degree",
    "A whole degree, beside the Rust library",
    cliffs.whole_degree,
    "symfn",
    ("Jack", 14),
    ("q = 0", 14),
)
section(
    "symbolic",
    "Products with a symbolic weight; of several cases, the slowest",
    operator.call,
    None,
    *(
        (
            symbols.slowest,
            f"(quasi-)minuscule in {', '.join(types)}",
            *symbols.small_weights(*types),
        )
        for types in (("A8", "B8", "C8", "D8"), ("G2", "F4", "E6", "E7"), ("E8",))
    ),
    *(
        (
            symbols.slowest,
            f"fundamental in {', '.join(types)}",
            *symbols.fundamental_weights(*types),
        )
        for types in (("A3", "B3", "C3", "G2"), ("A5^2", "D4^2", "D4^3", "A6^2"), ("CC3",))
    ),
    (symbols.printed, "B2", (1, 1)),
    (symbols.printed, "G2", (1, 1)),
)
section(
    "formulas",
    "Single coefficients, identities and long formulas",
    operator.call,
    None,
    (symbols.near_top, "E8", (0, 1, 1, 1, 0, 0, 0, 0)),
    (symbols.near_top, "F4", (1, 1, 1, 0)),
    (symbols.near_top, "G2", (2, 1)),
    (symbols.near_top, "CC3", (1, 1, 1)),
    (symbols.commuting, "G2"),
    (symbols.commuting, "A5"),
    (symbols.long_formula, "A2", "PP", (10, 0), "ab"),
    (symbols.long_formula, "E8", "PP", omega(8, 7), [0] * 7 + ["k"]),
    (symbols.long_formula, "A1", "XE", (30,), "k"),
    (symbols.norm_at_rho, "E8"),
    (symbols.sum_of_coefficients, "C2", (3, 2), (2, 3)),
)
section(
    "ranks",
    "Products in all ranks",
    symbols.all_ranks,
    None,
    *((name, lam, 6) for name in "BCD" for lam in ((2, 1), (3, 1))),
    ("GL", ((2,), (1,)), 6),
    ("GL", ((2,), (2,)), 6),
    ("CC", (1, 1), 4),
    ("CC", (2, 1), 4),
)
section(
    "lie",
    "Tensor products, beside LiE",
    groups.beside_lie,
    "LiE",
    ("B5", (2, 2, 2, 2, 2), (3, 2, 2, 2, 3)),
    ("C5", (2, 2, 1, 2, 2), (3, 2, 2, 2, 3)),
    ("F4", (3, 2, 2, 3), (3, 3, 3, 3)),
    ("E6", (1,) * 6, (2, 1, 1, 1, 1, 2)),
    ("E7", (1, 1, 0, 1, 0, 0, 1), (1, 0, 1, 1, 1, 0, 1)),
    ("E8", E8, E8),
)
section(
    "demazure",
    "Demazure characters",
    nonsymmetric.demazure,
    "Sage",
    ("F4", (-1,) * 4),
    ("B4", (-2, -1, -1, -2)),
)
section(
    "nonsymmetric",
    "Nonsymmetric polynomials",
    operator.call,
    None,
    (nonsymmetric.expansion, "F4", "q = t = 0", (-2,) * 4),
    (nonsymmetric.expansion, "E6", "q = t = 0", (-1,) * 6),
    (nonsymmetric.expansion, "F4", "mod p", (-1,) * 4),
    (nonsymmetric.product_of_two, "GL8", "q = t = 0", (0, 1, 2, 3) * 2, (0, 0, 1, 0, 2, 0, 1, 1)),
    (nonsymmetric.product_of_two, "E8", "mod p", *[omega(8, 8, -1)] * 2),
    (nonsymmetric.product_of_two, "E8", "", *[omega(8, 8, -1)] * 2),
    (nonsymmetric.product_of_two, "C3", "", *[(-1,) * 3] * 2),
    (nonsymmetric.open_process, 7),
    (nonsymmetric.ring_process, 6),
)
section(
    "branching",
    "Branching of P",
    subgroups.branching,
    None,
    ("E8", "", omega(8, 1), range(1, 8), "E7"),
    ("E7", "", (1, 0, 0, 0, 0, 0, 1), range(1, 7), "E6"),
    ("F4", "mod p", F4, (1, 2, 3), "B3"),
)
section(
    "levi",
    "Branching of characters",
    subgroups.characters,
    "Sage",
    ("F4", F4, (1, 2, 3), "B3"),
    ("E7", omega(7, 4), range(1, 7), "E6"),
    ("E8", omega(8, 7), range(1, 8), "E7"),
    ("B5", (1, 0, 1, 0, 1), range(2, 6), "B4"),
)
section(
    "subgroups",
    "Restriction of P to other subgroups",
    subgroups.subgroup,
    None,
    ("E8", omega(8, 1), "D8", "extended"),
    ("E6", omega(6, 4), "F4", "symmetric"),
    ("F4", omega(4, 2), "B4", "extended"),
)
section(
    "subgroups-sage",
    "Restriction of characters",
    subgroups.subgroup_characters,
    "Sage",
    ("E8", omega(8, 7), "D8", "extended"),
    ("E7", omega(7, 3), "A7", "extended"),
    ("E6", (1, 1, 0, 0, 1, 1), "F4", "symmetric"),
    ("F4", (1, 1, 0, 1), "B4", "extended"),
)
section(
    "subgroups-lie",
    "Restriction of characters, beside LiE",
    subgroups.subgroup_beside_lie,
    "LiE",
    ("E8", (1, 0, 0, 0, 0, 1, 0, 0), "D8"),
    ("E7", (1, 0, 0, 1, 0, 0, 1), "A7"),
    ("E6", (1,) * 6, "F4"),
    ("F4", (2,) * 4, "B4"),
)
section(
    "shadows",
    "Shadows with all their point counts",
    subgroups.shadow,
    None,
    ("A3", [], "the paper's orientation"),
    ("B3", [1, 2, 3], "another chamber"),
    ("A3", None, "the fundamental alcove"),
)
section("hunt", "Furthest out of proportion", hunt, None)
section(
    "choice",
    "The chosen method beside the best",
    choices.choice,
    None,
    ("G2", "", (2, 2), (2, 2)),
    ("B3", "", (1, 1, 1), (1, 1, 1)),
    ("A5", "", (1,) * 5, (1,) * 5),
    ("D5", "", omega(5, 2, 2), omega(5, 3)),
    ("F4", "", omega(4, 2), omega(4, 2)),
    ("E6", "", omega(6, 4), omega(6, 4)),
    ("E7", "", omega(7, 3), omega(7, 3)),
    ("E8", "", omega(8, 7), omega(8, 7)),
    ("F4", "q = 2, t = 3", omega(4, 2), omega(4, 2)),
    ("E7", "q = 2, t = 3", omega(7, 3), omega(7, 3)),
    ("G2", "mod p", (4, 4), (4, 4)),
    ("D5", "mod p", (1,) * 5, omega(5, 3)),
    ("E7", "mod p", omega(7, 3), omega(7, 3)),
    ("B4", "q = 0", F4, F4),
    ("B3", "jack = 2", (2, 2, 2), (2, 2, 2)),
    ("A3", "", (6, 0, 0), (3, 2, 4)),
    ("G2", "", (3, 3)),
    ("B4", "", F4),
    ("A3", "", (3, 3, 3)),
    ("E6", "", omega(6, 4)),
    ("C3", "q = 2, t = 3", (2, 2, 2)),
    ("A2", "mod p", (12, 12)),
    ("D4", "q = 0", F4),
)
section("koornwinder", "Six symbolic parameters", cases.koornwinder, None)
section("symfn", "Type A, beside the Rust library symfn", cases.beside_symfn, "symfn")
section("sf", "Type A, beside symmetric functions", cases.beside_symmetric_functions, "Sage")
section(
    "operators",
    "Operators on polynomials in monomials",
    families.operators,
    "Sage",
    *(
        (name, mu, coefficients, which)
        for name, mu in (("C3", (-1, -1, -1)), ("D4", (-1, 0, -1, -1)))
        for coefficients in ("E", "integers")
        for which in ("T", "Y")
    ),
)
section(
    "interpolation",
    "An interpolation polynomial in monomials",
    families.interpolation,
    "Sage",
    (5, 4, 3, 2, 0),
)
section(
    "binomial",
    "One binomial coefficient",
    families.binomial,
    None,
    ("P_star", (4, 3, 2, 2, 1, 0), (3, 2, 1, 0, 0, 0)),
    ("P_star", (7, 3, 2, 0, 0, 0), (4, 2, 1, 0, 0, 0)),
    ("E_star", (0, 2, 1, 4, 2, 3), (0, 0, 1, 0, 2, 3)),
    ("E_star", (5, 4, 3, 0, 0, 0), (0, 0, 0, 1, 2, 3)),
)
section(
    "star",
    "Products of interpolation polynomials",
    families.star_product,
    None,
    ("P_star", (8, 5, 3, 1, 0), (3, 2, 1, 0, 0)),
    ("E_star", (1, 6, 0, 4, 2), (0, 0, 1, 0, 0)),
    ("E_star", (1, 3, 0, 2), (0, 3, 1, 1)),
)
section("daha", "Normal forms in the algebra", cases.hecke_product, None, ("A2",), ("C2",), ("G2",))
section(
    "single",
    "One coefficient",
    cases.one_coefficient,
    "product",
    ("G2", (3, 3), (5, 5)),
    ("G2", (3, 3), (3, 3)),
    ("G2", (3, 3), (0, 0)),
    ("F4", omega(4, 2), omega(4, 2)),
)
section(
    "numerical",
    "Numerical parameters",
    cases.numerical,
    "symbolic",
    ("G2", (2, 2), QQ),
    ("G2", (2, 2), GF(32003)),
    ("D4", (1,) * 4, QQ),
)
section("table", "A table on two cores", cases.two_cores, "one core")


def rounded(ratio):
    return f"{ratio:.0f}" if ratio > 20 else f"{ratio:.2f}"


def show(title, other, rows, unit):
    columns = {
        "case": lambda row: f"``{row['case']}``",
        "ours (s)": lambda row: f"{row['ours']:.3g}",
    }
    if other:
        columns[f"{other} (s)"] = lambda row: f"{row['theirs']:.3g}"
        columns["ratio"] = lambda row: rounded(row["theirs"] / row["ours"])
        if "alone" in rows[0]:
            columns["without fractions (s)"] = lambda row: f"{row['alone']:.3g}"
        if "factored" in rows[0]:
            columns["with ``factored=True`` (s)"] = lambda row: f"{row['factored']:.3g}"
    elif unit and "MB" in rows[0]:
        columns["ours / U"] = lambda row: f"{row['ours'] / unit:.2g}"
        if "alone" in rows[0]:
            columns["alone / U"] = lambda row: f"{row['alone'] / unit:.2g}"
    elif "alone" in rows[0]:
        columns["alone (s)"] = lambda row: f"{row['alone']:.3g}"
    if "floor" in rows[0] and not other:
        columns["terms"] = operator.itemgetter("terms")
        columns["floor (s)"] = lambda row: f"{row['floor']:.2g}"
    for name in PLAIN + ("MB", "MB alone") * (not other):
        if name in rows[0]:
            columns[name] = operator.itemgetter(name)
    if other in ("Sage", "symfn", "LiE") and len(rows) > 1:
        mean = geometric_mean(row["theirs"] / row["ours"] for row in rows)
        title += f": {rounded(mean)} times {other}"
    print(f".. csv-table:: {title}\n   :delim: ;\n   :header-rows: 1\n\n   {'; '.join(columns)}")
    for row in rows:
        print("   " + "; ".join(str(cell(row)) for cell in columns.values()))
    print(flush=True)


def prepare():
    """Let Sage finish its lazy imports, and say what is measured."""
    M = MacdonaldPolynomials("C2")
    M.X()(M.P()[1, 0] * M.E()[0, -1])
    family = NonSymmetricMacdonaldPolynomials(["C", 2, 1])
    family[-family.L0().rho()]
    machine = f"{cores()} {platform.machine()} core{'s' * (cores() > 1)}"
    kind = "compiled" if COMPILED else "plain"
    print(f"Sage {version}, Python {platform.python_version()}, {machine}, {kind} arithmetic.\n")


def main(names):
    if unknown := set(names) - {"all", *SECTIONS}:
        sys.exit(f"no section {min(unknown)}; there are all, {', '.join(SECTIONS)}")
    prepare()
    unit = None
    for name in SECTIONS if "all" in names else names or MAIN:
        title, function, other, arguments = SECTIONS[name]
        if other == "LiE" and not shutil.which("lie"):
            sys.exit("this section needs the program LiE, which Debian has as the package lie")
        rows = [isolated(function, *case) for case in arguments]
        rows = rows[0] if isinstance(rows[0], list) else rows
        if UNIT in arguments:
            unit = rows[arguments.index(UNIT)]["theirs"]
        elif unit is None and not other and "MB" in rows[0]:
            unit = isolated(cases.beside_sage, *UNIT)["theirs"]
        print(f".. begin {name}.\n")  # the manual includes single tables by these marks
        show(title, other, rows, unit)
        print(".. end\n")


if __name__ == "__main__":
    main(sys.argv[1:])
