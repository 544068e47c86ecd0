"""
The two compiled modules: ``extension`` for ``Rational``, and ``loops`` for weights and residues.

Each is ``None`` if it could not be built, or if the environment sets ``SAGE_ALCOVE_PLAIN=1``. Twins
in Python then do the same work.
"""

from __future__ import annotations

import os
from importlib import import_module
from types import ModuleType


def _load(name: str) -> ModuleType | None:
    if os.environ.get("SAGE_ALCOVE_PLAIN") == "1":
        return None
    try:
        return import_module(name, __name__)
    except ImportError:
        return None


extension, loops = _load("._values"), _load("._weights")
COMPILED = extension is not None and loops is not None
