"""The solutions of one kind: polynomial, rational, exponential, or those of one method. All are checked."""

from collections.abc import Callable
from dataclasses import dataclass
from typing import TypeAlias

import symengine

from detools.algebra.element import Element
from detools.calculus.exponential import exp_integral, without_constant
from detools.errors import InputError, UnsupportedError
from detools.functions.nodes import Expr
from detools.methods.local import LocalData
from detools.methods.problem import Basis, Impossible, Outcome, Problem, Solved, Undecided
from detools.methods.registry import AUTOMATIC, Method, find_method
from detools.operators import rational_solutions
from detools.operators.eigenring import lclm_factors
from detools.operators.exponential_solutions import exponential_solutions
from detools.operators.factorization import factorize
from detools.operators.operator import Operator
from detools.operators.places import places
from detools.solve.check import find_fault
from detools.solve.equation import LinearEquation
from detools.solve.linear import homogeneous_basis, operator_equation
from detools.solve.notation import function_expr, rational_multiple, together
from detools.solve.operator_algebra import product
from detools.solve.particular import particular_solution

_ZERO = symengine.Integer(0)
_REJECTED = "an answer was found, but the check by substitution did not confirm it"


@dataclass(frozen=True)
class Solutions:
    """Independent homogeneous solutions, and a particular one: 0 without a right side, None if none was found."""

    basis: Basis
    particular: Expr | None


Solver: TypeAlias = Callable[[LinearEquation], Solutions]


def polynomial(equation: LinearEquation) -> Solutions:
    return _exact(equation, rational_solutions.polynomial_solutions)


def rational(equation: LinearEquation) -> Solutions:
    return _exact(equation, rational_solutions.rational_solutions)


def _exact(equation: LinearEquation, solve: Callable[[Operator, Element], rational_solutions.Solutions]) -> Solutions:
    given, (right,) = together(equation, [equation.forcing])
    operator, x = rational_multiple(given), given.x
    right = (right * operator.leading / given.leading).trimmed()
    if not right.is_rational_in(x):
        raise InputError(f"expected a right side that is a rational function of {x}")
    found = solve(operator, right)
    if any(map(operator, found.basis)) or (found.particular is not None and operator(found.particular) != right):
        raise UnsupportedError(_REJECTED)
    particular = None if found.particular is None else function_expr(found.particular, x)
    return Solutions(tuple(without_constant(member, x) for member in found.basis), particular)


def exponential(equation: LinearEquation) -> Solutions:
    """The particular solution is a rational one."""
    x = equation.operator.x
    spaces = exponential_solutions(rational_multiple(equation.operator))
    basis = tuple(exp_integral(space.rate, x, times=p) for space in spaces for p in space.polynomials)
    if basis and find_fault(equation, basis):
        raise UnsupportedError(_REJECTED)
    return Solutions(basis, rational(equation).particular if equation.is_forced else _ZERO)


def liouvillian(equation: LinearEquation) -> Solutions:
    """An empty basis is a proof that there is no Liouvillian solution."""
    outcome = _outcome(equation, find_method("kovacic").solve, order=2)
    if isinstance(outcome, Undecided):
        raise UnsupportedError(f"cannot decide whether there are Liouvillian solutions: {outcome.reason}")
    return _completed(equation, outcome)


def riemann(equation: LinearEquation) -> Solutions:
    """Solve an equation whose normal form has at most three singular points, all regular."""

    def solve(problem: Problem) -> Outcome:
        normal = Operator([-problem.invariant, 0, 1], problem.x)
        if not normal.is_rational:
            return Impossible("the invariant is not rational")
        points = [point for place in places(normal) if (point := LocalData(problem.invariant, place)).pole_order]
        if any(point.is_irregular for point in points) or sum(point.place.degree for point in points) > 3:
            return Impossible("the singular points are not those of Riemann's equation")
        return find_method("hyper3").solve(problem)

    return _completed(equation, _outcome(equation, solve, order=2))


def doubly_periodic(equation: LinearEquation) -> Solutions:
    from detools.methods.elliptic import periodic_solutions

    operator = equation.operator
    return _checked(equation, tuple(periodic_solutions(Problem(operator))) if operator.order else ())


def by_factors(equation: LinearEquation) -> Solutions:
    """Return a full basis if every factor is solved, and otherwise the solutions of the right factors that are."""
    operator = rational_multiple(equation.operator)
    outcome = _outcome(equation, find_method("DFactor" if operator.order > 1 else "linear").solve, None)
    if isinstance(outcome, Solved):
        return _completed(equation, outcome)
    basis: Basis = ()
    for summand in lclm_factors(operator):
        factors = [factor.operator for factor in factorize(summand)]
        for start in range(summand.order == operator.order, len(factors)):
            if found := homogeneous_basis(operator_equation(product(factors[start:])), AUTOMATIC, _no_trace):
                basis += found[1]
                break
    return _checked(equation, basis)


def _checked(equation: LinearEquation, basis: Basis) -> Solutions:
    if basis and find_fault(equation, basis):
        raise UnsupportedError(_REJECTED)
    return Solutions(basis, checked_particular(equation, basis))


def _no_trace(level: int, line: str) -> None:
    return


def by_method(name: str, *, order: int | None = None) -> Solver:
    return lambda equation: _completed(equation, _outcome(equation, find_method(name).solve, order))


def _outcome(equation: LinearEquation, solve: Callable[[Problem], Outcome], order: int | None) -> Outcome:
    """Run a method as `dsolve` does, with its check, but keep the reason for a failure."""
    actual = equation.operator.order
    if order not in (None, actual):
        raise InputError(f"expected an equation of order {order}, but its order is {actual}")
    if not actual:
        return Solved(())
    outcomes: list[Outcome] = [Undecided("a polynomial of too high a degree would be needed")]

    def recorded(problem: Problem) -> Outcome:
        outcomes.append(solve(problem))
        return outcomes[-1]

    found = homogeneous_basis(equation, [Method("", recorded)], _no_trace)
    if found is None and isinstance(outcomes[-1], Solved):
        raise UnsupportedError(_REJECTED)
    return outcomes[-1] if found is None else Solved(found[1])


def _completed(equation: LinearEquation, outcome: Outcome) -> Solutions:
    basis = outcome.basis if isinstance(outcome, Solved) else ()
    return Solutions(basis, checked_particular(equation, basis))


def checked_particular(equation: LinearEquation, basis: Basis) -> Expr | None:
    operator = equation.operator
    if not equation.is_forced or not operator.order:
        return equation.forcing / equation.written[-1]
    if len(basis) < operator.order:
        return None
    particular = particular_solution(operator.coefficients, operator.x, equation.forcing, basis)
    return None if find_fault(equation, (), particular) else particular


#: The solvers under the names of their commands.
SOLVERS: dict[str, Solver] = {
    "polysols": polynomial,
    "ratsols": rational,
    "expsols": exponential,
    "kovacicsols": liouvillian,
    "constcoeffsols": by_method("const_coeffs"),
    "eulersols": by_method("Euler"),
    "hypergeomsols": by_method("hyper3", order=2),
    "RiemannPsols": riemann,
    "DFactorsols": by_factors,
    "hypergeometricsols": by_method("hypergeometricsols", order=2),
    "MeijerGsols": by_method("MeijerG"),
    "dperiodic_sols": doubly_periodic,
    "Heunsols": by_method("heun", order=2),
    "mathieusols": by_method("mathieu", order=2),
}
