"""A particular solution: undetermined coefficients or Lommel's series where they serve, or variation of parameters."""

from collections.abc import Sequence

import symengine

from detools.algebra.element import ZERO, Element
from detools.algebra.expression import complexity, to_expr
from detools.algebra.field import Generator
from detools.algebra.matrices import coefficient_rows
from detools.calculus.conversion import to_elements
from detools.calculus.integration.generators import is_laurent, unified, varying
from detools.calculus.integration.writing import written
from detools.calculus.parts import terms_of
from detools.functions.measure import size
from detools.functions.nodes import Expr
from detools.solve.lommel import power_responses
from detools.solve.undetermined import undetermined_coefficients
from detools.solve.variation import variation_of_parameters

_MOST_MULTIPLES = 6


def particular_solution(coefficients: Sequence[Element], x: Generator, forcing: Expr, basis: Sequence[Expr]) -> Expr:
    """Return a solution of `sum(coefficients[i]*y^(i)) = forcing`, given a basis of the homogeneous equation."""
    simple = left = ZERO
    for term in to_elements(terms_of(forcing)):
        if all(is_laurent(term, g) for g in varying(term, x)):
            simple += term
        else:
            left += term
    guessed, unsolved = undetermined_coefficients(coefficients, x, simple)
    left += unsolved
    if left:
        response, left = power_responses(coefficients, x, left, basis)
        guessed = unified(guessed + response) if response else guessed
    if not left:
        return written(guessed, x)
    left, *members = to_elements([to_expr(left, factored=False), *basis])
    varied = variation_of_parameters(coefficients, x, left, members)
    varied, *members = to_elements([to_expr(unified(varied), factored=False), *basis])
    varied = _without_homogeneous_part(varied, members, x)
    if not guessed:
        return written(varied, x)
    return min(written(unified(guessed + varied), x), symengine.Add(written(guessed, x), written(varied, x)), key=size)


def _without_homogeneous_part(solution: Element, basis: Sequence[Element], x: Generator) -> Element:
    """Subtract the multiple of each member that makes the solution shortest."""
    for member in basis:
        shared = [own / other for own, other in coefficient_rows([solution, member], x) if own and other]
        multiples = list(dict.fromkeys(shared))[:_MOST_MULTIPLES]
        solution = min([solution, *(solution - member * multiple for multiple in multiples)], key=complexity)
    return solution
