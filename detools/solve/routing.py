"""The way from a problem to the solver for its kind."""

from collections.abc import Sequence
from dataclasses import replace
from importlib import import_module

import symengine

from detools.functions.nodes import Expr, list_node, node
from detools.functions.substitution import substitute
from detools.functions.table import function_names
from detools.solve.answer import Answer
from detools.solve.assumptions import NOTHING, Assumptions
from detools.solve.conditions import fit
from detools.solve.conditions.points import is_regular
from detools.solve.decoupling import solve_in_turn
from detools.solve.equation import NotLinearError, linear_equation
from detools.solve.family import Family, new_constants
from detools.solve.laplace import from_zero, with_later_steps
from detools.solve.linear import GeneralSolution, Trace
from detools.solve.problem import OdeProblem
from detools.solve.real_forms import in_real_parts
from detools.solve.remainder import desol
from detools.solve.scalar import Settings, general_solution
from detools.solve.steps.pieces import as_piecewise, cut, has_steps
from detools.solve.steps.response import scalar_family
from detools.solve.systems import system_family
from detools.solve.tidying import tidy
from detools.solve.verification import satisfies_equations

_ZERO = symengine.Integer(0)


def solve_problem(
    problem: OdeProblem,
    *,
    methods: Sequence[str] | None = None,
    implicit: bool = False,
    laplace: bool = False,
    assumptions: Assumptions = NOTHING,
    trace: Trace | None = None,
) -> list[Answer]:
    """Return the exact solutions: one for a linear problem, any number for a nonlinear one, and none on failure."""
    problem = problem.exact()
    assumptions = assumptions.without(frozenset({problem.variable}))
    linear, others = _sorted_methods(methods)
    settings = Settings(linear, with_later_steps(problem, assumptions) if laplace else assumptions, trace)
    try:
        answer = _solve_linear(problem, settings, laplace)
    except NotLinearError:
        if laplace:
            raise NotLinearError("method = laplace needs linear equations") from None
    else:
        if answer is not None or not others or len(problem.unknowns) > 1:
            return [] if answer is None else [answer]
    if len(problem.unknowns) > 1:
        return solve_in_turn(
            problem, lambda part: solve_problem(part, implicit=implicit, assumptions=assumptions, trace=trace)
        )
    answers: list[Answer] = import_module("detools.solve.nonlinear").solve_nonlinear(
        *problem.equations,
        *problem.unknowns,
        conditions=problem.conditions,
        methods=methods,
        implicit=implicit,
        trace=trace or (lambda level, line: None),
        assumptions=assumptions,
    )
    return answers


def _sorted_methods(methods: Sequence[str] | None) -> tuple[Sequence[str] | None, bool]:
    """Return the names for the linear solver, and whether others are named, which a linear equation may suit too."""
    if methods is None:
        return None, False
    registry = import_module("detools.solve.nonlinear.registry")
    linear = registry.linear_names(methods)
    return linear, bool(registry.own_names(name for name in methods if name not in linear))


def _solve_linear(problem: OdeProblem, settings: Settings, laplace: bool) -> Answer | None:
    x, assumptions, is_single = problem.variable, settings.assumptions, len(problem.unknowns) == 1
    if is_single and not (problem.conditions or laplace or has_steps(*problem.equations)):
        solution = general_solution(problem.equations[0], problem.unknowns[0], settings)
        return None if solution is None else Answer.of(solution)
    given, names = problem, set().union(*map(function_names, problem.equations))
    if has_steps(*problem.equations) or names & {"abs", "signum"}:
        problem = replace(problem, equations=tuple(cut(form, x, assumptions).expression for form in problem.equations))
    if is_single:
        family = scalar_family(problem.equations[0], problem.unknowns[0], settings)
    else:
        family = system_family(problem, settings)
    if family is None:
        return _unsolved(given, assumptions) if is_single and settings.methods is None else None
    if laplace:
        family = from_zero(problem, family, assumptions)
    elif problem.conditions:
        family = fit(problem, family, assumptions)
    elif not satisfies_equations(problem, family, assumptions):
        return None
    if family is None:
        return None
    written = family
    if not names & {"Heaviside", "Dirac"} and has_steps(*family.entries):
        written = family.map(lambda entry: as_piecewise(entry, x, assumptions, lambda piece: tidy(piece, x)))
    written = in_real_parts(written, x)
    return _answer(
        given, written if written == family or satisfies_equations(problem, written, assumptions) else family
    )


def _answer(problem: OdeProblem, family: Family) -> Answer:
    places = family.places or range(len(family.basis))
    names = new_constants(max(places, default=0) + 1, (*problem.equations, *problem.conditions))
    constants = tuple(names[place] for place in places)
    if len(problem.unknowns) > 1:
        return Answer(tuple(zip(problem.unknowns, family.combined(constants), strict=True)), family.method)
    basis = tuple(member for (member,) in family.basis)
    solution = GeneralSolution(problem.unknowns[0], basis, family.particular[0], family.method, constants=constants)
    return Answer.of(solution)


def _unsolved(problem: OdeProblem, assumptions: Assumptions) -> Answer:
    (ode,), (unknown,), x = problem.equations, problem.unknowns, problem.variable
    placeholder = node("_Y", x)
    if has_steps(ode):
        remainder = node("DESol", substitute(ode, {unknown: placeholder}), placeholder)
    elif _starts_at_rest(problem, assumptions):
        return Answer.of(GeneralSolution(unknown, (), _ZERO, "uniqueness"))
    else:
        remainder = desol(linear_equation(ode, unknown))
    if problem.conditions:
        conditions = (substitute(condition, {unknown: placeholder}) for condition in problem.conditions)
        remainder = node("DESol", *remainder.args, list_node(conditions))
    return Answer.of(GeneralSolution(unknown, (), _ZERO, "DESol", remainder))


def _starts_at_rest(problem: OdeProblem, assumptions: Assumptions) -> bool:
    """Whether the equation is homogeneous, with all its initial values 0 at an ordinary point."""
    equation, values = (
        linear_equation(problem.equations[0], problem.unknowns[0]),
        problem.values_in(*problem.conditions),
    )
    if equation.is_forced or len(problem.points) != 1 or set(problem.conditions) != {value.call for value in values}:
        return False
    monic: list[Expr] = [c / equation.written[-1] for c in equation.written]
    is_complete = [value.order for value in values] == list(range(equation.operator.order))
    return is_complete and is_regular(monic, problem.variable, problem.points[0], assumptions)
