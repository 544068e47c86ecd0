"""Tables of products: executors, resuming, refusing, and the lists that users write."""

import json
import os
import signal
import subprocess
import sys
import time
from concurrent.futures import ThreadPoolExecutor
from itertools import product

import pytest
from distributed import Client, LocalCluster
from helpers import general, q
from sage_prompt import GF, QQ, ZZ, CyclotomicField, Infinity, NumberField

from sage_alcove import KoornwinderPolynomials, MacdonaldPolynomials, ProductTable
from sage_alcove.tables import runner
from sage_alcove.tables.pairs import read_pairs

M = MacdonaldPolynomials("A2")
P = M.P()
PAIRS = list(product([(1, 0), (1, 1), (0, 2)], repeat=2))
EXPECTED = {(mu, lam): P[mu] * P[lam] for mu, lam in PAIRS}


class Counting(ThreadPoolExecutor):
    def __init__(self):
        super().__init__(1)
        self.pairs = []

    def submit(self, function, *arguments):
        self.pairs.append(arguments[-1])
        return super().submit(function, *arguments)


def test_local_processes(tmp_path):
    path = tmp_path / "table.jsonl"
    assert (
        dict(M.product_table(PAIRS + PAIRS[:2], path=path))
        == EXPECTED
        == dict(ProductTable.read(path))
    )
    header, *rows = map(json.loads, path.read_text().splitlines())
    assert (header["version"], header["type"][:2], len(rows)) == (1, ["A", 2], len(PAIRS))
    assert dict(M.product_table(PAIRS)) == EXPECTED
    assert (
        M.product_table([((-1, 1), (1, 0))], bases="EP")[(-1, 1), (1, 0)] == M.E()[-1, 1] * P[1, 0]
    )


def test_a_dask_cluster(tmp_path):
    options = {
        "n_workers": 2,
        "threads_per_worker": 1,
        "host": "127.0.0.1",
        "dashboard_address": None,
    }
    with (
        LocalCluster(**options, local_directory=str(tmp_path)) as cluster,
        Client(cluster) as client,
    ):
        assert (
            dict(M.product_table(PAIRS, tmp_path / "table.jsonl", client.get_executor()))
            == EXPECTED
        )
        with pytest.warns(UserWarning, match="1 products failed"):
            table = M.product_table([*PAIRS[:2], ((99, 99), (99, 99))], executor=client)
        assert len(table) == 2 and "too large" in table.failures[(99, 99), (99, 99)]


x, y = ZZ["x,y"].gens()


@pytest.mark.parametrize(
    "ring",
    [
        general("B2"),
        KoornwinderPolynomials(2, t=2),
        MacdonaldPolynomials("A1", lattice="GL", q=Infinity),
        MacdonaldPolynomials(["D", 4, 3], q=q, v=QQ(2) / 3),
        MacdonaldPolynomials("A2", q=GF(101)(2)),
        MacdonaldPolynomials("A2", q=GF(49, "a").gen(), t=3),
        MacdonaldPolynomials("A2", q=CyclotomicField(7).gen(), t=2),
        MacdonaldPolynomials("A2", q=NumberField(QQ["x"]([-2, 0, 1]), "r").gen(), t=2),
        MacdonaldPolynomials("A2", q=x, t=2 * y),
        MacdonaldPolynomials("A2", q=QQ(10) ** 3000 / 7, t=2),
        MacdonaldPolynomials("A2", jack=QQ["k"].gen()),
    ],
    ids=lambda ring: str(ring)[24:80],
)
def test_every_kind_of_field_is_read_back(tmp_path, ring):
    with Counting() as executor:
        ring.product_table([((1, 0), (1, 1))], tmp_path / "table", executor)
    table = ProductTable.read(tmp_path / "table")
    assert table.ring is ring and table[(1, 0), (1, 1)] == ring.P()[1, 0] * ring.P()[1, 1]


def test_resuming_after_a_cut_anywhere(tmp_path):
    path, pairs = tmp_path / "table.jsonl", PAIRS[:2]
    with Counting() as executor:
        M.product_table(pairs, path, executor)
        whole = path.read_bytes()
        ends = [k for k, byte in enumerate(whole) if byte == ord("\n")]
        for cut in sorted(
            {*range(0, len(whole), 41), *(k + d for k in ends for d in range(-1, 8))}
        ):
            path.write_bytes(whole[:cut])
            executor.pairs.clear()
            assert dict(M.product_table(pairs, path, executor)) == {
                pair: EXPECTED[pair] for pair in pairs
            }
            assert len(executor.pairs) == sum(end > cut for end in ends[1:])
            assert sorted(path.read_bytes().splitlines()) == sorted(whole.splitlines())


