"""The lists of pairs that users type, or save from a spreadsheet."""

import pytest

from sage_alcove import MacdonaldPolynomials
from sage_alcove.tables.pairs import read_pairs

M = MacdonaldPolynomials("A2")


@pytest.mark.parametrize(
    "encoding", ["utf-8", "utf-8-sig", "utf-16", "utf-16-be", "utf-32", "cp1252"]
)
@pytest.mark.parametrize(
    "text",
    [
        "1,-2 0,1\n3,0 1,1",
        "1,-2,0,1\r\n,,,\r\n\r\n3,0,1,1\r\n",
        "mu1;mu2;lambda1;lambda2\r1;-2;0;1;\r3.0;0;1;1;\r",
        '"µ","lambda"\n"1,\N{EN DASH}2","0,1"\n"(3, 0)","(1, 1)"\n',
        "# ranks\n1\t-2\t0\t1  # first\n\n E[3,0]*P[1,1]\N{NO-BREAK SPACE}\n",
        'lam1,mu1,note,lam2,mu2\n0,1,"a, b",1,-2\n1,3,,1,0\n',
        ",mu_1,mu_2,Lambda_1,Lambda_2,n\n0,1,-2,0,1,7\n1,3,0,1,1\n",
        "lambda;mu\n0,1;1,-2\nP[1,1];E[3,0]\n",
        'n,mu,lambda\n1,(1,-2),(0,1)\n2,"3,0","1,1"\n',
        "# lam0 lam1 mu0 mu1\n0.0e+00 1E+00 1.000000000000000000e+00 -2e0\n1 1 3 0\n",
        "mu1 mu2 lam1 lam2\n1,-2 0,1\n(3,0),(1,1)\n",
        "Products of mu and lambda\n```text\n1,-2 0,1\n3,0 1,1\n```\n",
        "| n | lambda | mu |\n|---|:--|--:|\n| 1 | 0,1 | 1,-2 |\n|  | (1,1) | (3,0) |\n",
        "mu,lam\n1,-2,0,1\nlam,mu\n1,1,3,0\n",
    ],
)
def test_lists_of_pairs(tmp_path, text, encoding):
    (tmp_path / "pairs").write_bytes(text.encode(encoding))
    assert read_pairs(tmp_path / "pairs", M.lattice, "EP") == [((1, -2), (0, 1)), ((3, 0), (1, 1))]


@pytest.mark.parametrize(
    "line, text",
    [
        ("1,0,1", "3 numbers"),
        ("1,0,1,o", "'o'"),
        ("1.5,0,1,1", "'1.5'"),
        ("1.000,0,1,1", "'1.000'"),
        ("(1,0,1),(1)", "two groups"),
        ("1,,0,1,1", "two groups"),
        ("1,0,1,-1", "not dominant"),
        ("total", "'total'"),
        ("E[1,0]*P[0,1]", r"E\[1,0\] stands where the bases PP have P"),
        ("P[1,0]*E[0,1]", r"E\[0,1\] stands"),
        ("m[1,0]*m[0,1]", "'m'"),
        ("1.5E+00,0,1,1", "not an integer"),
        ("1.23E+15,0,1,1", "rounded"),
    ],
)
def test_bad_lists_are_refused_with_the_line(tmp_path, line, text):
    (tmp_path / "pairs").write_text(f"1,0,0,1\n\n{line}\n")
    with pytest.raises(ValueError, match=f"line 3: .*{text}"):
        M.product_table(tmp_path / "pairs", tmp_path / "table")
    assert not (tmp_path / "table").exists()


@pytest.mark.parametrize(
    "first", ["#REF!,0,0,1", "###,###,###,###", "mu1,mu2,lam1", "mu1,mu1,lam1,lam2"]
)
def test_a_first_line_that_would_mislead_is_refused(tmp_path, first):
    (tmp_path / "pairs").write_text(f"{first}\n1,0,0,1\n")
    with pytest.raises(ValueError, match="line 1"):
        read_pairs(tmp_path / "pairs", M.lattice, "PP")


@pytest.mark.parametrize(
    "text, error",
    [
        ("mu1,mu2,lam1,lam2,n\n,1,0,1,2", "column 1 is empty"),
        ("mu1,mu2,lam1,lam2\n,1,0,1,2", "5 cells"),
        ("n;mu;lambda\n1,0;0,1", "column 3 is empty"),
        ("n\tmu1\tmu2\tlam1\tlam2\n1\t1\t\t1\t2", "column 3 is empty"),
        ("n mu1 mu2 lam1 lam2\n1 0 0 1", "4 cells"),
        ("mu1;mu2;lam1;lam2\n1,0;0;0;1", "2 numbers"),
    ],
)
def test_rows_that_do_not_fit_their_heading(tmp_path, text, error):
    (tmp_path / "pairs").write_text(text)
    with pytest.raises(ValueError, match=f"line 2: .*{error}"):
        read_pairs(tmp_path / "pairs", M.lattice, "PP")


@pytest.mark.parametrize(
    "note", ['"two\nlines"', '"a\r\n9,9,9,9,b"', '"see # 3"', '"a ""b""\n"', "(a", '5" wide']
)
@pytest.mark.parametrize("row", ["{0},{1}", "{1},{0}"])
def test_a_note_may_hold_anything(tmp_path, note, row):
    rows = [("note", "mu1,mu2,lam1,lam2"), (note, "1,0,0,1"), ("", "3,0,1,1")]
    text = "".join(row.format(*cells) + "\n" for cells in rows)
    (path := tmp_path / "pairs.csv").write_text(text, newline="")
    assert read_pairs(path, M.lattice, "PP") == [((1, 0), (0, 1)), ((3, 0), (1, 1))]
    path.write_text(text + row.format("", "1,x,0,0"), newline="")
    with pytest.raises(ValueError, match=f"line {len(text.splitlines()) + 1}: 'x'"):
        read_pairs(path, M.lattice, "PP")
