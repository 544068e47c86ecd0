"""python -m sage_alcove, and the progress bar."""

import json
import os
import pty
import subprocess
import sys
import termios

import pytest
from helpers import general, python
from sage_prompt import latex

from sage_alcove import MacdonaldPolynomials, ProductTable
from sage_alcove.cli.commands import main
from sage_alcove.tables.records import decode_ring, decode_terms

G2 = MacdonaldPolynomials("G2")


def test_as_a_program():
    result = python("-m", "sage_alcove", "expand", "G2", "P[1,1]*P[1,1]")
    assert (result.returncode, result.stdout, result.stderr) == (0, f"{G2.P()[1, 1] ** 2}\n", "")
    result = python("-m", "sage_alcove", "verify", "B2", "--max-length", "1")
    assert result.returncode == 0 and "no mismatch" in result.stdout


@pytest.mark.parametrize(
    "arguments, expected",
    [
        (["G2", "P[1,0]^2", "--basis", "m"], lambda: G2.m()(G2.P()[1, 0] ** 2)),
        (
            ["G2", "X(E[-1,0]) - q/2", "--factored"],
            lambda: (G2.X()(G2.E()[-1, 0]) - G2.q() / 2).factored(),
        ),
        (
            ["G2", "P[(1,0)]**2", "--factored", "--latex"],
            lambda: latex((G2.P()[1, 0] ** 2).factored()),
        ),
        (["B2", "X(E[1,0])", "--ts", "ts"], lambda: general("B2").X()(general("B2").E()[1, 0])),
        (["A1", "P[1]^2", "--q", "t"], lambda: "P[2] + P[0]"),
        (
            ["A1", "P[1,0]^2", "--q", "0", "--t=-1/2", "--lattice", "GL"],
            lambda: "P[2,0] + 1/2*P[1,1]",
        ),
        (["A1", "m(P[2])", "--jack", "k"], lambda: "m[2] + 2*k/(k + 1)*m[0]"),
        (["CC1", "m(P[1])", "--a", "0", "--b", "0", "--c", "0"], lambda: "m[1] - d*m[0]"),
    ],
)
def test_expand(capsys, arguments, expected):
    assert main(["expand", *arguments]) == 0
    assert capsys.readouterr().out == f"{expected()}\n"


def test_json(capsys):
    assert main(["expand", "G2", "E[1,-1]*P[1,0]", "--json"]) == 0
    data = json.loads(capsys.readouterr().out)
    assert (
        decode_terms(getattr(decode_ring(data), data["basis"])(), data["terms"])
        == G2.E()[1, -1] * G2.P()[1, 0]
    )


@pytest.mark.parametrize(
    "arguments, text",
    [
        (["G2", "P[1,-1]"], "not dominant"),
        (["G2", "P[1,1"], "cannot read"),
        (["G2", "__import__('os').getcwd()"], "cannot read"),
        (["G2", "P[1,1].parent"], "cannot read"),
        (["G2", "0.5*P[1,1]"], "cannot read"),
        (["G2", "9^9^9"], "exponent"),
        (["G2", "P[1,1]/0"], "zero"),
        (["Z9", "P[1]"], "Cartan type"),
        (["G2", "P[1,1]", "--q", "exit()"], "cannot read"),
        (["G2", "P[1,1]^2", "--limit", "10"], "too large"),
    ],
)
def test_bad_input_exits_with_a_message(capsys, arguments, text):
    assert main(["expand", *arguments]) == 2
    assert text in capsys.readouterr().err


def test_table(tmp_path, capsys):
    pairs, output = tmp_path / "pairs.csv", tmp_path / "table.jsonl"
    pairs.write_text("1,0,1,0\n90,90,90,90\n")
    assert main(["table", "G2", str(pairs), str(output)]) == 1
    assert "P[90,90]*P[90,90] failed" in capsys.readouterr().err
    assert ProductTable.read(output)[(1, 0), (1, 0)] == G2.P()[1, 0] ** 2
    assert main(["table", "G2", str(tmp_path / "missing"), str(output)]) == 2


SLOW = """
from sage_alcove import MacdonaldPolynomials
from sage_alcove.arithmetic import progress
progress.DELAY = 0
MacdonaldPolynomials("G2").P()[1, 1] ** 2
"""


def test_a_bar_shows_on_a_terminal_and_not_in_a_pipe():
    result = python("-c", SLOW)
    assert (result.returncode, result.stdout, result.stderr) == (0, "", "")
    ours, theirs = pty.openpty()
    termios.tcsetwinsize(theirs, (24, 80))
    subprocess.run(
        [sys.executable, "-c", SLOW], stdout=theirs, stderr=theirs, check=True, timeout=200
    )
    os.write(theirs, b"end")
    assert b"steps:" in os.read(ours, 10**5)
    os.close(ours)
    os.close(theirs)
