"""Rules for the source: examples for users, imports in one direction, no text evaluated."""

import ast
import re
from graphlib import TopologicalSorter
from inspect import isfunction, unwrap
from pathlib import Path
from pkgutil import resolve_name

import pytest
from sage_prompt import QQ, SymmetricGroup, WeylGroup

import sage_alcove
from sage_alcove import internal

ROOT = Path(sage_alcove.__file__).parent
TREES = {
    ".".join(path.relative_to(ROOT).with_suffix("").parts): ast.parse(path.read_text())
    for path in sorted(ROOT.rglob("*.py"))
}
LAYERS = [
    "_startup", "_version", "arithmetic", "kernel", "sage_types", "internal", "storage",
    "coefficients", "roots", "polynomials", "symbolic", "ranks", "walks", "daha", "difference",
    "knots", "verification", "tables", "cli", "compat", "_moved", "__init__", "__main__",
]  # fmt: skip
REFERENCE = "".join(map(Path.read_text, (Path(__file__).parent.parent / "doc/reference").iterdir()))


def documented():
    """Yield the name and the object of all that the reference shows."""
    pattern = r"auto(class|function|method):: (sage_alcove[\w.]+).*\n(   :no-members:)?"
    for kind, path, no_members in re.findall(pattern, REFERENCE):
        yield path.split(".")[-1], (found := resolve_name(path))
        for name in vars(found) if kind == "class" and not no_members else ():
            member = getattr(found, name)
            member = getattr(member, "func", getattr(member, "f", getattr(member, "fget", member)))
            is_internal = internal.is_marked(getattr(member, "__qualname__", ""))
            if name[0] != "_" and isfunction(unwrap(member)) and not is_internal:
                yield name, member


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
    assert set(sage_alcove.__all__) <= {name for name, _ in documented()}
    lacking = [
        x for _, x in documented() if not re.search("EXAMPLES:.*sage: ", str(x.__doc__), re.S)
    ]
    assert lacking == []


def test_internal_names_have_a_sentence():
    def place(name, item):
        """An override shares the text of its base, which for some stands in another file."""
        return "" if is_marked(item) or name in (
            "walks.rules",
            "walks.term",
            "walks.symbolic",
        ) else name, item.name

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


def names_of_sage():
    """The methods of Sage's own algebras and groups, some of which we override."""
    parents = SymmetricGroup(3).algebra(QQ), WeylGroup("A2"), QQ["x"]
    return {name for x in parents for name in dir(x) + dir(x.an_element())}


def public_objects():
    H = sage_alcove.DoubleAffineHeckeAlgebra("GL2")
    M = H.polynomial_representation()
    L = M.levi([])
    bases = [L.P(), L.m(), L.chi(), *(getattr(M, name)() for name in M.basis_names)]
    K, A, G = sage_alcove.KoornwinderPolynomials(1), sage_alcove.Alcoves("A2"), H.group()
    walks, sums = sage_alcove.AlcoveWalks("A2", [0, 1]), M.walks().PP((1, 0), (1, 0))
    parents = [
        *bases,
        M.factored().base_ring(),
        M.P()[QQ["k"].gen(), 0].base_ring(),
        sage_alcove.MacdonaldPolynomials("Cn").P(),
        M.difference_operator((1, 0)).parent(),
        sage_alcove.MacdonaldPolynomials("A1xA1").P(),
        H,
        H.localization(),
        A,
        G,
    ]
    others = [
        M.P()[QQ["k"].gen(), 0],
        M,
        sage_alcove.MacdonaldPolynomials("Cn"),
        K,
        L,
        M.invariants(),
        M.walks(),
        sums,
        sums[0],
        walks,
        walks.first(),
        H.localization().walks(),
    ]
    return [*parents, *(x.an_element() for x in parents), *others]


def test_completion_offers_only_what_the_reference_shows():
    offered, undocumented, shown = set(), set(), {name for name, _ in documented()}
    shown |= names_of_sage()
    for x in public_objects():
        for name in dir(x):
            owner = next((base for base in type(x).__mro__ if name in vars(base)), None)
            assert name[0] == "_" or name not in getattr(x, "__dict__", ()) or owner, (x, name)
            if name[0] != "_" and owner and owner.__module__.startswith("sage_alcove."):
                offered.add(name)
                if name not in shown:
                    undocumented.add(f"{owner.__name__}.{name}")
    assert undocumented == set()
    assert {"norm", "factored", "product"} <= offered and not {"column", "held_terms"} & offered


def test_old_import_paths():
    from sage_alcove.arithmetic.limit import set_size_limit
    from sage_alcove.daha.knots import daha_jones, superpolynomial

    from sage_alcove.roots.alcoves import Alcove

    assert (set_size_limit, daha_jones) == (sage_alcove.set_size_limit, sage_alcove.daha_jones)
    assert superpolynomial is sage_alcove.daha.knots.superpolynomial
    assert isinstance(sage_alcove.Alcoves("A1").one(), Alcove)


@pytest.mark.parametrize("name", TREES)
def test_imports_point_one_way(name):
    layer = LAYERS.index(name.split(".")[0])
    assert all(LAYERS.index(other.split(".")[0]) <= layer for other in imports(name))
    if LAYERS[layer] in ("arithmetic", "kernel"):
        assert not re.search(r"(from|import) sage\b", ast.unparse(TREES[name]))
    if LAYERS[layer] == "kernel":  # what all share, and then its folders

        def floor(file):
            folder = file.split(".")[1] if file.startswith("kernel.") else ""
            return {"paper": 1, "methods": 2, "families": 3}.get(folder, 0)

        assert all(floor(other) <= floor(name) for other in imports(name))


def test_the_only_arrows_back_are_those_of_the_manual():
    """These are imports inside functions, or for annotations."""
    arrows = set()
    for name, tree in TREES.items():
        for node in ast.walk(tree):
            if isinstance(node, ast.ImportFrom) and node.level and "." in name:
                path = name.split(".")[: -node.level] + (node.module or node.names[0].name).split(
                    "."
                )
                if LAYERS.index(path[0]) > LAYERS.index(own := name.split(".")[0]):
                    arrows.add((own, path[0]))
    page = (Path(__file__).parent.parent / "doc" / "architecture.rst").read_text()
    assert arrows == set(re.findall(r"^- ``(\w+)`` to ``(\w+)``", page, re.M))


def test_imports_form_no_circle():
    order = TopologicalSorter({name: set(imports(name)) for name in TREES}).static_order()
    assert set(order) == set(TREES)


def test_no_text_is_evaluated():
    names = {
        node.id for tree in TREES.values() for node in ast.walk(tree) if isinstance(node, ast.Name)
    }
    assert not names & {"eval", "exec", "sage_eval"}


def test_tables_of_the_manual_have_their_headings_in_a_row():
    """Versions of docutils differ in whether the option for headings obeys the delimiter."""
    for page in (Path(__file__).parent.parent / "doc").glob("*.rst"):
        for options in re.findall(r"csv-table::.*\n((?:   :.*\n)*)", page.read_text()):
            assert not (":header:" in options and ":delim:" in options), page
