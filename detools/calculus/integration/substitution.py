"""Integrands of the form `g(u)*u'`, where u is a power or a call that occurs in them.

The integrand is divided by u', and u is replaced by a new variable. If x is left and is a rational function of u or of
`exp(u)`, it is replaced too. Only identities that hold everywhere are used, so the way back is exact.

Source: Moses, Symbolic integration: the stormy decade (the derivative-divides stage).
"""

from collections.abc import Callable, Iterator
from dataclasses import dataclass
from functools import cache
from math import gcd

import symengine

from detools.algebra import polynomials
from detools.algebra.element import Element
from detools.algebra.expression import to_expr
from detools.algebra.field import Generator
from detools.algebra.polynomials import degree
from detools.calculus.conversion import to_element, to_elements
from detools.calculus.integration.generators import call_name, fresh_variable, is_power, power_of, unified, varying
from detools.calculus.integration.logarithms import logarithm
from detools.calculus.integration.rational import rational_antiderivative_at
from detools.calculus.integration.result import Integral, Integrator
from detools.calculus.integration.writing import split_constant
from detools.calculus.parts import terms_of
from detools.functions.differentiation import differentiate
from detools.functions.measure import size
from detools.functions.nodes import LIST, Expr, subexpressions
from detools.functions.substitution import depends_on, rebuild, substitute
from detools.functions.table import apply, head

_MOST_CANDIDATES = 6
_MOST_TERMS = 60
# Nodes in which x is more than an argument.
_OPAQUE = {"Int", "Intat", "Sum", "RootOf", "DESol", "Diff"}


@dataclass(frozen=True)
class _Inner:
    """The function `base^exponent`, which is to be the new variable."""

    base: Expr
    exponent: Expr

    @property
    def expr(self) -> Expr:
        return self.base**self.exponent


def by_substitution(function: Element, x: Generator, integrator: Integrator) -> Integral | None:
    if len(function.num) + len(function.den) > _MOST_TERMS:
        return None
    for inner in _inner_functions(function, x)[:_MOST_CANDIDATES]:
        if found := _integral_in(inner, function, x, integrator):
            return found
    return by_integer_power(function, x, integrator)


def by_rationalising(function: Element, x: Generator, integrator: Integrator) -> Integral | None:
    """Take the only radical as the variable, if its base is a Moebius function and it seems to be in a denominator."""
    moving = varying(function, x)
    if len(moving) > 1 or not moving[0].degree or len(function.den) == 1:
        return None
    power = power_of(moving[0]) if is_power(moving[0]) else None
    if power is None or sum(map(bool, function.coefficients(moving[0]))) == 1:
        return None
    return _integral_in(_Inner(power.base, power.exponent), function, x, integrator)


def by_integer_power(function: Element, x: Generator, integrator: Integrator) -> Integral | None:
    step = gcd(*_exponents_of(x.expr, to_expr(function * Element.of(x), factored=False)))
    return _integral_in(_Inner(x.expr, symengine.Integer(step)), function, x, integrator) if step > 1 else None


def replaced(expr: Expr, x: Expr, rule: Callable[[Expr], Expr | None]) -> Expr:
    """Replace the outermost parts for which the rule gives an image. Unlike `substitute`, f(x) leaves f'(x) alone."""

    @cache
    def visit(part: Expr) -> Expr:
        if not depends_on(part, x):
            return part
        image = rule(part)
        if image is not None:
            return image
        if not part.args or (head(part) or ("",))[0] in _OPAQUE:
            return part
        return rebuild(part, [visit(argument) for argument in part.args])

    return visit(expr)


def taken_at(closed: Element, t: Generator, value: Expr, x: Generator) -> Element:
    """Return an antiderivative in t at a value, with `ln(exp(x))` and the like made simple."""
    result = to_element(substitute(to_expr(closed, factored=False), {t.expr: value}))
    for generator in varying(result, x):
        if call_name(generator) == "ln" and isinstance(generator.expr.args[0], symengine.Pow):
            coefficient = result.partial(generator)
            if not coefficient.depends_on(x):
                result += coefficient * (logarithm(generator.expr.args[0], x) - Element.of(generator))
    return unified(result)


def _exponents_of(x: Expr, expr: Expr) -> Iterator[int]:
    if isinstance(expr, symengine.Pow) and expr.args[0] == x and isinstance(expr.args[1], symengine.Integer):
        yield int(expr.args[1])
    elif expr == x:
        yield 1
    else:
        for argument in expr.args:
            yield from _exponents_of(x, argument)


