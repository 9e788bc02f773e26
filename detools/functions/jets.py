"""Values and derivatives of expressions at a point, by truncated Taylor arithmetic on balls."""

from collections.abc import Callable
from math import factorial, inf
from operator import add, mul
from typing import Any, TypeAlias

import symengine
from flint import acb, acb_series, arb, ctx

from detools.errors import UnsupportedError
from detools.functions import balls
from detools.functions.balls import UNDEFINED, careful_value, ordered_roots
from detools.functions.differentiation import call_parts, differentiate, partial_derivative
from detools.functions.floats import number_ball
from detools.functions.nodes import LIST, Expr, is_node, node, operands
from detools.functions.quadrature import integrate
from detools.functions.roots import root_coefficients
from detools.functions.substitution import substitute
from detools.functions.table import ENTRIES, function_names
from detools.functions.variables import depends_on

# An `acb_series` in the distance from the point, or an `acb` where the other terms are zero or not wanted.
Jet: TypeAlias = Any

_CONSTANTS: dict[Expr, Callable[[], arb]] = {
    symengine.pi: arb.pi,
    symengine.E: arb.const_e,
    symengine.EulerGamma: arb.const_euler,
    symengine.Catalan: arb.const_catalan,
}
_INFINITE_LIMITS = {symengine.oo: inf, -symengine.oo: -inf}
_NODES = {"Int", "Intat", "DESol", "RootOf", "Sum", "Diff"}
# An unknown function is a sum of this many exponentials, so twice as many of its derivatives are independent.
_GENERIC_TERMS = 5


