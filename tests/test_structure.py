"""Rules for the source: examples for users, imports in one direction, no text evaluated."""

import ast
import re
from graphlib import TopologicalSorter
from pathlib import Path

import pytest

import sage_alcove

ROOT = Path(sage_alcove.__file__).parent
TREES = {
    ".".join(path.relative_to(ROOT).with_suffix("").parts): ast.parse(path.read_text())
    for path in sorted(ROOT.rglob("*.py"))
}
ROOMS = [
    "_startup", "_version", "arithmetic", "kernel", "internal", "sage_types", "storage",
    "coefficients", "roots", "polynomials", "walks", "daha", "knots", "verification", "tables",
    "cli", "compat", "_moved", "__init__", "__main__",
]  # fmt: skip
REFERENCE = (Path(__file__).parent.parent / "doc" / "reference.rst").read_text()
PUBLIC = re.findall(r"auto(?:class|function):: sage_alcove\.([\w.]+)", REFERENCE)


def definitions():
    """Yield each class, function and method whose name has no underscore in front."""
    for name, tree in TREES.items():
        for node in tree.body:
            if isinstance(node, (ast.ClassDef, ast.FunctionDef)) and node.name[0] != "_":
                methods = node.body if isinstance(node, ast.ClassDef) else ()
                for item in (node, *(x for x in methods if isinstance(x, ast.FunctionDef))):
                    if item.name[0] != "_":
                        yield name, node.name, item


def is_marked(item):
    return any(getattr(x, "id", "") == "internal" for x in item.decorator_list)


def imports(name):
    """Yield the files of the package that a file imports when it is loaded."""
    for node in TREES[name].body:
        if isinstance(node, ast.ImportFrom) and node.level:
            path = name.split(".")[: -node.level] + (node.module.split(".") if node.module else [])
            for alias in node.names:
                choices = (".".join(path + rest) for rest in ([alias.name], [], ["__init__"]))
                yield next(choice for choice in choices if choice in TREES)


def test_public_names_have_examples():
    public = {path.split(".")[-1] for path in PUBLIC}
    assert set(sage_alcove.__all__) <= public
    missing = [
        f"{name}: {item.name}"
        for name, owner, item in definitions()
        if owner in public
        and not is_marked(item)
        and not re.search("EXAMPLES:.*sage: ", str(ast.get_docstring(item)), re.S)
    ]
    assert missing == []


def test_internal_names_have_a_sentence():
    def place(name, item):
        """An override shares the text of its base, which for some stands in another file."""
        return "" if is_marked(item) or name in ("walks.rules", "walks.term") else name, item.name

    explained = {place(name, item) for name, _, item in definitions() if ast.get_docstring(item)}
    assert {place(name, item) for name, _, item in definitions()} - explained == set()


def test_an_underscore_method_belongs_to_one_file():
    defined = {
        name: {x.name for x in ast.walk(tree) if isinstance(x, ast.FunctionDef)}
        for name, tree in TREES.items()
    }
    ours = {x for names in defined.values() for x in names if re.fullmatch("_[a-z].*[^_]", x)}
    ours -= {"_repr_term", "_latex_term"}  # these are Sage's
    foreign = {
        (name, node.func.attr)
        for name, tree in TREES.items()
        for node in ast.walk(tree)
        if isinstance(node, ast.Call) and isinstance(node.func, ast.Attribute)
        if node.func.attr in ours - defined[name] and f"self.{node.func.attr}" not in assigned(tree)
    }
    assert foreign == set()


def assigned(tree):
    return {ast.unparse(x) for x in ast.walk(tree) if isinstance(getattr(x, "ctx", 0), ast.Store)}


def test_completion_offers_the_interface_alone():
    M = sage_alcove.MacdonaldPolynomials("A1")
    assert "norm" in dir(M.P()) and "from_plain" not in dir(M.P()) and M.P().from_plain
    assert "factored" in dir(M.P()[1]) and "entries" not in dir(M.P()[1])


def test_old_import_paths():
    from sage_alcove.arithmetic.limit import set_size_limit
    from sage_alcove.daha.knots import daha_jones, superpolynomial

    from sage_alcove.roots.alcoves import Alcove

    assert (set_size_limit, daha_jones) == (sage_alcove.set_size_limit, sage_alcove.daha_jones)
    assert superpolynomial is sage_alcove.daha.knots.superpolynomial
    assert isinstance(sage_alcove.Alcoves("A1").one(), Alcove)


@pytest.mark.parametrize("name", TREES)
def test_imports_point_one_way(name):
    room = ROOMS.index(name.split(".")[0])
    assert all(ROOMS.index(other.split(".")[0]) <= room for other in imports(name))
    if ROOMS[room] in ("arithmetic", "kernel"):
        assert not re.search(r"(from|import) sage\b", ast.unparse(TREES[name]))
    if ROOMS[room] == "kernel":  # what all share, and then its folders

        def floor(file):
            folder = file.split(".")[1] if file.startswith("kernel.") else ""
            return {"paper": 1, "methods": 2, "families": 3}.get(folder, 0)

        assert all(floor(other) <= floor(name) for other in imports(name))


def test_imports_form_no_circle():
    order = TopologicalSorter({name: set(imports(name)) for name in TREES}).static_order()
    assert set(order) == set(TREES)


def test_no_text_is_evaluated():
    names = {
        node.id for tree in TREES.values() for node in ast.walk(tree) if isinstance(node, ast.Name)
    }
    assert not names & {"eval", "exec", "sage_eval"}
