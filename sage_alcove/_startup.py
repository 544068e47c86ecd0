"""Loads Sage, whichever distribution provides it, and then python-flint beside it."""

import ctypes
import os
import re
import sys
from importlib import import_module
from importlib.util import find_spec

_SAME_LAYOUT = [3, 3]  # the version from which on FLINT stores matrices as python-flint expects


def _load_sage() -> None:
    # Seen from a virtual environment, a system's Sage would look for GAP's files inside it.
    found = find_spec("sage")
    if (
        found
        and found.origin
        and not found.origin.startswith(sys.prefix)
        and sys.prefix != sys.base_prefix
    ):
        os.environ.setdefault("SAGE_LOCAL", sys.base_prefix)
    # A full Sage has sage.all; the wheels have one start-up module for each part.
    for name in ("sage.all", "passagemath_combinat"):
        try:
            import_module(name)
        except ModuleNotFoundError as error:
            if error.name not in ("sage", name):
                raise
        else:
            return
    raise ImportError(
        "sage_alcove needs SageMath, which this Python does not have. In the project's folder, "
        'run `pip install ".[standard]"` to get Sage as wheels, or `%pip install .` at the '
        "prompt of a Sage that you have."
    )


def _shares_old_flint() -> bool:
    """Return whether python-flint, which is loaded, calls a FLINT of Sage that does not fit it."""
    process, context = ctypes.CDLL(None), sys.modules["flint"].ctx
    if not hasattr(process, "flint_version"):
        return False
    text = ctypes.string_at(ctypes.addressof(ctypes.c_char.in_dll(process, "flint_version")))
    if [*map(int, re.findall(rb"\d+", text)[:2])] >= _SAME_LAYOUT:
        return False
    # A setting that python-flint makes shows in Sage's library exactly if the two are one.
    own, theirs = context.threads, process.flint_get_num_threads()
    context.threads = max(own, theirs) + 1
    is_shared = process.flint_get_num_threads() != theirs
    context.threads = own
    return is_shared


def _load_flint() -> None:
    if "flint" in sys.modules and _shares_old_flint():
        raise ImportError(
            "python-flint was imported before sage_alcove, perhaps by SymPy, and now calls the "
            "older FLINT of this Sage, with which it would crash. Restart Sage, and import "
            "sage_alcove first."
        )
    # A full Sage exports the symbols of its own, perhaps older, FLINT to the whole process.
    # python-flint must bind to the copy that it ships with, or it crashes.
    flags = sys.getdlopenflags()
    sys.setdlopenflags(flags | getattr(os, "RTLD_DEEPBIND", 0))
    try:
        import_module("flint")
    finally:
        sys.setdlopenflags(flags)


_load_sage()
_load_flint()
