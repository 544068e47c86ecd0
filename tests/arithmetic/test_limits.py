"""A Sage that runs for days, with other work beside ours. Each test is a process of its own."""

import json
import os
import signal
import subprocess
import sys
import time
from pathlib import Path

import numpy as np
import pexpect
import psutil
import pytest
from helpers import TESTS, python

from sage_alcove import memory_limit, set_memory_limit
from sage_alcove.arithmetic import residues
from sage_alcove.arithmetic.limits.containers import cpu_quota, memory_quota

START = """
import gc, os, psutil, sys, threading
from sage_prompt import *
from sage_alcove import *
M = MacdonaldPolynomials
def used(): return psutil.Process().memory_info().rss
def peak(): return 1024 * int(open("/proc/self/status").read().split("VmHWM:")[1].split()[0])
"""
PLAIN = {name: x for name, x in os.environ.items() if "NUM_THREADS" not in name}


def run(script, **variables):
    result = python("-c", START + script, cwd=TESTS, env=PLAIN | variables)
    assert result.returncode == 0, result.stderr
    return result.stdout.split()


def test_no_python_runs_on_another_thread():
    script = """
gc.callbacks.append(lambda *_: threading.current_thread() is threading.main_thread() or os._exit(3))
threading.Thread.start = lambda self: os._exit(4)
x = QQ["x"].gen()
for d in (2, 3, 5, 7):
    NumberField(x**3 - d, "a").primes_above(11)
print(len(M("G2").P()[2, 2] ** 2), len(M("F4", GF(32003)(5), GF(32003)(17)).P()[0, 1, 0, 0] ** 2))
from sage_alcove.arithmetic import progress
progress.DELAY, progress._watched = 0, lambda: True
print(len(M("G2").P()[1, 1] ** 2))
"""
    assert run(script) == ["43", "29", "14"]


def test_memory_stays_flat():
    script = """
P, sizes = M("G2").P(), []
for _ in range(100):
    clear_caches()
    P[1, 2] * P[2, 1]
    sizes.append(used())
print(max(sizes[50:]) - max(sizes[:10]))
"""
    assert int(*run(script)) < 10**7


GREEDY = [
    'M("E6", 0, 0).X()(M("E6", 0, 0).E()[-2, -1, -1, -1, -1, -2])',
    'M("A2").P()[30, 30] ** 2',
    'M("E7").X()(M("E7").m()[(1,) * 7])',
    'M("E6", GF(2**31 - 1)(5), GF(2**31 - 1)(17)).P()[(1,) * 6] ** 2',
    'lusztig_q_analogue("F4", (5,) * 4)',
]


@pytest.mark.parametrize("call", GREEDY)
def test_the_memory_limit_holds(call):
    script = f"""
limit = used() + 10**8
set_memory_limit(limit)
try:
    {call}
except MemoryError as error:
    kept = error
print("set_memory_limit" in str(kept), peak() < 1.5 * limit, len(M("G2").P()[1, 1] ** 2))
"""
    assert run(script) == ["True", "True", "14"]


def test_dropping_the_caches_comes_first():
    script = """
from sage_alcove.arithmetic.caches import cached
ballast = cached(1)(lambda: b"x" * (2 * 10**8))
set_memory_limit(used() + 10**8)
ballast()
print(len(M("G2").P()[1, 1] ** 2), ballast.cache_info().currsize)
"""
    assert run(script) == ["14", "0"]


def test_the_limit_is_read_and_restored():
    default = memory_limit()
    assert 0.5 < default / min(psutil.virtual_memory().total, memory_quota()) < 1
    set_memory_limit(3e9)
    for bad in (0, -1, "4G", float("nan")):
        with pytest.raises(ValueError, match="memory limit"):
            set_memory_limit(bad)
    assert memory_limit() == 3 * 10**9
    set_memory_limit()
    assert memory_limit() == default


def test_the_option_for_memory():
    command = "-m", "sage_alcove", "expand", "E7", "X(m[1,1,1,1,1,1,1])", "--memory-limit"
    result = python(*command, "0.6G")
    assert (
        result.returncode == 2 and "600 MB" in result.stderr and "--memory-limit" in result.stderr
    )
    assert "no number of bytes" in python(*command, "much").stderr


