"""Tables of products: executors, resuming, and runs that are disturbed."""

import errno
import fcntl
import json
import multiprocessing
import os
import re
import signal
import subprocess
import sys
import threading
import time
from concurrent.futures import ProcessPoolExecutor, ThreadPoolExecutor
from itertools import accumulate, product

import psutil
import pytest
from distributed import Client, LocalCluster
from helpers import general, python, q
from sage_prompt import (
    AA,
    GF,
    QQ,
    RR,
    ZZ,
    CyclotomicField,
    Infinity,
    NumberField,
    PolynomialRing,
    QuadraticField,
    TermOrder,
    Zmod,
    dumps,
    loads,
)

from sage_alcove import KoornwinderPolynomials, MacdonaldPolynomials, ProductTable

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


x, y = ZZ["x,y"].gens()
CUBIC = QQ["y"]([-2, 0, 0, 1])
BLOCKS = TermOrder("wdeglex", (2, 3)) + TermOrder("lex", 1)
RINGS = [
    general("B2"),
    KoornwinderPolynomials(2, t=2),
    MacdonaldPolynomials("A1", lattice="GL", q=Infinity),
    MacdonaldPolynomials(["D", 4, 3], q=q, v=QQ(2) / 3),
    MacdonaldPolynomials("A2", jack=QQ["k"].gen()),
    *(
        MacdonaldPolynomials("A2", *values)
        for values in [
            (GF(101)(2), None),
            (GF(1009)(2), 3),
            (GF(2**61 - 1)(2), 3),
            (Zmod(11)(2), 3),
            (GF(49, "a").gen(), 2),
            (GF(49).gen(), 2),
            (CyclotomicField(3).gen(), 2),
            (CyclotomicField(7).gen(), None),
            (CyclotomicField(5, embedding=None).gen(), 2),
            (QuadraticField(2).gen(), 2),
            (NumberField(QQ["x"]([-2, 0, 1]), "r").gen(), 2),
            (NumberField(CUBIC, "r", latex_name="\\rho").gen(), 2),
            (NumberField(CUBIC, "r", embedding=RR(1.26)).gen(), 2),
            (NumberField(CUBIC, "r", embedding=AA(2).nth_root(3)).gen(), 2),
            (x, 2 * y),
            PolynomialRing(QQ, "q,t", order="lex").gens(),
            PolynomialRing(QQ, "q,t,u", order=BLOCKS).gens()[:2],
            (0, PolynomialRing(QQ, 1, "t").gen()),
            (0, PolynomialRing(QQ, "t", sparse=True).gen()),
            (QQ(10) ** 3000 / 7, 2),
        ]
    ),
]
UNSTORED = [
    MacdonaldPolynomials("A2", AA(2).sqrt(), 3),
    MacdonaldPolynomials("A2", t=ZZ["q"]["t"].gen()),
]
PAIR = (1, 0), (1, 1)


@pytest.fixture(scope="module")
def client(tmp_path_factory):
    options = {"host": "127.0.0.1", "dashboard_address": None, "threads_per_worker": 1}
    folder = str(tmp_path_factory.mktemp("dask"))
    with (
        LocalCluster(n_workers=1, local_directory=folder, **options) as cluster,
        Client(cluster) as client,
    ):
        yield client


def check_every_field(folder, executor):
    for k, ring in enumerate(RINGS):
        path, expected = folder / str(k), ring.P()[PAIR[0]] * ring.P()[PAIR[1]]
        assert ring.product_table([PAIR], path, executor)[PAIR] == expected, ring.base_ring()
        table = ProductTable.read(path)
        assert table.ring is ring and table[PAIR] == expected, ring.base_ring()
    for ring in UNSTORED:
        table = ring.product_table([PAIR], executor=executor)
        assert table[PAIR] == loads(dumps(table))[PAIR] == ring.P()[PAIR[0]] * ring.P()[PAIR[1]]
        with pytest.raises(ValueError, match="no stored form"):
            ring.product_table([PAIR], folder / "none", executor)
        assert not (folder / "none").exists()


def test_every_kind_of_field_in_local_processes(tmp_path):
    check_every_field(tmp_path, None)


@pytest.mark.parametrize("method", ["fork", "spawn"])
def test_every_kind_of_field_in_a_users_pool(tmp_path, method):
    with ProcessPoolExecutor(1, multiprocessing.get_context(method)) as pool:
        check_every_field(tmp_path, pool)
        RINGS[0].product_table([PAIR[::-1]], tmp_path / "0", 1)  # no worker has kept the lock


def test_a_dask_cluster(tmp_path, client):
    check_every_field(tmp_path, client)
    assert dict(M.product_table(PAIRS, tmp_path / "table", client.get_executor())) == EXPECTED
    with pytest.warns(UserWarning, match="1 products failed"):
        table = M.product_table([*PAIRS[:2], ((99, 99), (99, 99))], executor=client)
    assert len(table) == 2 and "too large" in table.failures[(99, 99), (99, 99)]
    restart = threading.Timer(0.5, client.restart, kwargs={"wait_for_workers": False})
    restart.start()
    with pytest.warns(UserWarning, match="failed"):
        table = M.product_table([SLOW, SLOW[::-1]], executor=client)
    restart.join()
    assert all("Cancelled" in reason for reason in table.failures.values())


SLOW = (12, 12), (12, 11)


def test_an_executor_that_is_shut_down():
    class Closing(ThreadPoolExecutor):
        def submit(self, function, task, pair):
            future = super().submit(function, task, pair)
            if pair == PAIRS[3]:
                self.shutdown(wait=False, cancel_futures=True)
            return future

    with pytest.warns(UserWarning, match="failed"):
        table = M.product_table(PAIRS, executor=Closing(1))
    assert {*table, *table.failures} == set(PAIRS) and "Cancelled" in table.failures[PAIRS[3]]


