"""Saved objects open in another process, and files of format version 1 keep opening."""

import pickletools
import re
import zlib
from pathlib import Path

import pytest
from helpers import python
from sage_prompt import dumps, load, loads, save
from stored_objects import FOLDER, objects

import sage_alcove
from sage_alcove import DoubleAffineHeckeAlgebra, MacdonaldPolynomials, ProductTable
from sage_alcove.storage import restore

OBJECTS = objects()


def same(name, a, b):
    return repr(a) == repr(b) if name in ("factored", "report") else a == b and type(a) is type(b)


@pytest.mark.parametrize("name", OBJECTS)
def test_files_of_version_1_open(name):
    assert same(name, load(str(FOLDER / f"{name}.sobj")), OBJECTS[name])


def test_a_table_of_version_1_opens():
    P = MacdonaldPolynomials("B2").P()
    assert dict(ProductTable.read(FOLDER / "table.jsonl")) == {((1, 0), (0, 1)): P[1, 0] * P[0, 1]}


@pytest.mark.parametrize("name", OBJECTS)
def test_pickles_name_only_the_stable_constructor(name):
    data = dumps(OBJECTS[name])
    assert same(name, loads(data), OBJECTS[name])
    words = [x for _, x, _ in pickletools.genops(zlib.decompress(data)) if isinstance(x, str)]
    assert {x.split()[0] for x in words if "sage_alcove" in x or "flint" in x} == {
        "sage_alcove.storage"
    }


def test_another_process_reads_and_writes(tmp_path):
    first, second = str(tmp_path / "first.sobj"), str(tmp_path / "second.sobj")
    save(OBJECTS, first)
    script = "import sys; from sage_prompt import *; save(load(sys.argv[1]), sys.argv[2])"
    result = python("-c", script, first, second, cwd=Path(__file__).parent)
    assert result.returncode == 0, result.stderr
    assert all(same(name, value, OBJECTS[name]) for name, value in load(second).items())


def test_a_saved_unit_keeps_its_inverse():
    H = DoubleAffineHeckeAlgebra("A2")
    unit = -3 * H.T(0) * H.X((1, 0)) * ~(H.T(1) * H.Y((0, 1)))
    assert ~loads(dumps(unit)) * unit == 1 and ~loads(dumps(~unit)) == unit


def test_a_newer_format_is_named():
    with pytest.raises(ValueError, match="format 2 by a newer"):
        restore("part", 2)


def test_each_sample_opens_in_a_process_that_has_done_nothing_else():
    script = """
import os, sys
from sage_prompt import load
for path in sys.argv[1:]:
    if not os.fork():
        assert "sage_alcove" not in sys.modules
        if path.endswith(".sobj"):
            found = load(path)
        else:
            from sage_alcove import ProductTable
            found = dict(ProductTable.read(path))
        print(bool(repr(found)), flush=True)
        os._exit(0)
    os.wait()
"""
    paths = [path for path in FOLDER.parent.rglob("*") if path.is_file()]
    result = python("-c", script, *paths, cwd=Path(__file__).parent)
    assert result.stdout.split() == ["True"] * len(paths), result.stderr


def test_importing_the_package_registers_every_reader():
    sources = Path(sage_alcove.__file__).parent.rglob("*.py")
    kinds = {x for path in sources for x in re.findall(r'reader\("(.*)"\)', path.read_text())}
    script = "from sage_alcove.storage import _readers; print(*_readers, sep='\\n')"
    assert "symbolic polynomial" in kinds and kinds <= {*python("-c", script).stdout.splitlines()}


def test_files_with_reducible_types_and_difference_operators_open():
    M, D = (
        MacdonaldPolynomials("A1xB2", factored=True),
        MacdonaldPolynomials("A2").difference_operator((1, 0)),
    )
    *found, terms, report = load(str(FOLDER.parent / "subgroups-1.sobj"))
    assert found == [M.P()[1, 0, 1] ** 2, M.E()[-1, 0, 1], D, D.parent(), [*D.dict().values()][0]]
    assert terms.list() == MacdonaldPolynomials("G2", t=0).walks().E((0, -1)).nonzero().list()
    assert report.ok and "transfer" in report.methods
