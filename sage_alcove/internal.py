"""
What a prompt sees of our classes.

Some methods are called by other files of the package, but are no part of the interface. They are
marked, and the reference and tab completion leave them out, together with the attributes that hold
an object's data.
"""

from __future__ import annotations

from collections.abc import Callable
from functools import update_wrapper
from inspect import Signature, getfullargspec, signature
from types import MethodType
from typing import Generic, TypeVar

from .sage_types import Input

_F = TypeVar("_F", bound=Callable[..., object])
_T = TypeVar("_T")
_marked: set[str] = set()


def internal(method: _F) -> _F:
    """Mark a method of a public class as the package's own."""
    _marked.add(method.__qualname__)
    return method


def is_marked(qualified_name: str) -> bool:
    """Return whether a name such as ``Basis.column`` has been marked."""
    return qualified_name in _marked


class HidesInternals:
    """For a public class. ``_public_attributes`` names the data that users may read."""

    _public_attributes: tuple[str, ...] = ()

    def __init_subclass__(cls) -> None:
        """Sage's help takes the arguments of a class from ``__call__``, so we put them there."""
        super().__init_subclass__()
        if "__classcall_private__" not in vars(cls):
            return
        inherited, given = cls.__call__, signature(vars(cls)["__classcall_private__"].__func__)

        def __call__(self: HidesInternals, /, *arguments: Input, **keywords: Input) -> Input:
            return inherited(self, *arguments, **keywords)

        shown = Signature([p.replace(annotation=p.empty) for p in given.parameters.values()][1:])
        vars(__call__).update(__signature__=shown, _sage_argspec_=lambda: getfullargspec(__call__))
        cls.__call__ = __call__  # type: ignore[method-assign]

    def _is_shown(self, name: str) -> bool:
        if name.startswith("_") or name in self._public_attributes:
            return True
        owner = next((base for base in type(self).__mro__ if name in vars(base)), None)
        if owner is None:  # an attribute of the instance, or a method from a category of Sage
            return name not in getattr(self, "__dict__", ())
        if not owner.__module__.startswith(__name__.split(".")[0]):
            return True
        is_method = hasattr(type(vars(owner)[name]), "__get__") and name != "Element"
        return is_method and not is_marked(f"{owner.__qualname__}.{name}")

    def __dir__(self) -> list[str]:
        return [name for name in super().__dir__() if self._is_shown(name)]


class _Indexable(Generic[_T]):
    """A bound method of one argument, which may also stand in square brackets."""

    __iter__ = None

    def __init__(self, method: Callable[..., _T]) -> None:
        self._method = method
        update_wrapper(self, method)

    def __call__(self, *arguments: Input, **keywords: Input) -> _T:
        return self._method(*arguments, **keywords)

    def __getitem__(self, index: Input) -> _T:
        return self._method(index)

    def __repr__(self) -> str:
        return repr(self._method)

    def __reduce__(self) -> str | tuple[object, ...]:
        return self._method.__reduce__()


class indexable(Generic[_T]):
    """Decorates a method, so that ``H.X[1,0]`` means ``H.X((1,0))``, as elements are printed."""

    def __init__(self, function: Callable[..., _T]) -> None:
        self._function = function

    def __get__(self, instance: object, owner: type | None = None) -> Callable[..., _T]:
        if instance is None:
            return self._function
        return _Indexable(MethodType(self._function, instance))