def _inner_functions(function: Element, x: Generator) -> list[_Inner]:
    """Return the powers and the calls in the function, the longest first."""
    parts = {part for g in varying(function, x) for part in subexpressions(g.expr) if depends_on(part, x.expr)}
    powers = [p for p in parts if isinstance(p, symengine.Pow) and not isinstance(p.args[1], symengine.Integer)]
    generators = {g for element in to_elements(powers) for g in varying(element, x) if is_power(g)}
    inner = [_Inner(power.base, power.exponent) for power in map(power_of, generators) if power]
    calls = [part for part in parts if isinstance(part, symengine.Function) and (head(part) or (LIST,))[0] != LIST]
    inner += [_Inner(call, symengine.Integer(1)) for call in calls]
    return sorted(inner, key=lambda candidate: (-size(candidate.expr), str(candidate.expr)))


def _integral_in(inner: _Inner, function: Element, x: Generator, integrator: Integrator) -> Integral | None:
    slope = to_element(differentiate(inner.expr, x.expr))
    if not slope or _may_be_zero_divisor(slope, x):
        return None
    t = fresh_variable(function)
    quotient = to_expr(unified(function / slope), factored=False)
    image = replaced(quotient, x.expr, lambda part: _image(part, inner, t.expr, x.expr))
    if depends_on(image, x.expr) and (inverse := _inverse(inner, t, x)) is not None:
        image = replaced(image, x.expr, lambda part: inverse if part == x.expr else None)
    image, left = split_constant(image, x.expr)
    exponent = _exponent_in(left, inner, x.expr)
    if exponent is None:
        return None
    integrand = to_element(image * t.expr**exponent)
    if integrand.is_rational_in(t):
        closed = rational_antiderivative_at(integrand, t, to_element(inner.expr), inner.expr, x)
    elif (found := integrator(integrand, t)).rest:
        return None
    else:
        closed = taken_at(found.closed, t, inner.expr, x)
    # This factor is constant between branch cuts.
    return Integral(unified(closed * to_element(left / inner.expr**exponent)))


def _exponent_in(left: Expr, inner: _Inner, x: Expr) -> Expr | None:
    """Return the power of the inner function that is locally like what is left of x: a/k, for x^a and x^k."""
    if left == 1:
        return symengine.Integer(0)
    base, exponent = left.args if isinstance(left, symengine.Pow) else (left, symengine.Integer(1))
    if base != inner.base or inner.exponent.is_Rational or depends_on(exponent, x) or depends_on(inner.exponent, x):
        return None
    return symengine.expand(exponent / inner.exponent)


def _may_be_zero_divisor(slope: Element, x: Generator) -> bool:
    return len(slope.num) > 1 and sum(is_power(g) and g.degree > 0 for g in varying(slope, x)) > 1


def _image(part: Expr, inner: _Inner, t: Expr, x: Expr) -> Expr | None:
    base, exponent = part.args if isinstance(part, symengine.Pow) else (part, symengine.Integer(1))
    if base == inner.base:
        terms = terms_of(symengine.expand(exponent))
        if multiples := [term for term in terms if (term / inner.exponent).is_Integer]:
            rest = base ** symengine.Add(*(term for term in terms if term not in multiples))
            count = symengine.Add(*(term / inner.exponent for term in multiples))
            return t**count * replaced(rest, x, lambda smaller: _image(smaller, inner, t, x))
    name, arguments = head(inner.base) or ("", ())
    is_even = exponent.is_Integer and int(exponent) % 2 == 0
    if name in ("cos", "cosh") and is_even and inner.exponent == 1 and base == apply("sin" + name[3:], *arguments):
        return (1 - t**2 if name == "cos" else t**2 - 1) ** (exponent / 2)
    return None


def _inverse(inner: _Inner, t: Generator, x: Generator) -> Expr | None:
    """Return x in terms of t, if t is a root or the logarithm of a Moebius function."""
    if inner.exponent.is_Rational and inner.exponent.p == 1 and inner.exponent.q > 1:
        base, value = inner.base, t.expr ** int(inner.exponent.q)
    elif inner.exponent == 1 and isinstance(inner.base, symengine.log):
        base, value = inner.base.args[0], symengine.exp(t.expr)
    else:
        return None
    function = to_element(base)
    if not function.is_rational_in(x):
        return None
    num, den = polynomials.lowest_terms(function, x)
    equation = num - den * to_element(value)
    if degree(equation, x) != 1:
        return None
    constant, linear = equation.coefficients(x)
    return to_expr(-constant / linear)
