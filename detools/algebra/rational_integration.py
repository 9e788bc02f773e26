"""Integration of rational functions, and of the part with poles in a monomial extension.

Hermite's reduction lowers the poles, one irreducible factor at a time. What is left has simple poles, and its residues
are kept as polynomials modulo each factor, so no root is adjoined here.

Source: Bronstein, Symbolic Integration I, chapters 2 and 5.
"""

from dataclasses import dataclass

from detools.algebra import polynomials
from detools.algebra.element import ZERO, Element
from detools.algebra.factoring import poles
from detools.algebra.field import Generator
from detools.algebra.polynomials import degree, inverse_modulo, quotient, remainder


@dataclass(frozen=True)
class Logarithm:
    """The sum of `residue(r) * ln(t - r)` over the roots r of `prime`. Both are polynomials in the generator t."""

    prime: Element
    residue: Element


@dataclass(frozen=True)
class Reduction:
    """The integrand is the derivative of `rational` and of the logarithms, plus `rest`."""

    rational: Element
    logarithms: tuple[Logarithm, ...]
    rest: Element


def integrate_rational(function: Element, x: Generator) -> tuple[Element, tuple[Logarithm, ...]]:
    """Return the rational and the logarithmic part of the integral of a rational function of x."""
    if len(function.den) == 1:
        return _integrate_powers(function, x)
    reduction = reduce_poles(function, x, x)
    return reduction.rational + _integrate_powers(reduction.rest, x)[0], reduction.logarithms


def _integrate_powers(function: Element, x: Generator) -> tuple[Element, tuple[Logarithm, ...]]:
    """Integrate term by term, where the denominator is a constant times a power of x."""
    if not function:
        return ZERO, ()
    function = function.lifted(function.field.join(x.field))
    field, den = function.field, function.den
    position, variable = field.position[x], field.variable(x)
    shift = degree(function.denominator, x) - 1
    raised, residue = field.ring.constant(0), None
    for power, coefficient in enumerate(function.numerator.coefficients(x)):
        if coefficient and power == shift:
            residue = Element.fraction(field, coefficient.num, den.subs({position: 1}))
        elif coefficient:
            raised += coefficient.num * variable ** (power + 1) / (power - shift)
    logarithms = () if residue is None else (Logarithm(Element.of(x), residue),)
    return Element.fraction(field, raised, den), logarithms


def reduce_poles(function: Element, t: Generator, x: Generator) -> Reduction:
    """Integrate in x what can be read off the poles in t, a generator whose derivative is a polynomial in t.

    In `rest` stay the polynomial part, the poles at factors that divide their own derivative (t itself, if it is an
    exponential), and the simple poles whose residues are not constant.
    """
    if not function:
        return Reduction(ZERO, (), ZERO)
    if polynomials.is_polynomial(function, t):
        return Reduction(ZERO, (), function)
    rational, logarithms, rest = ZERO, [], function
    num, den = polynomials.lowest_terms(function, t)
    for prime, order in poles(function, t):
        slope = prime.diff(x)
        if t is not x and not remainder(slope, prime, t):
            continue
        top, cofactor = num, den / prime**order
        unit = inverse_modulo(cofactor * slope, prime, t)
        for power in range(order - 1, 0, -1):
            step = remainder(remainder(top, prime, t) * unit, prime, t) / -power
            top = quotient(top - cofactor * (step.diff(x) * prime - step * slope * power), prime, t)
            rational += step / prime**power
        residue = remainder(remainder(top, prime, t) * unit, prime, t)
        if residue and (t is x or _is_constant_residue(residue, prime, t, x)):
            logarithms.append(Logarithm(prime, residue))
            if t is not x:
                rest -= _logarithm_derivative(logarithms[-1], t, x)
    if t is x:
        return Reduction(rational, tuple(logarithms), quotient(num, den, t))
    return Reduction(rational, tuple(logarithms), rest - rational.diff(x))


def _is_constant_residue(residue: Element, prime: Element, t: Generator, x: Generator) -> bool:
    if degree(residue, t) == 0:
        return not residue.depends_on(x)
    return not any(c.depends_on(x) for c in (*residue.coefficients(t), *prime.coefficients(t)))


def _logarithm_derivative(logarithm: Logarithm, t: Generator, x: Generator) -> Element:
    prime, residue = logarithm.prime, logarithm.residue
    if degree(residue, t) == 0:
        return residue * prime.diff(x) / prime
    return remainder(residue * prime.partial(t), prime, t) / prime * Element.of(t).diff(x)