def test_workers_share_the_limit():
    script = """
from concurrent.futures import ThreadPoolExecutor
set_memory_limit(limit := 2 * used() + 10**8)
pairs = [((30, 30),) * 2, ((1, 0),) * 2]
for executor in (2, ThreadPoolExecutor(2)):
    table = M("A2").product_table(pairs, executor=executor)
    (reason,) = table.failures.values()
    share = limit / (1 if executor == 2 else 2)  # a local worker tries again, alone
    print(len(table), "set_memory_limit" in reason, f" {share / 10**6:.0f} MB" in reason)
"""
    assert run(script) == ["1", "True", "True"] * 2


@pytest.mark.parametrize(
    "call",
    [
        'M("G2").P()[6, 6] ** 2',
        'M("G2").product_table([((6, 6), (6, k)) for k in range(5, 9)], executor=pool)',
    ],
)
def test_an_interrupt_stops_all_work(call):
    script = f"""
from concurrent.futures import ThreadPoolExecutor
try:
    with ThreadPoolExecutor(2) as pool:
        print(flush=True)
        {call}
except KeyboardInterrupt:
    print(len(M("G2").P()[1, 0] ** 2), len(psutil.Process().children()))
"""
    command = [sys.executable, "-c", START + script]
    with subprocess.Popen(command, stdout=subprocess.PIPE, cwd=TESTS) as process:
        try:
            process.stdout.readline()
            time.sleep(5)
            process.send_signal(signal.SIGINT)
            assert process.communicate(timeout=30)[0] == b"4 0\n"  # the work would take minutes
        finally:
            process.kill()


@pytest.mark.parametrize("chosen", [None, "1", "2", "0"])
def test_the_number_of_threads_at_sages_launcher(chosen):
    script = "from sage_alcove.arithmetic.limits.cores import cores; print(cores())"
    environment = PLAIN | ({} if chosen is None else {"SAGE_NUM_THREADS": chosen})
    environment["PATH"] = os.pathsep.join([str(Path(sys.executable).parent), os.environ["PATH"]])
    present = max(1, int(min(len(os.sched_getaffinity(0)), cpu_quota())))
    expected = min(present, {None: present, "0": 8}.get(chosen) or int(chosen))
    result = subprocess.run(["sage", "-c", script], env=environment, capture_output=True)
    assert int(result.stdout.split()[-1]) == expected, result.stderr


def test_blas_keeps_to_our_cores():
    script = """
import numpy, threadpoolctl
from sage_alcove.arithmetic.limits.cores import float_product
def threads():
    return max(x["num_threads"] for x in threadpoolctl.threadpool_info() if x["user_api"] == "blas")
class Spy(numpy.ndarray):
    def __matmul__(self, other): return threads()
threadpoolctl.threadpool_limits(2)
print(float_product(numpy.ones((300, 300)).view(Spy), numpy.ones((300, 300))), threads())
"""
    assert run(script, SAGE_NUM_THREADS="1") == ["1", "2"]


@pytest.mark.parametrize(
    "groups, files",
    [
        ("0::/a/b", {"a/cpu.max": "150000 100000", "a/b/cpu.max": "max 100000",
                     "a/b/memory.max": "5000", "memory.max": "max"}),
        ("3:cpu,cpuacct:/docker/x\n2:memory:/docker/x", {"cpu/cpu.cfs_quota_us": "75000",
            "cpu/cpu.cfs_period_us": "50000", "memory/memory.limit_in_bytes": "5000"}),
    ],
)  # fmt: skip
def test_the_quotas_of_a_container(tmp_path, groups, files):
    assert cpu_quota(tmp_path) == memory_quota(tmp_path) == float("inf")
    named = {f"sys/fs/cgroup/{name}": text for name, text in files.items()}
    for name, text in {"proc/self/cgroup": groups, **named}.items():
        (tmp_path / name).parent.mkdir(parents=True, exist_ok=True)
        (tmp_path / name).write_text(text + "\n")
    assert (cpu_quota(tmp_path), memory_quota(tmp_path)) == (1.5, 5000)


