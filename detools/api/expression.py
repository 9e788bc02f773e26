"""The expressions that the API returns."""

from collections.abc import Mapping
from typing import Any

import symengine

from detools.api.conversion import Converter, Wrapper
from detools.bounds import room
from detools.functions.numeric import complex_value
from detools.maple import arguments
from detools.maple.names import canonical_name
from detools.maple.printers.text import to_text
from detools.maple.values import Relation


class Result(Wrapper):
    """What all results share: Maple text, LaTeX, a SymPy form and numerical values."""

    def __str__(self) -> str:
        return to_text(self._value)

    def __repr__(self) -> str:
        return str(self)

    @room()
    def latex(self) -> str:
        from detools.maple.printers.latex import to_latex

        return to_latex(self._value)

    def _repr_latex_(self) -> str:
        return f"$\\displaystyle {self.latex()}$"

    @room()
    def to_sympy(self) -> Any:
        """Return the SymPy form, in the symbols that the caller passed in."""
        return self._converter.to_sympy(self._value)

    def _sympy_(self) -> Any:
        return self.to_sympy()

    @room()
    def evaluate(self, values: Mapping[Any, object] | None = None, /, **named: object) -> complex:
        """Return the numerical value, which is NaN where there is none.

        Every name needs a value: as a keyword, or in `values` under its name or its symbol.
        """
        reader = Converter()
        given = {
            arguments.name(symengine.Symbol(canonical_name(key)) if isinstance(key, str) else reader.read(key)): value
            for key, value in {**(values or {}), **named}.items()
        }
        expr = self._value.rhs if isinstance(self._value, Relation) else self._value
        return complex_value(expr, {name: reader.read_expression(value) for name, value in given.items()})


class Expression(Result):
    """An immutable expression. To compute with it, take `to_sympy()` or `sympy.sympify(expression)`."""

    def __eq__(self, other: object) -> bool:
        if isinstance(other, Expression):
            return bool(self._value == other._value)
        return bool(self._value == other) if isinstance(other, int) else NotImplemented

    def __hash__(self) -> int:
        return hash(int(self._value) if isinstance(self._value, symengine.Integer) else self._value)

    def __bool__(self) -> bool:
        return bool(self._value != 0)
