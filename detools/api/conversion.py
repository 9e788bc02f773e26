"""Arguments from Python to Maple values, and results back into the caller's own SymPy symbols.

Each function of the API makes one `Converter`, reads all its arguments through it, and wraps each result with it.
"""

import sys
import warnings
from fractions import Fraction
from typing import Any

import symengine

from detools.bounds import room
from detools.errors import InputError
from detools.functions.nodes import Expr
from detools.functions.sympy_bridge import from_symengine, from_sympy, to_sympy
from detools.functions.table import as_expression
from detools.maple.arguments import algebraic
from detools.maple.extent import bounded
from detools.maple.ordering import make_set
from detools.maple.session import evaluate_text
from detools.maple.values import List, Relation, Value


class Wrapper:
    """The base of the objects that the API returns. They are accepted as arguments again."""

    def __init__(self, value: Value, converter: "Converter") -> None:
        self._value = value
        self._converter = converter


class Converter:
    def __init__(self) -> None:
        # SymPy tells x from x with assumptions, and we do not, so the caller's objects are kept by name.
        self._originals: dict[str, Any] = {}

    def read(self, argument: object) -> Value:
        """Read Maple text, a SymPy or SymEngine object, a number, an earlier result, or a list or set of these."""
        with room():
            return bounded(self._read(argument))

    def _read(self, argument: object) -> Value:
        if isinstance(argument, str):
            return evaluate_text(argument, warn)
        if isinstance(argument, Wrapper):
            self._originals = argument._converter._originals | self._originals
            return argument._value
        if isinstance(argument, list | tuple):
            return List(tuple(map(self._read, argument)))
        if isinstance(argument, set | frozenset):
            return make_set(map(self._read, argument))
        if isinstance(argument, bool):
            raise InputError(f"expected an equation, but got {argument}; write Eq(lhs, rhs) rather than lhs == rhs")
        if isinstance(argument, Fraction):
            return symengine.Rational(argument.numerator, argument.denominator)
        if isinstance(argument, int | float | complex):
            return as_expression(argument)
        if isinstance(argument, symengine.Basic):
            return _read_symengine(argument)
        # Whoever holds a SymPy object has imported SymPy.
        if (sympy := sys.modules.get("sympy")) and isinstance(argument, sympy.Basic | sympy.FunctionClass):
            return self._read_sympy(argument)
        raise InputError(f"expected Maple text, or a SymPy or SymEngine object, but got {type(argument).__name__}")

    def properties(self) -> list[Value]:
        """Return the signs and integrality that the SymPy symbols read so far carry, as in `a::positive`."""
        return [
            Relation(symengine.Symbol(name), symengine.Symbol(quality), "::")
            for name, original in self._originals.items()
            for quality in ("nonnegative", "nonpositive", "integer")
            if not name.endswith("()") and getattr(original, f"is_{quality}") and not original.is_zero
        ]

    def read_expression(self, argument: object) -> Expr:
        return algebraic(self.read(argument))

    def to_sympy(self, value: Value) -> Any:
        """Convert an expression or an equation."""
        import sympy

        if isinstance(value, Relation):
            return sympy.Eq(self.to_sympy(value.lhs), self.to_sympy(value.rhs), evaluate=False)
        return to_sympy(value, self._originals)

    def _read_sympy(self, argument: Any) -> Value:
        import sympy

        if isinstance(argument, sympy.Equality):
            return Relation(self._read_sympy(argument.lhs), self._read_sympy(argument.rhs))
        if isinstance(argument, sympy.core.relational.Relational):
            relation = argument.reversed if ">" in argument.rel_op else argument
            left, right = map(self._read_sympy, relation.args)
            return Relation(left, right, relation.rel_op.replace("!=", "<>"))
        if isinstance(argument, sympy.core.function.UndefinedFunction):
            return symengine.Symbol(argument.__name__)
        if not isinstance(argument, sympy.Expr):
            raise InputError(f"expected an equation or an expression, but got {argument}")
        return from_sympy(argument, self._originals)


def warn(hint: str) -> None:
    """The warning points at the caller's own line."""
    level, frame = 1, sys._getframe()
    while frame.f_back and frame.f_globals.get("__name__", "").startswith(("detools.", "contextlib")):
        level, frame = level + 1, frame.f_back
    warnings.warn(hint, stacklevel=level)


def _read_symengine(argument: Any) -> Value:
    if argument.is_Equality:
        return Relation(*map(from_symengine, argument.args))
    if not isinstance(argument, symengine.Expr):
        raise InputError(f"expected an equation or an expression, but got {argument}")
    return from_symengine(argument)