def test_a_killed_run_resumes(tmp_path):
    pairs = list(product(product(range(4), repeat=2), repeat=2))
    listing, path = tmp_path / "pairs.txt", tmp_path / "table.jsonl"
    listing.write_text("\n".join(f"{mu} {lam}" for mu, lam in pairs))
    run = subprocess.Popen(
        [sys.executable, "-m", "sage_alcove", "table", "A2", listing, path, "--jobs", "1"]
    )
    try:
        while run.poll() is None and (not path.exists() or path.read_bytes().count(b"\n") < 20):
            time.sleep(0.01)
        run.send_signal(signal.SIGSTOP)
        with pytest.raises(ValueError, match="another run"):
            M.product_table(pairs, path)
    finally:
        run.kill()
        run.wait()
    done = set(ProductTable.read(path))
    with Counting() as executor:
        table = M.product_table(listing, path, executor)
    assert (
        done and executor.pairs and sorted([*done, *executor.pairs]) == sorted(pairs) == list(table)
    )
    assert path.read_bytes().count(b"\n") == len(pairs) + 1


def test_a_failed_product_stops_nothing(tmp_path):
    ring = MacdonaldPolynomials("A2", q=q, t=1 / q)
    with pytest.warns(UserWarning, match="1 products failed"):
        table = ring.product_table([((1, 0), (1, 0)), ((0, 0), (1, 0))], tmp_path / "table")
    assert list(table) == [((0, 0), (1, 0))] and "1 - q*t" in table.failures[(1, 0), (1, 0)]


def test_a_dying_worker_costs_one_product(monkeypatch):
    line = runner.product_line

    def die(pair, f):
        return os.kill(os.getpid(), signal.SIGKILL) if pair == PAIRS[1] else line(pair, f)

    monkeypatch.setattr(runner, "product_line", die)
    with pytest.warns(UserWarning):
        table = M.product_table(PAIRS)
    assert list(table.failures) == [PAIRS[1]] and len(table) == len(PAIRS) - 1


@pytest.mark.parametrize(
    "change, text",
    [
        (lambda s: s.replace('"version":1', '"version":2'), "version 2"),
        (lambda s: s.replace('["A",2', '["B",2'), '"type"'),
        (lambda s: s.replace('"PP"', '"EP"'), '"bases"'),
        (lambda s: s.replace('["q","t"]', '["t","q"]'), '"field"'),
        (lambda s: s.replace('{"mu"', '{"nu"', 1), "line 2"),
        (lambda s: s + "my notes", "line 4"),
        (lambda s: "1,0 0,1", "not a table"),
        (lambda s: "[1]\n", "not a table"),
    ],
)
def test_other_files_are_refused_untouched(tmp_path, change, text):
    path = tmp_path / "table.jsonl"
    M.product_table(PAIRS[:2], path, 1)
    path.write_text(before := change(path.read_text()))
    with pytest.raises(ValueError, match=text):
        M.product_table(PAIRS, path)
    assert path.read_text() == before


def test_a_table_is_never_evaluated(tmp_path):
    path, mark = tmp_path / "table.jsonl", tmp_path / "mark"
    M.product_table(PAIRS[:1], path, 1)
    header, row = path.read_text().splitlines()
    path.write_text(
        header + "\n" + row.replace('"1"', json.dumps(f"open({str(mark)!r}, 'w')"), 1) + "\n"
    )
    with pytest.raises(ValueError, match="damaged"):
        ProductTable.read(path)[PAIRS[0]]
    assert not mark.exists()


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
    ],
)
def test_bad_lists_are_refused_with_the_line(tmp_path, line, text):
    (tmp_path / "pairs").write_text(f"1,0,0,1\n\n{line}\n")
    with pytest.raises(ValueError, match=f"line 3: .*{text}"):
        M.product_table(tmp_path / "pairs", tmp_path / "table")
    assert not (tmp_path / "table").exists()


@pytest.mark.parametrize(
    "first", ["#REF!,0,0,1", "###,###,###,###", "mu1,lam1,mu2,lam2", "lambda;mu"]
)
def test_a_first_line_that_would_mislead_is_refused(tmp_path, first):
    (tmp_path / "pairs").write_text(f"{first}\n1,0,0,1\n")
    with pytest.raises(ValueError, match="line 1"):
        read_pairs(tmp_path / "pairs", M.lattice, "PP")
