"""Exact solutions of one nonlinear equation.

The modules of `methods` give families of curves. `search` fits them to the conditions, solves them for the unknown,
and keeps what passes `check`.
"""

from collections.abc import Sequence
from dataclasses import replace

import symengine

from detools.calculus.parts import is_finite, map_operands
from detools.errors import InputError, UnsupportedError
from detools.functions.nodes import Expr, is_node, node
from detools.functions.substitution import substitute
from detools.functions.variables import free_symbols, fresh_symbol
from detools.solve.answer import Answer
from detools.solve.assumptions import NOTHING, Assumptions
from detools.solve.family import new_constants
from detools.solve.linear import Trace
from detools.solve.nonlinear.conditions import Conditions, Place
from detools.solve.nonlinear.equation import CONSTANT_PREFIX, Curve, Equation, Start
from detools.solve.nonlinear.registry import own_names
from detools.solve.nonlinear.search import Search
from detools.solve.nonlinear.values import has_integral
from detools.solve.problem import OdeProblem, PointValue

__all__ = ["solve_nonlinear"]

_ORDINALS = {1: "first", 2: "second", 3: "third"}


def solve_nonlinear(
    ode: Expr,
    unknown: Expr,
    *,
    conditions: Sequence[Expr] = (),
    methods: Sequence[str] | None = None,
    implicit: bool = False,
    trace: Trace | None = None,
    assumptions: Assumptions = NOTHING,
) -> list[Answer]:
    """Return each solution of `ode = 0` that meets the conditions, or none on failure."""
    problem = OdeProblem((ode,), (unknown,), unknown.args[0], tuple(conditions)).exact()
    trace = trace or (lambda level, line: None)
    search = Search(assumptions, trace)
    chosen = None if methods is None else own_names(methods)
    equation = replace(_equation(problem, search), implicit=implicit, methods=chosen)
    trace(2, f"Methods for {_ORDINALS.get(equation.order, 'high')} order ODEs:")
    curves = _with_conditions(equation, _conditions(problem), search) if conditions else search.solve(equation)
    return [Answer((_written(curve, equation, problem),), search.method) for curve in curves]


def _equation(problem: OdeProblem, search: Search) -> Equation:
    (ode,), (unknown,), x = problem.equations, problem.unknowns, problem.variable
    jets = search.names(problem.order(unknown) + 1)
    if len(jets) == 1:
        raise InputError(f"expected a differential equation, but no derivative of {unknown} is in it")
    form = ode.xreplace({PointValue(unknown, order, x).call: jet for order, jet in enumerate(jets)})
    for call in form.atoms(symengine.FunctionSymbol):
        if call.get_name() in ("Int", "Diff") and not free_symbols(call.args[0]).isdisjoint(jets):
            raise UnsupportedError(f"{unknown} occurs inside {call.get_name()}, which is not supported")
    return Equation(form, x, jets)


def _conditions(problem: OdeProblem) -> Conditions:
    places = {value.call: Place(value.order, value.point) for value in problem.values_in(*problem.conditions)}
    names = {call: place.name for call, place in places.items()}
    forms = tuple(condition.xreplace(names) for condition in problem.conditions)
    if not all(map(is_finite, forms)):
        raise InputError("the value in a condition must be finite")
    return Conditions(forms, tuple(places.values()))


def _with_conditions(equation: Equation, conditions: Conditions, search: Search) -> list[Curve]:
    """Initial values go through each reduction of the order, which often leaves integrals that can be done."""
    given, point = conditions.given(), conditions.places[0].point
    wanted = [Place(order, point) for order in range(equation.order)]
    if not is_finite(point) or len(given) < len(conditions.forms) or not given.keys() <= set(wanted):
        return search.meet(equation, conditions)
    if len(given) < len(wanted) and (found := search.meet(equation, conditions)):
        return found
    start = Start(point, tuple(given[place] if place in given else search.constant() for place in wanted))
    started = replace(equation, start=start)
    found = [search.on_both_sides(curve, started) for curve in search.solve(started)]
    return found or (search.meet(equation, conditions) if len(given) == len(wanted) > 1 else [])


def _written(curve: Curve, equation: Equation, problem: OdeProblem) -> tuple[Expr, Expr]:
    names = free_symbols(curve.left) | free_symbols(curve.right)
    constants = sorted((name for name in names if name.name.startswith(CONSTANT_PREFIX)), key=lambda name: name.name)
    public = new_constants(len(constants), (*problem.equations, *problem.conditions))
    values = {equation.y: problem.unknowns[0], **dict(zip(constants, public, strict=True))}
    left, right = (_with_public_bounds(side) for side in curve.substitute(values))
    return left, right


def _with_public_bounds(expr: Expr) -> Expr:
    if not has_integral(expr):
        return expr
    expr = map_operands(_with_public_bounds, expr)
    if (is_node(expr, "Int") or is_node(expr, "Intat")) and expr.args[1].name.startswith("@"):
        integrand, old, *limits = expr.args
        new = fresh_symbol(expr.free_symbols)
        return node(expr.get_name(), substitute(integrand, {old: new}), new, *limits)
    return expr
