"""
One small object of each kind that can be saved.

``data/version-1`` holds them as format version 1 wrote them. Those files must never be rewritten:
running this script only adds the ones that are missing. Run it with the oldest supported Sage.
"""

from pathlib import Path

from sage_prompt import GF, QQ, CartanType, Infinity, save

from sage_alcove import (
    Alcoves,
    AlcoveWalks,
    DoubleAffineHeckeAlgebra,
    KoornwinderPolynomials,
    MacdonaldPolynomials,
    verify,
)

FOLDER = Path(__file__).parent / "data" / "version-1"


def objects():
    q, vs, vl = QQ["q,vs,vl"].gens()
    M, H = MacdonaldPolynomials("A2"), DoubleAffineHeckeAlgebra("A1")
    unequal = MacdonaldPolynomials("B2", q=q, v={"short": vs, "long": vl}, lattice="root")
    terms = M.walks().EP((1, -1), (0, 1)).restrict((1, 0))
    return {
        "ring": M,
        "invariants": M.invariants(),
        "basis": M.J(),
        "keys": M.P().basis().keys(),
        "product": M.P()[1, 0] * M.P()[1, 1],
        "unequal": unequal.tau()(unequal.X()[-1, 0]),
        "gl": MacdonaldPolynomials("A1", q=GF(7)(2), t=3, lattice="GL").E()[0, 1] ** 2,
        "limit": MacdonaldPolynomials("G2", q=Infinity).P()[1, 0] ** 2,
        "jack": MacdonaldPolynomials("A1", jack=2).Q()[1] ** 2,
        "twisted": MacdonaldPolynomials(["E", 6, 2]).E()[1, 0, 0, -1],
        "dual-bc": MacdonaldPolynomials(CartanType(["A", 4, 2]).dual()).m()[0, 2],
        "koornwinder": KoornwinderPolynomials(1).E()[1] ** 2,
        "alcove": Alcoves("A2", "GL").m((0, 2, -1)),
        "coroot": Alcoves("G2").simple_coroot(0),
        "walk": AlcoveWalks("A2", [1, 0], [0], sheet=1, coloured=True)("gc"),
        "formulas": M.walks(),
        "expansion": terms,
        "term": terms[0],
        "group-element": H.group().element(QQ(1) / 2, 1, [1], -2),
        "hecke-element": H.T(0) * H.X(1),
        "localized-element": H.localization().tau(0).x_form(),
        "hecke-expansion": H.localization().walks().in_monomials([1], [0]),
        "table": MacdonaldPolynomials("A1", q=0).product_table([(1, 2)], executor=1),
        "factored": (M.P()[1, 0] ** 2).factored(),
        "report": verify("A1", 0),
    }


if __name__ == "__main__":
    FOLDER.mkdir(parents=True, exist_ok=True)
    for name, value in objects().items():
        if not (FOLDER / f"{name}.sobj").exists():
            save(value, str(FOLDER / name))
    MacdonaldPolynomials("B2").product_table([((1, 0), (0, 1))], FOLDER / "table.jsonl")
