"""Starts Sage's library in an order that works, whichever distribution provides it."""

from importlib import import_module


def _start() -> None:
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
        'run `pip install ".[passagemath]"` to get Sage as wheels, or `sage -pip install .` to '
        "install into a Sage that you have."
    )


_start()
