r"""An entry that is written exactly, as `\frac{1}{\sqrt{2}}`, `1/Sqrt[2]` or `-sqrt(3)/2`."""

import ast
import cmath
import operator
import re
from collections.abc import Callable
from typing import Any

_LONGEST = 200  # characters
_DEEPEST = 4  # fractions and roots inside each other
_GROUP = r"(?:\{([^{}]*)\}|(\d))"
_FRACTION = re.compile(rf"\\[dtc]?frac\s*{_GROUP}\s*{_GROUP}")
_ROOT = re.compile(rf"\\sqrt\s*{_GROUP}|Sqrt\[([^\[\]]*)\]|√([\d.]+)")
_SPELLINGS = {
    r"\\(cdot|times)|×": "*",
    r"\\mathrm\{i\}|\bim\b|(?<![A-Za-z])[Ij]\b": "i",
    r"\^\{([^{}]*)\}": r"^(\1)",
    r"//": "/",  # Julia's rationals
}
_SIDE_BY_SIDE = re.compile(r"(?<=[\d.)i])\s*(?=[(i]|sqrt)|(?<=\))\s*(?=\d)")
_OPERATORS: dict[type, Callable[..., Any]] = {
    ast.Add: operator.add,
    ast.Sub: operator.sub,
    ast.Mult: operator.mul,
    ast.Div: operator.truediv,
    ast.Pow: operator.pow,
    ast.USub: operator.neg,
    ast.UAdd: operator.pos,
}


def exact_value(text: str) -> complex | None:
    r"""The value of arithmetic on numbers, square roots and the imaginary unit. Nothing is run.

    >>> [exact_value(text) for text in (r"-\frac{\sqrt{4}}{8}", "I/Sqrt[4]", "2 10^-1", "x")]
    [(-0.25+0j), 0.5j, None, None]
    """
    if len(text) > _LONGEST:
        return None
    for pattern, plain in _SPELLINGS.items():
        text = re.sub(pattern, plain, text)
    for _ in range(_DEEPEST):
        text = _ROOT.sub(lambda root: f"sqrt({''.join(root.groups(''))})", text)
        text = _FRACTION.sub(r"((\1\2)/(\3\4))", text)
    python = _SIDE_BY_SIDE.sub("*", text).replace("^", "**").strip()
    if not re.fullmatch(r"(sqrt|[-+*/(). \deEi])+", python):
        return None
    try:
        return _value(ast.parse(python, mode="eval").body) + 0
    except (SyntaxError, ValueError, ArithmeticError):
        return None


def _value(node: ast.expr) -> complex:
    match node:
        case ast.Constant(value=int() | float() as number):
            return complex(number)
        case ast.Name(id="i"):
            return 1j
        case ast.Call(func=ast.Name(id="sqrt"), args=[argument], keywords=[]):
            return cmath.sqrt(_value(argument) + 0)  # adding 0 clears the sign of a zero
        case ast.UnaryOp(op=sign, operand=operand) if type(sign) in _OPERATORS:
            return _OPERATORS[type(sign)](_value(operand))
        case ast.BinOp(left=left, op=between, right=right) if type(between) in _OPERATORS:
            return _OPERATORS[type(between)](_value(left), _value(right))
    raise ValueError
