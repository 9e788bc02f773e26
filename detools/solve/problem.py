"""What `dsolve` is given, sorted into equations, unknowns, variable and conditions.

Equations and conditions are expressions that stand for `expression = 0`, with their floats as they were typed. In an
equation the unknowns are taken at the variable: `y(x)`, `@D(y, [1], x)`. In a condition they are taken at other points:
`y(0) - 1`, `@D(y, [1], a) + 2*y(b)`. `OdeProblem.values_in` takes either kind apart.
"""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass, replace
from typing import NamedTuple

import symengine

from detools.bounds import check_equation_order
from detools.errors import InputError, UnsupportedError
from detools.functions.measure import size
from detools.functions.nodes import Expr, derivative_node, derivative_parts, node, nodes_in
from detools.functions.numeric import rationalize
from detools.functions.substitution import depends_on
from detools.functions.table import is_known
from detools.solve.equation import find_unknown


class PointValue(NamedTuple):
    """The derivative of the given order of an unknown, such as `y(x)`, at a point."""

    unknown: Expr
    order: int
    point: Expr

    @property
    def call(self) -> Expr:
        return derivative_node(self.unknown.get_name(), [1] * self.order, self.point)


@dataclass(frozen=True)
class OdeProblem:
    equations: tuple[Expr, ...]
    #: Such as `y(x)`, one for each equation: in the order given, or else by name.
    unknowns: tuple[Expr, ...]
    variable: Expr
    conditions: tuple[Expr, ...] = ()

    def values_in(self, *exprs: Expr) -> list[PointValue]:
        """Return the values of unknowns that occur in the expressions, by unknown, point and order."""
        named = {unknown.get_name(): unknown for unknown in self.unknowns}
        found = {PointValue(named[name], order, point) for name, order, point in _calls(exprs) if name in named}
        return sorted(found, key=lambda value: (self.unknowns.index(value.unknown), str(value.point), value.order))

    def order(self, unknown: Expr) -> int:
        """Return the order of the highest derivative of an unknown in the equations."""
        return max((value.order for value in self.values_in(*self.equations) if value.unknown == unknown), default=0)

    @property
    def points(self) -> list[Expr]:
        """The distinct points of the conditions, with numbers first and rising."""
        points = {value.point for value in self.values_in(*self.conditions)}
        return sorted(points, key=lambda p: (0, float(p), "") if p.is_Number and p.is_real else (1, 0.0, str(p)))

    def exact(self) -> "OdeProblem":
        """Return the problem with rational numbers in place of floats."""
        equations, conditions = (tuple(map(rationalize, part)) for part in (self.equations, self.conditions))
        return replace(self, equations=equations, conditions=conditions)


def make_problem(forms: Sequence[Expr], unknowns: Sequence[Expr] = ()) -> OdeProblem:
    """Sort equations and conditions, given in any order. Without `unknowns`, the differentiated functions are taken."""
    if not forms:
        raise InputError("expected a differential equation")
    variables = {unknown.args[0] for unknown in unknowns} or {_variable(forms)}
    if len(variables) > 1:
        raise InputError("the unknowns must be functions of one and the same variable")
    x = variables.pop()
    unknowns = tuple(dict.fromkeys(unknowns)) or _unknowns(forms, x)
    problem = OdeProblem((), unknowns, x)
    equations, conditions = [], []
    for form in forms:
        points = {value.point for value in problem.values_in(form)}
        if x in points or len(forms) == 1:
            equations.append(form)
        elif points and not depends_on(form, x):
            conditions.append(form)
        elif points:
            raise InputError(f"a condition must not depend on the variable {x}")
        else:
            raise InputError(f"each equation and condition must hold {' or '.join(map(str, unknowns))}")
    problem = OdeProblem(tuple(equations), unknowns, x, tuple(conditions))
    _check_shape(problem)
    return problem


def _check_shape(problem: OdeProblem) -> None:
    values = problem.values_in(*problem.equations)
    for value in values:
        check_equation_order(value.order)
        if value.point != problem.variable:
            raise UnsupportedError(f"{value.unknown.get_name()} occurs at another argument than {problem.variable}")
    for unknown in problem.unknowns:
        if all(value.unknown != unknown for value in values):
            raise InputError(f"the equation does not hold {unknown}")
    if len(problem.equations) != len(problem.unknowns):
        names = ", ".join(map(str, problem.unknowns))
        raise InputError(f"expected as many equations as unknowns, but got {len(problem.equations)} for {names}")


def _calls(exprs: Iterable[Expr]) -> set[tuple[str, int, Expr]]:
    """Return the name, the order and the argument of each call of an unknown function of one argument."""
    calls = (derivative_parts(call) for expr in exprs for call in nodes_in(expr))
    return {
        (name, len(positions), args[0])
        for name, positions, args in filter(None, calls)
        if len(args) == 1 and not is_known(name) and not name.startswith("@") and name != "RootOf"
    }


def _variable(forms: Sequence[Expr]) -> Expr:
    """Return the name at which the highest derivative is taken. In `D(y)(a) = b`, the name is only a point."""
    candidates = [
        (order, size(form), str(point), point)
        for form in forms
        for _, order, point in _calls([form])
        if order and isinstance(point, symengine.Symbol)
    ]
    if not candidates:
        unknown = find_unknown(forms[0])
        raise UnsupportedError(f"{unknown} is not a function of one variable; partial equations are not supported")
    return max(candidates, key=lambda candidate: candidate[:3])[3]


def _unknowns(forms: Sequence[Expr], x: Expr) -> tuple[Expr, ...]:
    calls = _calls(forms)
    count = sum(any(point == x for _, _, point in _calls([form])) for form in forms)
    present = {name for name, _, point in calls if point == x}
    differentiated = {name for name, order, point in calls if point == x and order}
    conditioned = present & {name for name, _, point in calls if not depends_on(point, x)}
    for names in (differentiated, present, conditioned):
        if len(names) == count:
            return tuple(node(name, x) for name in sorted(names))
    unknowns = tuple(node(name, x) for name in sorted(differentiated))
    if len(unknowns) > count:
        listed = " and ".join(map(str, unknowns))
        raise InputError(f"{listed} are all differentiated: say which is the unknown, as in dsolve(ode, y(x))")
    return unknowns
