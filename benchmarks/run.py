"""
Run the benchmark, and print its tables in reStructuredText.

``python benchmarks/run.py`` runs every section, and section names select some. The whole output
is doc/benchmark_results.txt.
"""

import os
import platform
import sys
from statistics import geometric_mean

import cases
from measure import isolated
from sage.rings.finite_rings.finite_field_constructor import GF
from sage.rings.rational_field import QQ
from sage.version import version

from sage_alcove import MacdonaldPolynomials


def omega(rank, j, multiple=1):
    return tuple(multiple * (i == j) for i in range(1, rank + 1))


def square(cartan_type, mu):
    return cartan_type, "PP", mu, mu


UNIT = square("G2", (1, 1))
SECTIONS = {}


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
)
section(
    "e",
    "E in monomials",
    cases.beside_sage,
    "Sage",
    ("A2", "E", (-4, -3)),
    ("G2", "E", (-2, -1)),
    ("C3", "E", (-1, -1, -1)),
    ("D4", "E", (-1, 0, -1, -1)),
    ("F4", "E", omega(4, 1, -1)),
    ("E6", "E", omega(6, 2, -1)),
)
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
    "weight",
    "Growth with the weight",
    cases.large,
    None,
    *(square("A2", (k, k)) for k in (2, 4, 6, 8, 12)),
)
section(
    "rank",
    "Growth with the rank",
    cases.large,
    None,
    *(square(f"A{n}", (1,) * n) for n in range(2, 7)),
)
section("koornwinder", "Six symbolic parameters", cases.koornwinder, None)
section("symfn", "Type A, beside the Rust library symfn", cases.beside_symfn, "symfn")
section("sf", "Type A, beside symmetric functions", cases.beside_symmetric_functions, "Sage")
section(
    "y",
    "Y for the first simple coroot",
    cases.cherednik,
    "Sage",
    ("C3", (-1, -1, -1), (1, 0, 0)),
    ("G2", (-2, -1), (1, 0)),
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
    elif unit:
        columns["ours / U"] = lambda row: f"{row['ours'] / unit:.2g}"
    if "partner" in rows[0]:
        columns["untwisted ratio"] = lambda row: row["partner"]
    if "floor" in rows[0]:
        columns["terms"] = lambda row: row["terms"]
        columns["floor (s)"] = lambda row: f"{row['floor']:.2g}"
        columns["ours / floor"] = lambda row: f"{row['ours'] / row['floor']:.1f}"
        columns["MB"] = lambda row: row["MB"]
    if other == "Sage" and len(rows) > 1:
        mean = geometric_mean(row["theirs"] / row["ours"] for row in rows)
        title += f": {mean:.0f} times Sage"
    print(f".. csv-table:: {title}\n   :delim: ;\n   :header-rows: 1\n\n   {'; '.join(columns)}")
    for row in rows:
        print("   " + "; ".join(str(cell(row)) for cell in columns.values()))
    print(flush=True)


def main(names):
    if unknown := set(names) - set(SECTIONS):
        sys.exit(f"no section {min(unknown)}; there are {', '.join(SECTIONS)}")
    M = MacdonaldPolynomials("C2")  # set-up: let Sage finish its lazy imports
    M.X()(M.P()[1, 0] * M.E()[0, -1])
    cores = f"{os.cpu_count()} {platform.machine()} cores"
    print(f"Sage {version}, Python {platform.python_version()}, {cores}.\n")
    unit = None
    for name in names or SECTIONS:
        title, function, other, arguments = SECTIONS[name]
        rows = [isolated(function, *case) for case in arguments]
        if UNIT in arguments:
            unit = rows[arguments.index(UNIT)]["theirs"]
        show(title, other, rows, unit)


if __name__ == "__main__":
    main(sys.argv[1:])
