"""Numeric solutions from Python."""

from collections.abc import Callable
from typing import Any

import numpy as np
import symengine

from detools.api.conversion import Converter, Wrapper
from detools.api.odes import python_problem
from detools.api.options import read_keywords, run_command
from detools.bounds import room
from detools.errors import InputError
from detools.functions.nodes import Expr
from detools.maple.commands import numeric
from detools.maple.printers.text import to_text
from detools.maple.values import DerivativeOperator, Value, is_name
from detools.solve.problem import PointValue


@room()
def dsolve_numeric(
    ode: object, unknown: object = None, *, conditions: object = None, **options: object
) -> "NumericSolution":
    """Solve an initial or a boundary value problem numerically.

    `ode`, `unknown` and `conditions` are those of `dsolve`. The options are those of `dsolve(..., numeric)` in Maple's
    language, such as `stiff=True`, `abserr=1e-8` or `range=(0, 10)`, without `output` and `parameters`.
    """
    for keyword in {"output", "parameters"}.intersection(options):
        raise InputError(f"`{keyword}` is an option in Maple's language only")
    converter = Converter()
    problem = python_problem(converter, ode, unknown, conditions)
    given = read_keywords(converter, options)
    return NumericSolution(run_command(lambda evaluator: numeric.dsolve_numeric(evaluator, problem, given)), converter)


class NumericSolution(Wrapper):
    """`solution(x)` is a dictionary of the values at x, and `solution["y"]` is one unknown as a function.

    Either takes a number or an array. A point that the solution does not reach raises `DetoolsError`.
    """

    __iter__ = None

    def __call__(self, point: Any) -> Any:
        if self._value.part is not None:
            # It is one procedure of `output = listprocedure`, taken from a session.
            return self._values(self._value.part, point)
        return {to_text(part): self._values(part, point) for part in self._value.source.parts()}

    @room()
    def __getitem__(self, expression: object) -> Callable[[Any], Any]:
        """The key is an unknown, such as `"y"` or `"D(y)"`, or any expression in the unknowns and their derivatives."""
        expr = self._completed(Converter().read(expression))
        self._values(expr, [])
        return lambda point: self._values(expr, point)

    def __repr__(self) -> str:
        problem = self._value.source.problem
        return f"<numeric solution for {', '.join(map(to_text, problem.unknowns))}>"

    def _completed(self, value: Value) -> Expr:
        problem = self._value.source.problem
        named = {unknown.get_name(): unknown for unknown in problem.unknowns}
        if isinstance(value, DerivativeOperator) and value.name in named:
            return PointValue(named[value.name], len(value.positions), problem.variable).call
        if is_name(value) and value.name in named:
            return named[value.name]
        if not isinstance(value, symengine.Basic):
            raise InputError(f"expected an unknown or an expression in the unknowns, but got {to_text(value)}")
        return value

    def _values(self, expr: Expr, point: Any) -> Any:
        try:
            points = np.asarray(point).astype(float, casting="unsafe" if np.isrealobj(point) else "safe")
        except (TypeError, ValueError):
            raise InputError(f"expected a real number or an array of them, but got {point!r}") from None
        values = self._value.source.solution.values([expr], points.ravel()).reshape(points.shape)
        return values if values.ndim else values.item()