class JetEvaluator:
    """Evaluates expressions at one point, at the ambient precision, and remembers their parts.

    `value_of` gives the value of every other symbol. It is also asked, under names that hold a slash, for the
    coefficients of unknown functions and for constants of integration; it must give one name the same value each time.
    """

    def __init__(self, variable: Expr, point: acb, length: int, value_of: Callable[[str], acb]) -> None:
        self._variable = variable
        self._length = length
        self._value_of = value_of
        start = acb_series([point, 1], prec=length) if length > 1 else point
        # With each jet, the number of its terms that are right.
        self._jets: dict[Expr, tuple[int, Jet]] = {variable: (length, start)}
        self._roots: dict[Expr, list[acb]] = {}

    def derivatives(self, expr: Expr) -> list[acb]:
        """Return f, f', ... at the point, `length` in all. What is undefined or lost is a non-finite or wide ball."""
        cap, ctx.cap = ctx.cap, self._length
        try:
            jet = self._jet(expr, self._length)
        finally:
            ctx.cap = cap
        if type(jet) is acb:
            if self._length == 1:
                return [jet]
            return [jet, *[acb(0) if jet.is_finite() else UNDEFINED] * (self._length - 1)]
        return [jet[k] if k < 2 else jet[k] * factorial(k) for k in range(self._length)]

    def _value(self, expr: Expr) -> acb:
        return _leading(self._jet(expr, 1))

    def _jet(self, expr: Expr, length: int) -> Jet:
        known = self._jets.get(expr)
        if known is not None and known[0] >= length:
            return known[1] if length > 1 else _leading(known[1])
        kind = type(expr)
        if kind is symengine.Add or kind is symengine.Mul:
            combine = add if kind is symengine.Add else mul
            first, *others = operands(expr)
            jet = self._jet(first, length)
            for part in others:
                other = self._jet(part, length)
                # A ball is slow to find that it cannot take a series.
                jet = combine(other, jet) if type(jet) is acb else combine(jet, other)
        elif kind is symengine.Pow:
            base, exponent = operands(expr)
            jet = self._power(base, exponent, length)
        elif isinstance(expr, symengine.Function):
            jet = self._call(expr, length, None if known is None else _leading(known[1]))
        else:
            jet, length = self._atom(expr), self._length
        self._jets[expr] = length, jet
        return jet

    def _atom(self, expr: Expr) -> acb:
        if isinstance(expr, symengine.Symbol):
            return acb(self._value_of(expr.name))
        if isinstance(expr, symengine.Number):
            return number_ball(expr)
        if expr in _CONSTANTS:
            return acb(_CONSTANTS[expr]())
        raise UnsupportedError(f"{expr} has no numerical value")

    def _power(self, base: Expr, exponent: Expr, length: int) -> Jet:
        raised = self._jet(exponent, length)
        if base is symengine.E:
            return raised.exp()
        lower = self._jet(base, length)
        if type(raised) is acb:
            return lower**raised
        return (raised * lower.log()).exp()

    def _call(self, call: Expr, length: int, value: acb | None) -> Jet:
        """`value` is the value of the call, if a shorter jet has already found it."""
        name, positions, args = call_parts(call)
        entry = ENTRIES.get((name, len(args)))
        if entry is None:
            return (
                self._node(name, call, length, value)
                if name in _NODES
                else self._generic(name, positions, args, length)
            )
        jets = [self._list(arg, length) if is_node(arg, LIST) else self._jet(arg, length) for arg in args]
        if value is None:
            points: list[Any] = [jet if type(jet) is list else _leading(jet) for jet in jets]
            if positions:
                value = balls.partial_derivative(entry.value, positions, points)
            else:
                value = entry.value(*points) if entry.elementary else careful_value(entry.value, points)
        varying = [(position, jet) for position, jet in enumerate(jets, 1) if type(jet) is acb_series]
        if not varying:
            return value
        if entry.real_derivative:
            return self._through_derivative(call, value, length)
        # The call's own value may well occur in its derivative.
        self._jets.setdefault(call, (1, value))
        slope: Jet = acb(0)
        for position, jet in varying:
            slope += self._jet(partial_derivative(call, position), length - 1) * jet.derivative()
        return _antiderivative(value, slope, length)

    def _list(self, items: Expr, length: int) -> list[Any]:
        if length > 1 and depends_on(items, self._variable):
            raise UnsupportedError("a function cannot be differentiated numerically in its lists of parameters")
        return [self._list(item, 1) if is_node(item, LIST) else self._value(item) for item in items.args]

    def _through_derivative(self, expr: Expr, value: acb, length: int) -> Jet:
        if length == 1 or not depends_on(expr, self._variable):
            return value
        self._jets.setdefault(expr, (1, value))
        return _antiderivative(value, self._jet(differentiate(expr, self._variable), length - 1), length)

    def _generic(self, name: str, positions: tuple[int, ...], args: tuple[Expr, ...], length: int) -> Jet:
        if any(is_node(arg, LIST) for arg in args) or name == LIST:
            raise UnsupportedError(f"{name.removeprefix('@')} has no numerical value")
        jets = [self._jet(arg, length) for arg in args]
        total: Jet = acb(0)
        for term in range(_GENERIC_TERMS):
            first = term * (len(args) + 1)
            weight, *rates = (self._value_of(f"{name}/{first + k}") for k in range(len(args) + 1))
            # Small rates of both signs keep the function of moderate size, and no term dominant.
            rates = [rate / (2 if term % 2 else -2) for rate in rates]
            for position in positions:
                weight *= rates[position - 1]
            exponent: Jet = sum((jet * rate for jet, rate in zip(jets, rates, strict=True)), acb(0))
            total += exponent.exp() * weight
        return total / _GENERIC_TERMS

    def _node(self, name: str, expr: Expr, length: int, value: acb | None) -> Jet:
        args = expr.args
        if name == "Sum":
            return sum((self._jet(term, length) for term in _terms(args)), acb(0))
        if name == "Diff":
            return self._jet(_carried_out(expr), length)
        if value is None:
            if name == "RootOf":
                value = self._root(*args)
            elif name == "Int" and len(args) == 4:
                value = self._definite_integral(*args)
            else:
                value = self._value_of(f"{name}/{expr}")
        return self._through_derivative(expr, value, length)

    def _root(self, polynomial: Expr, index: Expr = 1) -> acb:
        if polynomial not in self._roots:
            self._roots[polynomial] = ordered_roots([self._value(c) for c in root_coefficients(polynomial)])
        roots = self._roots[polynomial]
        return roots[int(index) - 1] if index in range(1, len(roots) + 1) else UNDEFINED

    def _definite_integral(self, integrand: Expr, bound: Expr, *limits: Expr) -> acb:
        def value_of(name: str) -> acb:
            return self._value(self._variable) if name == self._variable.name else self._value_of(name)

        def sample(point: acb) -> acb:
            return JetEvaluator(bound, point, 1, value_of)._value(integrand)

        low, high = (_INFINITE_LIMITS.get(limit) or self._value(limit) for limit in limits)
        return integrate(sample, low, high)


def _leading(jet: Jet) -> acb:
    value: acb = jet if type(jet) is acb else jet[0]
    return value


def _antiderivative(value: acb, slope: Jet, length: int) -> acb_series:
    if type(slope) is acb:
        return acb_series([value, slope], prec=length)
    return acb_series([value, *(slope[k] / (k + 1) for k in range(length - 1))], prec=length)


def _terms(args: tuple[Expr, ...]) -> list[Expr]:
    """Write out a sum over roots."""
    if len(args) != 3 or not is_node(args[2], "RootOf"):
        raise UnsupportedError("Sum has a numerical value only over the roots of a polynomial")
    term, bound, root = args
    polynomial = root.args[0]
    indices = range(1, len(root_coefficients(polynomial)))
    return [substitute(term, {bound: node("RootOf", polynomial, index)}) for index in indices]


def _carried_out(inert_derivative: Expr) -> Expr:
    result, *variables = inert_derivative.args
    for variable in variables:
        result = differentiate(result, variable)
    if "Diff" in function_names(result):
        raise UnsupportedError("this derivative has no numerical value")
    return result
