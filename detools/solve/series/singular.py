"""Series at a singular point of a linear equation: Frobenius's at a regular one, and asymptotic ones otherwise.

Coefficients that are not rational are cut off beyond the terms that matter. A particular solution is built term by
term, each cancelling the largest term of the residual.
"""

from dataclasses import replace
from fractions import Fraction

import symengine

from detools.errors import UnsupportedError
from detools.functions.differentiation import differentiate
from detools.functions.nodes import Expr
from detools.functions.table import BUILDER as f
from detools.functions.table import function_names
from detools.solve.answer import Answer
from detools.solve.assumptions import Assumptions
from detools.solve.conditions.elimination import solution_space
from detools.solve.conditions.fitting import combined, constant_weights
from detools.solve.equation import LinearEquation, linear_equation
from detools.solve.family import Family, new_constants
from detools.solve.linear import GeneralSolution
from detools.solve.local.expander import Approach, Expander
from detools.solve.local.expansion import PLAIN, Expansion, Term, fraction_expr
from detools.solve.local_analysis import formal_families
from detools.solve.problem import OdeProblem
from detools.solve.series.terms import local_power, series_expr, term_expr, with_errors

_ZERO, _ONE = symengine.Integer(0), symengine.Integer(1)
_SPARE_TERMS = 6


def is_ordinary(equation: LinearEquation, approach: Approach, assumptions: Assumptions) -> bool:
    expander = Expander(approach, _SPARE_TERMS, assumptions)
    quotients = (part / equation.written[-1] for part in (*equation.written[:-1], equation.forcing))
    terms = [term for quotient in quotients for term in expander.cleaned(expander.expand(quotient)).terms()]
    return all(_is_whole(term) and term.power >= 0 for term in terms)


def _is_whole(term: Term) -> bool:
    return term.scale == PLAIN and not term.logarithms and term.power.denominator == 1


def singular_solution(problem: OdeProblem, approach: Approach, order: int, assumptions: Assumptions) -> Answer | None:
    if approach.point == -symengine.oo:
        raise UnsupportedError("expand at infinity rather than at -infinity")
    equation = linear_equation(problem.equations[0], problem.unknowns[0])
    family = _family(equation, approach, order, assumptions)
    if problem.conditions:
        longer = _family(equation, approach, order + _SPARE_TERMS, assumptions)
        weights = constant_weights(problem, longer.map(with_errors), assumptions)
        if weights is None:
            return None
        family = combined(family, weights)
        if not family.basis:
            expansion = Expander(approach, order, assumptions).expand(with_errors(family.particular[0]))
            if set(expansion.parts) == {PLAIN}:
                family = replace(family, particular=(series_expr(expansion, approach),))
    basis = tuple(member for (member,) in family.basis)
    constants = new_constants(len(basis), (*problem.equations, *problem.conditions))
    return Answer.of(GeneralSolution(equation.unknown, basis, family.particular[0], "series", constants=constants))


def _family(equation: LinearEquation, approach: Approach, length: int, assumptions: Assumptions) -> Family:
    rational = (
        equation if equation.operator.monic().is_rational else _truncated(equation, approach, length, assumptions)
    )
    families = formal_families(replace(rational, forcing=_ZERO), approach.point, None, length)
    particular = _particular(equation, approach, length, assumptions) if equation.is_forced else _ZERO
    members = (m for family in families for m in sorted(family.members, key=lambda m: "ln" in function_names(m)))
    return Family.scalar(members, particular, "series")


def _truncated(equation: LinearEquation, approach: Approach, length: int, assumptions: Assumptions) -> LinearEquation:
    expander = Expander(approach, _SPARE_TERMS, assumptions)
    monic = [c / equation.written[-1] for c in equation.written]
    pole = max(-part.valuation for c in monic for part in expander.cleaned(expander.expand(c)).parts.values())
    expander = Expander(approach, length + _SPARE_TERMS + 2 * int(pole), assumptions)
    ode = _ZERO
    for k, coefficient in enumerate(monic):
        terms = list(expander.expand(coefficient).terms())
        if not all(map(_is_whole, terms)):
            raise UnsupportedError("the coefficients have no expansion in whole powers at the point")
        ode += symengine.Add(*(term_expr(t, approach) for t in terms)) * differentiate(equation.unknown, approach.x, k)
    return linear_equation(ode, equation.unknown)


def _particular(equation: LinearEquation, approach: Approach, length: int, assumptions: Assumptions) -> Expr:
    expander = Expander(approach, length + _SPARE_TERMS, assumptions)
    coefficients = [expander.cleaned(expander.expand(c)) for c in equation.written]
    slope = 1 if approach.is_infinite else -1
    gain = Fraction(min(c.parts[PLAIN].valuation + slope * k for k, c in enumerate(coefficients) if c.parts))

    def image(function: Expr) -> Expansion:
        products = (c * expander.expand(differentiate(function, approach.x, k)) for k, c in enumerate(coefficients))
        return sum(products, Expansion({}))

    solution = _ZERO
    for scale, part in expander.cleaned(expander.expand(equation.forcing)).parts.items():
        if scale.polar:
            raise UnsupportedError("the forcing has no expansion in powers at the point")
        residual, end = Expansion({scale: part}), min(Fraction(part.valuation) + length, part.order)
        while (lead := next(expander.cleaned(residual).terms(), None)) and lead.power < end:
            count = lead.logarithms + equation.operator.order + 1
            guesses = [term_expr(Term(scale, lead.power - gain, k, _ONE), approach) for k in range(count)]
            images = [*map(image, guesses), residual * Expansion.of(-_ONE)]
            rows = [[item.coefficient(scale, lead.power, k) for item in images] for k in range(count)]
            weights = solution_space(rows, count, assumptions)
            if weights is None:
                raise UnsupportedError("found no series for a particular solution")
            for weight, guess, item in zip(weights[-1], guesses, images, strict=False):
                solution += weight * guess
                residual += item * Expansion.of(-weight)
            residual = residual.without(*(term for term in residual.terms() if term.power <= lead.power))
        solution += f.O(local_power(approach, scale.shift + fraction_expr(Fraction(end) - gain)))
    return solution
