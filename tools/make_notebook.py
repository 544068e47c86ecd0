"""Write the tutorial as a notebook: ``python tools/make_notebook.py build/tutorial.ipynb``."""

import re
import sys
from pathlib import Path

import nbformat
from nbformat.v4 import new_code_cell, new_markdown_cell, new_notebook

TUTORIAL = (Path(__file__).parent.parent / "doc" / "tutorial.rst").read_text()
EXAMPLE = re.compile(r"^    sage: (.*)\n((?:    (?!sage: ).+\n)*)", re.M)
KERNEL = {"name": "sagemath", "display_name": "SageMath", "language": "sage"}


def markdown(text):
    """Translate the little reStructuredText that the tutorial uses."""
    text = re.sub(r"^\.\. .*\n(   .*\n)*", "", text, flags=re.M)
    text = re.sub(
        r"^(.+)\n([=-])+$", lambda m: "#" * (1 + (m[2] == "-")) + f" {m[1]}", text, flags=re.M
    )
    text = re.sub(r":ref:`(\w+) <.*?>`", r"\1", text)
    text = re.sub(r":doc:`(\w+)`", r"``doc/\1.rst``", text)
    text = re.sub(
        r"``(.+?)``|`(.+?)`", lambda m: f"`{m[1]}`" if m[1] else f"${m[2]}$", text, flags=re.S
    )
    return text.replace(" ::", "").replace("::", ":").strip()


def code_cell(command, raises=False):
    return new_code_cell(command, metadata={"tags": ["raises-exception"] * raises})


def notebook():
    cells, parts = [], EXAMPLE.split(TUTORIAL)
    for prose, command, output in zip(parts[::3], parts[1::3], parts[2::3]):
        cells += [new_markdown_cell(text)] if (text := markdown(prose)) else []
        cells.append(code_cell(command, "Traceback" in output))
    cells += [new_markdown_cell(text)] if (text := markdown(parts[-1])) else []
    return new_notebook(cells=cells, metadata={"kernelspec": KERNEL})


if __name__ == "__main__":
    nbformat.write(notebook(), sys.argv[1])