def test_a_table_inside_another_pools_worker():
    script = """
import multiprocessing
from sage_alcove import MacdonaldPolynomials
def work(k):
    return str(MacdonaldPolynomials("A1", q=0).product_table([(k, 1)], executor=1)[k, 1])
print(multiprocessing.get_context("fork").Pool(1).map(work, [1]))"""
    assert python("-c", script).stdout == "['P[2] + (t + 1)*P[0]']\n"


def start(tmp_path, pairs):
    """Start a run with one worker; return it and the worker, once the first product is stored."""
    listing, path = tmp_path / "pairs.txt", tmp_path / "table.jsonl"
    listing.write_text("\n".join(f"{mu} {lam}" for mu, lam in pairs))
    command = [sys.executable, "-m", "sage_alcove", "table", "A2", listing, path, "--jobs", "1"]
    run = psutil.Popen(command, stdout=subprocess.PIPE, stderr=subprocess.PIPE, text=True)
    while run.poll() is None and (not path.exists() or path.read_bytes().count(b"\n") < 2):
        time.sleep(0.005)
    return run, run.children()[0], path


@pytest.mark.parametrize("victim", ["worker", "run"])
def test_a_signal_while_a_result_is_being_sent(tmp_path, victim):
    large = (5, 5), (5, 4)  # its row is larger than a channel holds
    run, worker, path = start(tmp_path, [PAIRS[0], large])
    try:
        time.sleep(0.02)
        run.suspend()
        busy = None
        while busy != (busy := worker.cpu_times()):
            time.sleep(0.3)
        worker.kill() if victim == "worker" else run.send_signal(signal.SIGINT)
        run.resume()
        _, errors = run.communicate(timeout=120)
    finally:
        run.poll() is None and run.kill()
    assert (run.returncode, errors) == ((0, "") if victim == "worker" else (130, "interrupted\n"))
    assert not worker.is_running() and PAIRS[0] in ProductTable.read(path)
    assert victim == "run" or large in ProductTable.read(path)


def test_a_worker_that_dies_twice_costs_one_product(tmp_path):
    run, worker, path = start(tmp_path, [PAIRS[0], SLOW])
    time.sleep(0.2)
    worker.kill()
    while not (others := [child for child in run.children() if child != worker]):
        time.sleep(0.01)
    others[0].kill()
    _, errors = run.communicate(timeout=120)
    assert run.returncode == 1 and "P[12,12]*P[12,11] failed: WorkerDied" in errors
    assert list(ProductTable.read(path)) == [PAIRS[0]]


def test_reading_keeps_the_lock_and_rows_reach_the_disk(tmp_path, monkeypatch):
    path, synced, sync, refusals = tmp_path / "table", [], os.fsync, []
    monkeypatch.setattr(os, "fsync", lambda file: synced.append(path.stat().st_size) or sync(file))

    class Reading(Counting):
        def submit(self, *arguments):
            if not refusals:
                ProductTable.read(path)
                (tmp_path / "pairs").write_text("1,0 1,0")
                refusals.append(
                    python("-m", "sage_alcove", "table", "A2", tmp_path / "pairs", path)
                )
                with pytest.raises(ValueError, match="another run"):
                    M.product_table(PAIRS, path)
            return super().submit(*arguments)

    M.product_table(PAIRS[:2], path, Reading())
    assert refusals[0].returncode == 2 and "another run" in refusals[0].stderr
    assert set(accumulate(map(len, path.read_bytes().splitlines(True)))) <= set(synced)


def test_locks_where_python_or_the_file_system_lacks_them(tmp_path, monkeypatch):
    monkeypatch.delattr(fcntl, "F_OFD_SETLK", raising=False)
    assert dict(M.product_table([PAIR], tmp_path / "table", 1)) == {PAIR: EXPECTED[PAIR]}

    def no_locks(*_):
        raise OSError(errno.ENOLCK, "No locks available")

    for name in ("fcntl", "flock"):
        monkeypatch.setattr(fcntl, name, no_locks)
    with pytest.warns(UserWarning, match="has no locks"):
        assert len(M.product_table(PAIRS[:2], tmp_path / "table", 1)) == 2


def children_of(client):
    pids = client.run(os.getpid).values()
    return [child for pid in pids for child in psutil.Process(pid).children()]


def test_an_interrupt_frees_a_dask_worker(client):
    def interrupt(*_):
        raise KeyboardInterrupt

    before = signal.signal(signal.SIGALRM, interrupt)
    try:
        for executor in (client, client.get_executor()):
            M.product_table([PAIR], executor=executor)
            children = children_of(client)
            signal.alarm(1)
            with pytest.raises(KeyboardInterrupt):
                M.product_table([((25, 25), (25, 24))], executor=executor)  # this takes an hour
            assert children and psutil.wait_procs(children, timeout=60)[1] == []
    finally:
        signal.signal(signal.SIGALRM, before)


def test_the_memory_limit_of_dask_holds_for_our_child(tmp_path):
    options = {"host": "127.0.0.1", "dashboard_address": "127.0.0.1:0", "threads_per_worker": 1}
    with (
        LocalCluster(n_workers=1, local_directory=tmp_path, memory_limit="1GB", **options) as own,
        Client(own) as client,
        pytest.warns(UserWarning, match="1 products failed"),
    ):
        table = M.product_table([((30, 30), (30, 30))], executor=client)
    (reason,) = table.failures.values()
    assert int(re.search(r"limit of (\d+) MB", reason)[1]) < 900
