"""Antiderivatives as expressions, with an `Int` node for what resists."""

import symengine
from symengine.lib.symengine_wrapper import HyperbolicFunction, TrigFunction

from detools.algebra.element import ZERO, Element
from detools.algebra.expression import to_expr
from detools.algebra.field import Generator
from detools.calculus.conversion import to_element
from detools.calculus.integration.generators import constant_factor, unified
from detools.calculus.integration.result import Integral
from detools.calculus.integration.search import antiderivative
from detools.calculus.integration.substitution import replaced
from detools.calculus.integration.writing import split_constant, written, written_up_to_constant
from detools.functions.differentiation import differentiate
from detools.functions.measure import size
from detools.functions.nodes import Expr, integral_node, subexpressions
from detools.functions.substitution import depends_on, parameters, substitute
from detools.functions.variables import fresh_symbol

# Part of an integral in closed form is worth this many characters more.
_PARTIAL_BONUS = 6


def integrate(expr: Expr, x: Expr) -> Expr:
    variable = Generator.symbol(x)
    if (angle := _shifted_angle(expr, x)) is not None:
        t = fresh_symbol(parameters(expr))
        image = replaced(expr, x, lambda part: t if part == angle else None)
        if not depends_on(image, x):
            found = antiderivative(to_element(image), Generator.symbol(t))
            if not found.rest:
                return substitute(_expression(found, None, Generator.symbol(t)), {t: angle}) / differentiate(angle, x)
    found = antiderivative(to_element(expr), variable)
    return _expression(found, inert_integral(expr, x) if found.rest else None, variable)


def integrate_element(function: Element, x: Generator) -> Expr:
    found = antiderivative(function, x)
    return _expression(found, _inert(function, x) if found.rest else None, x)


def antiderivative_element(function: Element, x: Generator) -> Element:
    """Return an antiderivative for further arithmetic, in which an `Int` node is one more generator."""
    function = unified(function)
    found = antiderivative(function, x)
    if not found.rest:
        return found.closed
    whole = _inert(function, x)
    return to_element(whole) if _expression(found, whole, x) == whole else found.closed + inert_element(found.rest, x)


def inert_integral(integrand: Expr, x: Expr) -> Expr:
    """Return the `Int` node, with the constant factors of the integrand in front."""
    constant, inside = split_constant(integrand, x)
    return constant * integral_node(inside, x)


def inert_element(function: Element, x: Generator) -> Element:
    """Return an antiderivative that is a constant times an `Int` node."""
    return to_element(_inert(function, x)) if function else ZERO


def _shifted_angle(expr: Expr, x: Expr) -> Expr | None:
    """Return an angle `a*x+b` in the expression. Conversion would take its sine and cosine apart."""
    calls = (part for part in subexpressions(expr) if isinstance(part, TrigFunction | HyperbolicFunction))
    sums = (call.args[0] for call in calls if isinstance(call.args[0], symengine.Add) and depends_on(call, x))
    return min((angle for angle in sums if _is_linear(angle, x)), key=str, default=None)


def _is_linear(expr: Expr, x: Expr) -> bool:
    slope = differentiate(expr, x)
    return not depends_on(slope, x) and bool(to_element(slope))


def _inert(function: Element, x: Generator) -> Expr:
    scale = constant_factor(function, x)
    return to_expr(scale) * inert_integral(written(function / scale, x), x.expr)


def _expression(found: Integral, whole: Expr | None, x: Generator) -> Expr:
    closed = written_up_to_constant(unified(found.closed), x)
    if whole is None:
        return closed
    if not found.closed:
        return whole
    partial = closed + _inert(found.rest, x)
    return partial if size(partial) <= size(whole) + _PARTIAL_BONUS else whole
