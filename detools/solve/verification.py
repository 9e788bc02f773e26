"""The last check on an answer with conditions, steps or several unknowns: substitution in ball arithmetic.

Its parts come from checked bases, so it looks for faults in putting them together. It fails an answer only where a
residual is shown not to vanish.
"""

import symengine
from flint import acb, ctx

from detools.calculus.parts import is_finite
from detools.functions.nodes import Expr, is_node, subexpressions
from detools.functions.substitution import substitute
from detools.functions.table import function_names
from detools.solve.assumptions import Assumptions, value_at
from detools.solve.conditions.points import approach, function_at, is_regular, linear_form
from detools.solve.family import Family, Vector
from detools.solve.problem import OdeProblem
from detools.solve.steps.pieces import cut, has_steps

_OFFSET = symengine.Rational(7, 1009)
_GENERIC_POINT = symengine.Rational(618, 997)
_PRECISION, _LIMIT_PRECISION = 192, 640
_DISTANCES = (symengine.Rational(1, 2**20), symengine.Rational(1, 2**80))


def satisfies_equations(problem: OdeProblem, family: Family, assumptions: Assumptions) -> bool:
    x, solution = problem.variable, dict(zip(problem.unknowns, _generic(family), strict=True))
    points = [point for point in problem.points if is_finite(point)]
    position = approach(problem, points[0], assumptions).position(_OFFSET) if points else _GENERIC_POINT
    for equation in problem.equations:
        residual = substitute(equation, solution)
        parts = [residual]
        if has_steps(residual):
            pieces = cut(residual, x, assumptions)
            parts = [*pieces.values(), *(weight for item in pieces.breaks for weight in item.impulses.values())]
        if any(_distance_from_zero(_opaque(part), assumptions, x, position, _PRECISION) > 0 for part in parts):
            return False
    return True


def meets_conditions(problem: OdeProblem, family: Family, assumptions: Assumptions) -> bool:
    x, vector, distance = problem.variable, _generic(family), symengine.Symbol("@distance")
    for condition in problem.conditions:
        weights, residual = linear_form(problem, condition)
        is_limit = False
        for value, weight in weights.items():
            function, position = function_at(problem, vector, value, assumptions), value.point
            if not is_regular([function], x, position, assumptions):
                is_limit, position = True, approach(problem, position, assumptions).position(distance)
            residual += weight * substitute(function, {x: position})
        if not is_limit:
            if _distance_from_zero(_opaque(residual), assumptions, distance, _OFFSET, _PRECISION) > 0:
                return False
        elif "Int" not in function_names(residual):
            far, near = (_distance_from_zero(residual, assumptions, distance, t, _LIMIT_PRECISION) for t in _DISTANCES)
            if near > 2.0**-30 and near >= far / 2:
                return False
    return True


def _generic(family: Family) -> Vector:
    return family.combined([symengine.Symbol(f"@constant {index}") for index in range(len(family.basis))])


def _opaque(expr: Expr) -> Expr:
    """Give each integral a symbol, since the residual must vanish whatever its value is."""
    integrals = sorted((part for part in subexpressions(expr) if is_node(part, "Int")), key=str)
    return expr.xreplace({call: symengine.Symbol(f"@integral {index}") for index, call in enumerate(integrals)})


def _distance_from_zero(expr: Expr, assumptions: Assumptions, x: Expr, position: Expr, precision: int) -> float:
    """Return a lower bound, which is 0 where the value cannot be computed."""
    sample = assumptions.samples()[0]

    def value_of(name: str) -> acb:
        return value_at(position, sample) if name == x.name else sample(name)

    with ctx.workprec(precision):
        value = value_at(expr, value_of)
        if not value.is_finite() or value.contains(0):
            return 0.0
        return max(min(float(value.abs_lower()), 1e300), 1e-300)