def test_large_matrices_go_in_pieces(monkeypatch):
    field = residues.Residues(2**31 - 1)
    a = np.random.default_rng(1).integers(0, field.p, (37, 37))
    expected = field.inverse_matrix(a), field.matmul(a, a)
    monkeypatch.setattr(residues, "_PIECE", 1000)
    assert np.array_equal((field.inverse_matrix(a), field.matmul(a, a)), expected)


def test_workers_are_quiet_tidy_and_patient(tmp_path):
    script = """
import json, socket
socket.setdefaulttimeout(30)
from sage_alcove.arithmetic import progress
progress.DELAY = 10**6  # only the caller's own bar
table = M("G2").product_table([((3, 3), (3, 2)), ((1, 0), (1, 0))], executor=2)
workers = psutil.Process().children()
print(json.dumps([len(table), {w.environ()["OPENBLAS_NUM_THREADS"] for w in workers} == {"1"}]))
"""
    options = {"cwd": TESTS, "env": PLAIN | {"TMPDIR": str(tmp_path)}, "timeout": 300}
    terminal = pexpect.spawn(sys.executable, ["-c", START + script], **options)
    assert json.loads(terminal.read()) == [2, True]
    terminal.close()
    assert list(tmp_path.iterdir()) == []


def test_sages_classes_look_as_before():
    script = """
import inspect, pickle
from sage_prompt import *
from sage.misc.sageinspect import sage_getargspec, sage_getsource
W, G = WeylGroup("A2"), ExtendedAffineWeylGroup(["A", 2, 1]).WF()
w, p = AffinePermutationGroup(["A", 2, 1]).simple_reflection(1), Permutation([2, 1, 3])
def looks():
    methods = w.__mul__, p.__mul__, W.one().__eq__, W._get_action_, G._convert_map_from_
    plain = [(inspect.signature(f), sage_getargspec(f), sage_getsource(f)) for f in methods[:3]]
    return [(f.__name__, f.__doc__) for f in methods], plain
before = looks()
import sage_alcove
X = sage_alcove.MacdonaldPolynomials("GL3").X()
print(looks() == before, pickle.loads(pickle.dumps(w.__mul__))(w) == w.__mul__(q=w) == w * w)
print(w * X[1, 0, 0] == p * X[1, 0, 0] == X[0, 1, 0], W.one().__eq__(other=W.one()))
"""
    result = python("-c", script, cwd=TESTS)
    assert result.stdout.split() == ["True"] * 4, result.stderr


@pytest.mark.parametrize("kind, name", [("AS", "vms"), ("DATA", "data")])
def test_a_limit_on_virtual_memory(kind, name):
    script = f"""
import resource
limit = psutil.Process().memory_info().{name} + 2 * 10**8
resource.setrlimit(resource.RLIMIT_{kind}, (limit, limit))
try:
    (KoornwinderPolynomials(2).P()[3, 2] ** 2).dict()
except MemoryError as error:
    print("ulimit" in str(error), len(M("G2").P()[1, 1] ** 2))
"""
    assert run(script) == ["True", "14"]


def test_a_refusal_leaves_a_users_generator_alone():
    script = f"""
set_memory_limit(used() + 5 * 10**7)
def attempts():
    for _ in range(3):
        try:
            {GREEDY[2]}
        except MemoryError:
            yield "refused"
print(*attempts())
"""
    assert run(script) == ["refused"] * 3


def test_a_large_rank_costs_little_memory():
    script = """
before = peak()
print([len(M(f"{x}300").X().one()) for x in "ABCD"] == [1] * 4, peak() - before < 2 * 10**8)
"""
    assert run(script) == ["True", "True"]


def test_flint_imported_first():
    script = """
from sage_prompt import *
import flint
try:
    from sage_alcove import verify
except ImportError as error:
    print("import sage_alcove first" in str(error))
else:
    print(bool(verify("B2", 2)))
"""
    assert python("-c", script, cwd=TESTS).stdout == "True\n"
