"""A particular solution without integrals, where Bessel's or Airy's equation is forced by powers of its argument.

With `y = M*u(z)` and `T = z*d/dz`, both equations read `(T-e1)*(T-e2)*u + s*z^k*u = z^p`. The left side takes `z^p` to
a multiple of itself plus `s*z^(p+k)`, which ties the solutions for p and p+k together. The steps:

1. Read M and z off the basis, and p off the logarithmic derivative of a term of the forcing.
2. If steps of k lead down from p to e1 or e2, the solution is a finite sum of powers.
3. If they lead to `nu+1` in Bessel's equation, it is such a sum and a Struve function.
4. Otherwise it is the 1F2 series of Lommel's function, unless that has a pole.

The solution is found as a multiple of `z^p`, and the term itself then stands in for that power, so no branch changes.

Source: NIST Digital Library of Mathematical Functions, 11.2.7, 11.2.9 and 11.9.
"""

from collections.abc import Sequence
from dataclasses import dataclass

import symengine

from detools.algebra.element import ONE, ZERO, Element, rational
from detools.algebra.expression import to_expr
from detools.algebra.field import Generator
from detools.calculus.conversion import to_element, to_elements
from detools.calculus.integration.generators import unified
from detools.calculus.parts import factors_of, terms_of
from detools.functions.expanding import expanded
from detools.functions.nodes import Expr, list_node
from detools.functions.table import apply, head

_MOST_STEPS = 20
_HALF = symengine.Rational(1, 2)


@dataclass(frozen=True)
class _Standard:
    multiplier: Expr
    argument: Expr
    exponents: tuple[Element, Element]
    sign: int
    step: int

    def indicial(self, power: Element) -> Element:
        return (power - self.exponents[0]) * (power - self.exponents[1])


def power_responses(
    coefficients: Sequence[Element], x: Generator, forcing: Element, basis: Sequence[Expr]
) -> tuple[Element, Element]:
    """Return a particular solution for some terms of the forcing, and the other terms."""
    standard = _standard(basis) if len(basis) == 2 == len(coefficients) - 1 else None
    if standard is None:
        return ZERO, forcing
    whole, leading = to_expr(forcing, factored=False), to_expr(coefficients[-1])
    response = _response(standard, whole, leading, x)
    if response is not None:
        return to_element(response), ZERO
    responses = {term: _response(standard, term, leading, x) for term in terms_of(expanded(whole))}
    solution = symengine.Add(*(response for response in responses.values() if response is not None))
    left = symengine.Add(*(term for term, response in responses.items() if response is None))
    return (to_element(solution), to_element(left)) if solution != 0 else (ZERO, forcing)


def _standard(basis: Sequence[Expr]) -> _Standard | None:
    for factor in factors_of(basis[0]):
        multiplier = basis[0] / factor
        match head(factor):
            case ("BesselJ" | "BesselI" as name, (order, z)):
                partner = apply("BesselY" if name == "BesselJ" else "BesselK", order, z)
                nu = to_element(order)
                standard = _Standard(multiplier, z, (nu, -nu), 1 if name == "BesselJ" else -1, 2)
            case ("AiryAi", (z,)):
                partner, standard = apply("AiryBi", z), _Standard(multiplier, z, (ZERO, ONE), -1, 3)
            case _:
                continue
        # For the order 1/2 and its like the basis is elementary, and the Struve function's factor may be infinite.
        if basis[1] == multiplier * partner and (standard.exponents[0] + rational(1, 2)).as_integer() is None:
            return standard
    return None


def _response(standard: _Standard, term: Expr, leading: Expr, x: Generator) -> Expr | None:
    scaled, multiplier, z = to_elements([term / leading, standard.multiplier, standard.argument])
    rate = unified(z.diff(x) / z)
    # The right side in z is `scaled/(multiplier*rate^2)`.
    power = unified((scaled.diff(x) / scaled - multiplier.diff(x) / multiplier - rate.diff(x) * 2 / rate) / rate)
    quotient = None if power.depends_on(x) else _over_power(standard, power.trimmed())
    return None if quotient is None else term / (leading * to_expr(rate) ** 2) * quotient


def _over_power(standard: _Standard, power: Element) -> Expr | None:
    """Return the solution for the right side `z^power`, divided by that."""
    steps = [((power - exponent) / standard.step).as_integer() for exponent in standard.exponents]
    if finite := [count for count in steps if count is not None and 0 < count <= _MOST_STEPS]:
        return _stepped(standard, power, min(finite), symengine.Integer(0))
    if standard.step == 2:
        for order in standard.exponents:
            count = ((power - order - 1) / 2).as_integer()
            if count is not None and abs(count) <= _MOST_STEPS:
                return _stepped(standard, power, count, _struve(standard, to_expr(order)))
    if any(count is not None and count <= 0 for count in steps):
        return None
    lower = [to_expr((power - exponent) / standard.step + 1) for exponent in standard.exponents]
    argument = to_expr(to_element(standard.argument**standard.step) * -standard.sign / standard.step**2)
    series = apply("hypergeom", list_node([1]), list_node(sorted(lower, key=str)), argument)
    return series / to_expr(standard.indicial(power))


def _struve(standard: _Standard, order: Expr) -> Expr:
    z = standard.argument
    function = apply("StruveH" if standard.sign > 0 else "StruveL", order, z)
    return 2 ** (order - 1) * symengine.sqrt(symengine.pi) * apply("GAMMA", order + _HALF) * function / z ** (order + 1)


def _stepped(standard: _Standard, power: Element, count: int, quotient: Expr) -> Expr:
    """Go to `power` from the power that lies `count` steps below it, for which `quotient` is known."""
    shift = standard.sign * standard.argument**standard.step
    for below in range(count, 0, -1):
        quotient = (1 - to_expr(standard.indicial(power - below * standard.step)) * quotient) / shift
    for above in range(-count - 1, -1, -1):
        quotient = (1 - shift * quotient) / to_expr(standard.indicial(power + above * standard.step))
    return quotient
