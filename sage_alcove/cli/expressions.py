"""Reading an expression from the command line. The text is parsed, and never evaluated."""

from __future__ import annotations

import ast
import operator
from collections.abc import Mapping
from typing import Any

from sage.rings.integer import Integer

_BINARY = {
    ast.Add: operator.add,
    ast.Sub: operator.sub,
    ast.Mult: operator.mul,
    ast.Div: operator.truediv,
}
_MAX_EXPONENT = 10**4


def _parse(text: str) -> ast.expr:
    try:
        return ast.parse(text.strip().replace("^", "**"), mode="eval").body
    except (SyntaxError, ValueError, RecursionError, MemoryError):
        raise ValueError(
            f'cannot read {text!r}; write something like "P[1,0]^2 - q*P[0,1]"'
        ) from None


def words_in(text: str) -> list[str]:
    """Return the names that an expression uses."""
    return sorted({node.id for node in ast.walk(_parse(text)) if isinstance(node, ast.Name)})


def evaluate(text: str, scalars: Mapping[str, Any], bases: Mapping[str, Any]) -> Any:
    """
    Return the value of an expression in integers, ``scalars``, ``+ - * / ^`` and ``bases``.

    Each of ``bases`` is a function that returns a basis, which may be indexed or called.
    """

    def value(node: ast.expr) -> Any:
        match node:
            case ast.Constant(int(number)) if not isinstance(number, bool):
                return Integer(number)
            case ast.Name(name) if name in scalars:
                return scalars[name]
            case ast.UnaryOp(ast.USub() | ast.UAdd() as sign, operand):
                return -value(operand) if isinstance(sign, ast.USub) else value(operand)
            case ast.BinOp(left, ast.Pow(), right):
                exponent = value(right)
                if not isinstance(exponent, Integer) or abs(exponent) > _MAX_EXPONENT:
                    raise ValueError(
                        f"an exponent must be an integer up to {_MAX_EXPONENT} in size"
                    )
                return value(left) ** exponent
            case ast.BinOp(left, op, right) if type(op) in _BINARY:
                return _BINARY[type(op)](value(left), value(right))
            case ast.Subscript(ast.Name(name), index) if name in bases:
                entries = index.elts if isinstance(index, (ast.Tuple, ast.List)) else [index]
                return bases[name]()[tuple(map(value, entries))]
            case ast.Call(ast.Name(name), [argument], []) if name in bases:
                return bases[name]()(value(argument))
        known = ", ".join([*scalars, *(f"{name}[...]" for name in bases)])
        raise ValueError(f"cannot read {ast.unparse(node)!r}; use integers, + - * / ^ and {known}")

    return value(_parse(text))
