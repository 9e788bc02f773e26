"""`exp(int(r))`, written as a person would: a product of powers and one exponential, with no constant factor."""

from collections.abc import Iterable, Sequence
from functools import lru_cache

import symengine

from detools.algebra import polynomials
from detools.algebra.element import ONE, Element, product
from detools.algebra.expression import oriented, to_expr
from detools.algebra.field import Generator
from detools.algebra.polynomials import degree
from detools.algebra.rational_integration import Logarithm, integrate_rational
from detools.algebra.signs import apparent_sign, seems_real, starts_negative
from detools.algebra.square_roots import square_root
from detools.calculus.integration import exponential_of_integral
from detools.calculus.integration.writing import rational_part_expr
from detools.functions.nodes import Expr
from detools.functions.table import apply

_ONE = symengine.Integer(1)
_HIGHEST_EXPANDED_POWER = 100


def exp_integral(rate: Element, x: Generator, *, times: Element = ONE, positive: Sequence[Element] = ()) -> Expr:
    """Return a function whose logarithmic derivative is `rate`, multiplied by `times` up to a constant.

    A base is written with the sign that it has in `positive`, so that `(1-x)^a` can be had for `(x-1)^a`.
    """
    return _exp_integral(rate, x, times, tuple(positive))


@lru_cache(maxsize=8)
def _exp_integral(rate: Element, x: Generator, times: Element, positive: tuple[Element, ...]) -> Expr:
    """The members of a basis often share their multiplier."""
    if not rate.is_rational_in(x):
        return exponential_of_integral(rate, x) * without_constant(times, x)
    rational, logarithms = integrate_rational(rate, x)
    exponent = [rational_part_expr(rational, x)]
    powers: dict[Element, list[Element]] = {}
    others = _ONE
    for logarithm in logarithms:
        if degree(logarithm.residue, x) == 0:
            powers.setdefault(logarithm.residue, []).append(logarithm.prime)
        elif degree(logarithm.prime, x) == 2:
            exponent.append(_split_quadratic(logarithm, x, powers))
        else:
            integrand = polynomials.remainder(logarithm.residue * logarithm.prime.partial(x), logarithm.prime, x)
            others *= exponential_of_integral(integrand / logarithm.prime, x)
    for power in list(powers):
        if (count := power.as_integer()) is not None and abs(count) <= _HIGHEST_EXPANDED_POWER:
            times *= product(powers.pop(power)) ** count
    if powers and times != 1 and times.is_rational_in(x):
        times = _absorbed(times, powers, x)
    argument = symengine.Add(*exponent)
    return without_constant(times, x) * _product_of_powers(powers, x, positive) * others * symengine.exp(argument)


def without_constant(function: Element, x: Generator) -> Expr:
    """Return the multiple of a function that has no constant factor to spare."""
    if not function.depends_on(x):
        return _ONE
    if function.is_rational_in(x):
        num, den = (
            to_expr(_primitive(part, x), x) if degree(part, x) else _ONE
            for part in polynomials.lowest_terms(function, x)
        )
        expr = num / den
    else:
        expr = to_expr(function, x)
    factors = expr.args if isinstance(expr, symengine.Mul) else (expr,)
    return symengine.Mul(*(f for f in factors if x.expr in f.free_symbols))


def _primitive(polynomial: Element, x: Generator) -> Element:
    # The numerator of a monic polynomial has no content.
    return oriented(polynomials.monic(polynomial, x).numerator, x)


def _split_quadratic(logarithm: Logarithm, x: Generator, powers: dict[Element, list[Element]]) -> Expr:
    """Add the powers that two conjugate poles give, and return the arctangent that goes into the exponent."""
    constant, linear, _ = logarithm.prime.coefficients(x)
    low, slope = logarithm.residue.coefficients(x)
    centred, square = Element.of(x) + linear / 2, linear * linear / 4 - constant
    mean = low - slope * linear / 2
    if apparent_sign(square) < 0 and seems_real(slope):
        width = square_root(-square, slope.trimmed().field)
        if mean:
            powers.setdefault(mean, []).append(logarithm.prime)
        return to_expr(slope * width * -2) * apply("arctan", to_expr(centred / width, x))
    width = square_root(square, logarithm.residue.trimmed().field)
    for root in (width, -width):
        if mean + slope * root:
            powers.setdefault(mean + slope * root, []).append(centred - root)
    return symengine.Integer(0)


def _absorbed(times: Element, powers: dict[Element, list[Element]], x: Generator) -> Element:
    """Move into the powers those factors of `times` that are their bases."""
    entries = [(power, prime) for power, primes in powers.items() for prime in primes]
    powers.clear()
    for power, prime in entries:
        extra = polynomials.valuation(times, prime, x)
        times /= prime**extra
        powers.setdefault(power + extra, []).append(prime)
    return times


def _product_of_powers(powers: dict[Element, list[Element]], x: Generator, positive: Sequence[Element]) -> Expr:
    if not powers:
        return _ONE
    signed = {_primitive(polynomial, x): polynomial for polynomial in positive if degree(polynomial, x) > 0}

    def written(polynomial: Element) -> Expr:
        base = _primitive(polynomial, x)
        flipped = bool(signed) and base in signed and starts_negative(signed[base] / base)
        return to_expr(-base if flipped else base, x, factored=False if flipped else None)

    def bases(primes: Iterable[Element]) -> list[Expr]:
        apart = [written(prime) for prime in primes]
        if len(apart) == 1:
            return apart
        together = written(product(primes))
        return apart if isinstance(together, symengine.Mul) else [together]

    factors, remaining = [], dict(powers)
    for power in sorted(powers, key=starts_negative):
        if power in remaining:
            exponent, above = to_expr(power), bases(remaining.pop(power))
            if power.as_rational() is None and -power in remaining:
                factors.append((symengine.Mul(*above) / symengine.Mul(*bases(remaining.pop(-power)))) ** exponent)
            else:
                factors += [base**exponent for base in above]
    return symengine.Mul(*factors)
