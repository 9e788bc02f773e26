"""The general solution of a linear equation: try the methods in turn, check, and add a particular solution."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from typing import TypeAlias

import symengine

from detools.algebra.expression import to_expr
from detools.calculus.exponential import exp_integral
from detools.errors import InputError
from detools.functions.measure import size
from detools.functions.nodes import Expr, node
from detools.methods.problem import Basis, Partial, Problem, Solved
from detools.methods.registry import AUTOMATIC, Method, find_method
from detools.methods.standard.frame import basis_rank, is_closed, open_parts, without_constant_factor
from detools.operators.operator import Operator
from detools.solve.attempts import attempt
from detools.solve.check import find_fault
from detools.solve.equation import LinearEquation, linear_equation
from detools.solve.family import new_constants
from detools.solve.particular import particular_solution
from detools.solve.remainder import desol, remainder_of

#: Takes the lowest `infolevel` at which to show a line, and the line.
Trace: TypeAlias = Callable[[int, str], None]

_ORDINALS = {1: "first", 2: "second", 3: "third"}


@dataclass(frozen=True)
class GeneralSolution:
    unknown: Expr
    basis: Basis
    particular: Expr
    method: str
    #: A `DESol` node for what no method solved.
    remainder: Expr | None = None
    #: The arbitrary constants, one for each member of the basis.
    constants: tuple[Expr, ...] = ()

    @property
    def expression(self) -> Expr:
        terms = [constant * solution for constant, solution in zip(self.constants, self.basis, strict=True)]
        return symengine.Add(*terms, self.particular, 0 if self.remainder is None else self.remainder)


def solve_ode(
    ode: Expr, unknown: Expr | None = None, methods: Sequence[str] | None = None, trace: Trace | None = None
) -> GeneralSolution | None:
    """Solve the linear equation `ode = 0`. Without an answer, the result is `DESol`, or None if methods were named."""
    chosen = AUTOMATIC if methods is None else list(map(find_method, methods))
    equation = linear_equation(ode, unknown)
    order, trace = equation.operator.order, trace or (lambda level, line: None)
    if order < 1:
        raise InputError(f"expected a differential equation, but no derivative of {equation.unknown} is left in it")
    trace(2, f"Methods for {_ORDINALS.get(order, 'high')} order ODEs:")
    partials: list[tuple[str, Partial]] = []
    found = homogeneous_basis(equation, chosen, trace, partials)
    if found is not None:
        method, basis = found
        particular = _particular(equation, basis, trace)
        if particular is not None:
            basis = _in_usual_order(equation, basis)
            return GeneralSolution(equation.unknown, basis, particular, method, constants=new_constants(order, [ode]))
    for method, partial in sorted(partials, key=lambda found: -len(found[1].basis)):
        constants = new_constants(order, [ode])
        remainder = remainder_of(equation, partial, constants)
        if find_fault(equation, partial.basis, remainder) is None:
            return GeneralSolution(
                equation.unknown,
                partial.basis,
                symengine.Integer(0),
                method,
                remainder,
                constants[: len(partial.basis)],
            )
    if methods is not None:
        return None
    return GeneralSolution(equation.unknown, (), symengine.Integer(0), "DESol", desol(equation))


def homogeneous_basis(
    equation: LinearEquation, methods: Sequence[Method], trace: Trace, partials: list[tuple[str, Partial]] | None = None
) -> tuple[str, Basis] | None:
    """Return the first checked basis in its best form, or else the best of the others, and its method.

    Factorisations that solve only a part are added to `partials`.
    """
    problem = Problem(equation.operator, lambda operator: _auxiliary_basis(operator, trace), _auxiliary_particular)
    reserves: list[tuple[str, Basis]] = []
    for method in methods:
        trace(3, f"-> Trying {method.name}")
        outcome = attempt(method, problem)
        if isinstance(outcome, Partial) and partials is not None:
            partials.append((method.name, outcome))
        if not isinstance(outcome, Solved):
            trace(4, f"<- {method.name} failed: {outcome.reason}")
            continue
        basis = tuple(without_constant_factor(solution, equation.variable) for solution in outcome.basis)
        fault = find_fault(equation, basis) if len(basis) == problem.order else "its basis is short"
        if fault:
            trace(2, f"<- the answer of {method.name} was rejected: {fault}")
            continue
        trace(2, f"<- {method.name} successful" + (f": {outcome.how}" if outcome.how else ""))
        # Above order 2, a particular solution is much shorter from factors, even with integrals, than from series.
        suffices = (
            method.is_final
            or (equation.is_forced and problem.order > 2 and method.suits_forcing)
            or _has_needed_integrals_only(problem, basis)
        )
        if suffices and not outcome.disguised:
            return method.name, _with_simple_member(equation, basis, [found for _, found in reserves])
        reserves.append((method.name, basis))
    return min(reserves, key=lambda found: basis_rank(found[1]), default=None)


def _with_simple_member(equation: LinearEquation, basis: Basis, others: list[Basis]) -> Basis:
    """Keep the elementary solution of a reducible equation beside a special function that spares the integral."""
    simple = [other[0] for other in others if len(other) == 2 and is_closed(other[0]) and not is_closed(other[1])]
    mixed = [(first, second) for first in simple[:1] for second in sorted(basis, key=size)]
    return next((pair for pair in mixed if find_fault(equation, pair) is None), basis)


def _has_needed_integrals_only(problem: Problem, basis: Basis) -> bool:
    """The integral in the Wronskian is in every basis, so another method could not do without it."""
    found = set().union(*map(open_parts, basis))
    return not found or found <= open_parts(exp_integral(problem.normal_rate, problem.x))


def operator_equation(operator: Operator) -> LinearEquation:
    written = tuple(to_expr(c, factored=False) for c in operator.coefficients)
    return LinearEquation(node("_Y", operator.x.expr), operator, written, symengine.Integer(0))


def _auxiliary_basis(operator: Operator, trace: Trace) -> Basis | None:
    found = homogeneous_basis(
        operator_equation(operator), AUTOMATIC, lambda level, line: trace(level + 1, "   " + line)
    )
    return None if found is None else found[1]


def _auxiliary_particular(operator: Operator, forcing: Expr, basis: Basis) -> Expr:
    return particular_solution(operator.coefficients, operator.x, forcing, basis)


def _particular(equation: LinearEquation, basis: Basis, trace: Trace) -> Expr | None:
    if not equation.is_forced:
        return equation.forcing
    trace(3, "-> Computing a particular solution")
    particular = particular_solution(equation.operator.coefficients, equation.operator.x, equation.forcing, basis)
    fault = find_fault(equation, (), particular)
    if fault:
        trace(2, f"<- the particular solution was rejected: {fault}")
    return None if fault else particular


def _in_usual_order(equation: LinearEquation, basis: Basis) -> Basis:
    """Where Maple ends with an integration, the constant of that integration is its last."""
    x, lower = equation.variable, equation.operator.coefficients[:-1]
    if not any(lower) and set(basis) == {x**k for k in range(len(lower))}:
        return tuple(x**k for k in reversed(range(len(lower))))
    return tuple(sorted(basis, key=lambda member: member == 1)) if equation.is_forced else basis
