"""Variation of parameters: the particular solution `sum(y_i*int(W_i*g/W))` for any forcing g."""

from collections.abc import Sequence

from detools.algebra.element import ZERO, Element
from detools.algebra.expression import to_expr
from detools.algebra.field import Generator
from detools.algebra.matrices import combination
from detools.calculus.conversion import to_element
from detools.calculus.integration.answers import antiderivative_element, inert_integral
from detools.calculus.integration.generators import call_name, varying
from detools.solve.wronskian import by_known_pair, closed_wronskian, cofactors, derivative_rows

_WITHOUT_LADDER = ("Heun", "hypergeom", "MeijerG")


def variation_of_parameters(
    coefficients: Sequence[Element], x: Generator, forcing: Element, basis: Sequence[Element]
) -> Element:
    rows = derivative_rows(basis, x)
    minors = cofactors(rows)
    wronskian = closed_wronskian(combination(minors, rows[-1]), basis, -coefficients[-2] / coefficients[-1], x)
    if len(wronskian.num) > 1 and sum(call_name(g).startswith(_WITHOUT_LADDER) for g in varying(wronskian, x)) > 2:
        # No integral over such a determinant is closed, and division in the field would multiply it by its conjugates.
        divisor = to_expr(wronskian, x)
        integrands = (to_expr(minor * forcing / coefficients[-1], x) / divisor for minor in minors)
        return combination(basis, [to_element(inert_integral(integrand, x.expr)) for integrand in integrands])
    if len(basis) > 2:
        minors = [by_known_pair(minor, x) or minor for minor in minors]
    weight, result = forcing / (coefficients[-1] * wronskian), ZERO
    for member, minor in zip(basis, minors, strict=True):
        result += member * antiderivative_element(minor * weight, x)
    return result
