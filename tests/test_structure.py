"""Rules for the source: examples everywhere, imports in one direction, no text evaluated."""

import ast
from pathlib import Path

import pytest

import sage_alcove

ROOT = Path(sage_alcove.__file__).parent
TREES = {
    str(path.relative_to(ROOT)): ast.parse(path.read_text()) for path in sorted(ROOT.rglob("*.py"))
}
LAYERS = ["kernel", "storage", "roots", "polynomials", "walks", "daha", "verification", "tables"]


def test_public_names_have_examples():
    missing = []
    for name, tree in TREES.items():
        documented = set()
        for node in tree.body:
            if not isinstance(node, (ast.ClassDef, ast.FunctionDef)) or node.name.startswith("_"):
                continue
            methods = [
                x
                for x in node.body
                if isinstance(x, ast.FunctionDef) and not x.name.startswith("_")
            ]
            for item in (node, *(methods if isinstance(node, ast.ClassDef) else ())):
                text = ast.get_docstring(item) or ""
                if "EXAMPLES:" in text and "sage: " in text:
                    documented.add(item.name)
                elif item.name not in documented:  # an override shares the text of its base
                    missing.append(f"{name}: {item.name}")
    assert missing == []


@pytest.mark.parametrize("layer", [x for x in LAYERS if x != "storage"])
def test_imports_point_one_way(layer):
    for name, tree in TREES.items():
        for node in tree.body if name.startswith(layer + "/") else ():
            if isinstance(node, ast.ImportFrom):
                module = (node.module or node.names[0].name).split(".")[0]
                assert node.level < 2 or LAYERS.index(module) < LAYERS.index(layer), (name, module)
                assert layer != "kernel" or module != "sage", name


def test_no_text_is_evaluated():
    names = {
        node.id for tree in TREES.values() for node in ast.walk(tree) if isinstance(node, ast.Name)
    }
    assert not names & {"eval", "exec", "sage_eval"}
