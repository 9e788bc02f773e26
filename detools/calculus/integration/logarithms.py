"""Sums of logarithms with constant coefficients, written shortly.

Only the derivative of such a sum matters, so constant factors are dropped from the arguments, and the laws of
logarithms are used freely.
"""

from collections.abc import Callable, Iterable

import symengine

from detools.algebra.element import ZERO, Element, product, total
from detools.algebra.expression import oriented
from detools.algebra.field import Generator
from detools.algebra.signs import starts_negative
from detools.calculus.conversion import to_element
from detools.calculus.parts import factors_of, terms_of
from detools.functions.measure import size
from detools.functions.nodes import Expr
from detools.functions.substitution import depends_on
from detools.functions.table import apply, head


def call(name: str, *arguments: Expr) -> Element:
    return to_element(apply(name, *arguments))


def powers_in(argument: Expr, x: Generator) -> list[tuple[Expr, Expr]]:
    """Return the bases and exponents of a product, without its constant factors."""
    result = []
    for factor in factors_of(argument):
        if not depends_on(factor, x.expr):
            continue
        if not isinstance(factor, symengine.Pow):
            result.append((_positive_looking(factor), symengine.Integer(1)))
        elif depends_on(factor.args[1], x.expr):
            result.append(tuple(factor.args))
        else:
            result += [(base, exponent * factor.args[1]) for base, exponent in powers_in(factor.args[0], x)]
    return result


def _positive_looking(base: Expr) -> Expr:
    """Turn `sin(x)-1` into `1-sin(x)`, whose logarithm is real."""
    terms = terms_of(base)
    if len(terms) == 2 and terms[0].is_Rational and terms[0] <= -1:
        name = call_parts[0] if (call_parts := head(terms[1])) else ""
        if name in ("sin", "cos", "tanh"):
            return -terms[0] - terms[1]
    return base


def logarithm(argument: Expr, x: Generator) -> Element:
    """Return a function with the derivative of `ln(argument)`."""
    return total(to_element(exponent * apply("ln", base)) for base, exponent in powers_in(argument, x))


def sum_of_logarithms(
    terms: Iterable[tuple[Element, Element]], t: Generator, write: Callable[[Element], Expr], x: Generator
) -> Element:
    """Return the sum of `c*ln(p)` over the pairs (c, p). Each p is a polynomial in t, which `write` expresses in x."""
    groups: dict[Element, list[Element]] = {}
    for coefficient, polynomial in terms:
        if coefficient:
            groups.setdefault(coefficient, []).append(oriented(polynomial, t))
    merged = {c: _merged(group, write) for c, group in groups.items()}
    result = ZERO
    for coefficient in sorted(groups, key=starts_negative):
        if coefficient not in merged:
            continue
        above = merged.pop(coefficient)
        if len(above) == 1 == len(merged.get(-coefficient, ())):
            result += coefficient * _logarithm_of_quotient(above[0], merged.pop(-coefficient)[0], write, x)
        else:
            result += coefficient * total(logarithm(write(polynomial), x) for polynomial in above)
    return result


def _merged(group: list[Element], write: Callable[[Element], Expr]) -> list[Element]:
    if len(group) == 1:
        return group
    whole = product(group)
    return [whole] if size(write(whole)) <= sum(size(write(polynomial)) + 1 for polynomial in group) else group


def _logarithm_of_quotient(above: Element, below: Element, write: Callable[[Element], Expr], x: Generator) -> Element:
    top, bottom = powers_in(write(above), x), powers_in(write(below), x)
    if not (len(top) == 1 == len(bottom) and top[0][1] == 1 == bottom[0][1]):
        return logarithm(write(above), x) - logarithm(write(below), x)
    numerator, denominator = top[0][0], bottom[0][0]
    if len(above.num) == len(below.num) >= len((above * below).num):
        together = powers_in(write(above * below), x)
        if len(together) == 1 and together[0][1] == 2:
            # As (1+sin(x))*(1-sin(x)) is a square.
            return call("ln", numerator / together[0][0]) * 2
        if min(above.num.coeffs()) < 0:
            return -call("ln", denominator / numerator)
    return call("ln", numerator / denominator)
