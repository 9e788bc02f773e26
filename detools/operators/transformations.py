"""The operators whose solutions are those of a given one, multiplied by a function or taken at a new argument."""

from detools.algebra.element import ONE, ZERO, Element
from detools.algebra.field import Generator
from detools.algebra.polynomials import has_algebraic
from detools.operators.operator import Operator


def exp_product(operator: Operator, rate: Element) -> Operator:
    """Return the operator for `exp(int(rate)) * y`. The leading coefficient stays."""
    return at_derivation(list(operator.coefficients), Operator.annihilator(rate, operator.x)) if rate else operator


def change_variable(operator: Operator, argument: Element, variable: Generator | None = None) -> Operator:
    """Return the operator in `variable` for `y(argument)`. The coefficients must be rational functions."""
    variable = variable or operator.x
    coefficients = [c.substitute({operator.x: argument}) for c in operator.coefficients]
    return at_derivation(coefficients, Operator([0, argument.diff(variable).inverse()], variable))


def at_derivation(coefficients: list[Element], derivation: Operator) -> Operator:
    """Return the polynomial with these coefficients in a first-order operator."""
    result, power = Operator((), derivation.x), Operator([ONE], derivation.x)
    for i, coefficient in enumerate(coefficients):
        power = derivation * power if i else power
        result += power.scaled(coefficient)
    return result


def in_variable(operator: Operator, slope: Element) -> list[Element]:
    """Return the monic coefficients, still as functions of x, of the derivatives in a variable with this slope."""
    result, derivative = [ZERO] * (operator.order + 1), [ONE]
    for i, coefficient in enumerate(operator.coefficients):
        if i:
            pairs = zip([*derivative, ZERO], [ZERO, *derivative], strict=True)
            derivative = [same.diff(operator.x) + lower * slope for same, lower in pairs]
        result[: i + 1] = [r + coefficient * d for r, d in zip(result, derivative, strict=False)]
    return [r / result[-1] for r in result]


def normal_form(operator: Operator) -> tuple[Operator, Element]:
    """Return the monic operator without a second-highest term, and the rate with `y = exp(int(rate)) * u`."""
    monic = operator.monic()
    rate = -monic[monic.order - 1] / monic.order
    return exp_product(monic, -rate), rate


def invariant(operator: Operator) -> Element:
    """Return the I of the normal form `u'' = I*u` of a second-order operator."""
    monic = operator.monic()
    half = monic[1] / 2
    return (half.diff(operator.x) + half * half - monic[0]).trimmed()


def schwarzian(slope_rate: Element, x: Generator) -> Element:
    """Return what the change of variable z(x) adds to the invariant `z'^2*I(z)`, given `z''/z'`."""
    return slope_rate * slope_rate / 4 - slope_rate.diff(x) / 2


def logarithmic_derivative(function: Element, x: Generator) -> Element:
    field = function.field
    if not function or x not in field.position or field.varying(x) or has_algebraic(function):
        return function.diff(x) / function
    above, below = (
        Element.fraction(field, part.derivative(field.position[x]), part) for part in (function.num, function.den)
    )
    return above - below


def shifted_invariant(invariant: Element, scale: Element, t: Generator) -> Element:
    """Return the invariant in the variable `int(1/scale)`; for the scale t this is `t^2*I + 1/4`."""
    slope = scale.diff(t)
    return scale * (scale * invariant - slope.diff(t) / 2) + slope * slope / 4
