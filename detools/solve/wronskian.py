"""Wronskians in closed form, with the right constant and branch.

The determinant of an elementary basis simplifies by itself. For a named pair of special functions it is a multiple of
their known Wronskian. For hypergeometric and Heun series in one argument z, Abel's formula gives the shape, and the
leading terms at z = 0 give the constant. Without parameters, the constant is also recognised from its value, if it
is a simple fraction times a power of sqrt(Pi). Any other determinant stays as it is.

Source: NIST Digital Library of Mathematical Functions, 9.2.7, 10.5, 10.28, 13.2.34, 13.14.25-26 and 14.2.10.
"""

import cmath
import math
from collections.abc import Callable, Sequence
from fractions import Fraction
from itertools import combinations

import symengine
from symengine import I, pi

from detools.algebra.element import ONE, ZERO, Element, product, total
from detools.algebra.expression import to_expr
from detools.algebra.field import Generator
from detools.algebra.matrices import Matrix, express
from detools.calculus.conversion import to_element, to_elements
from detools.calculus.exponential import exp_integral
from detools.calculus.integration.generators import call_name, unified, varying
from detools.functions.nodes import Expr
from detools.functions.numeric import complex_value
from detools.functions.table import apply, function_names, is_known
from detools.functions.variables import free_symbols

_HALF = symengine.Rational(1, 2)
_QUADRANTS = (0.625 + 0.25j, -0.375 + 0.5j, -0.5 - 0.25j, 0.25 - 0.625j)
_LARGEST_PART = 1000
# HeunD is not among them, since beyond the unit circle it is another solution.
_SERIES = ("hypergeom", "KummerM", "HeunG", "HeunC", "HeunB", "HeunT")


def _gamma(z: Expr) -> Expr:
    return apply("GAMMA", symengine.expand(z))


def _legendre(degree: Expr, *rest: Expr) -> Expr:
    *orders, z = rest
    order = orders[0] if orders else symengine.Integer(0)
    if (2 * order).is_Integer and order >= 0:
        quotient = symengine.Mul(*(degree + order - k for k in range(int(2 * order))))
    else:
        quotient = _gamma(degree + order + 1) / _gamma(degree - order + 1)
    return apply("exp", I * pi * order) * quotient / (1 - z**2)


def _of_pair(names: tuple[str, str], arguments: Sequence[Expr]) -> Expr | None:
    """Return the Wronskian of two functions with the same arguments, in the last one."""
    match names, tuple(arguments):
        case ("BesselJ", "BesselY"), (_, z):
            return 2 / (pi * z)
        case ("BesselI", "BesselK"), (_, z):
            return -1 / z
        case ("AiryAi", "AiryBi"), (_,):
            return 1 / pi
        case ("KummerM", "KummerU"), (a, b, z):
            return -_gamma(b) / _gamma(a) * z**-b * apply("exp", z)
        case ("WhittakerM", "WhittakerW"), (k, m, _):
            return -_gamma(1 + 2 * m) / _gamma(_HALF + m - k)
        case ("LegendreP", "LegendreQ"), _:
            return _legendre(*arguments)
        case ("MathieuC", "MathieuS"), (a, q, _):
            return apply("MathieuC", a, q, 0) * apply("MathieuSPrime", a, q, 0)
    return None


#: For one function at opposite orders, the Wronskian.
_REFLECTIONS: dict[str, Callable[..., Expr]] = {
    "BesselJ": lambda v, z: -2 * apply("sin", pi * v) / (pi * z),
    "BesselI": lambda v, z: -2 * apply("sin", pi * v) / (pi * z),
    "WhittakerM": lambda k, m, z: -2 * m,
}


def derivative_rows(basis: Sequence[Element], x: Generator) -> list[list[Element]]:
    rows = [list(basis)]
    for _ in basis[1:]:
        rows.append([entry.diff(x) for entry in rows[-1]])
    return rows


def cofactors(rows: Matrix) -> list[Element]:
    """Return the cofactors of the last row. They are found without division, which would be slow in these fields."""
    minors: dict[tuple[int, ...], Element] = {(): ONE}
    for count, row in enumerate(rows[:-1], 1):
        minors = {
            columns: total(
                row[j] * minors[columns[:i] + columns[i + 1 :]] * (-1) ** (count - 1 - i) for i, j in enumerate(columns)
            )
            for columns in combinations(range(len(rows)), count)
        }
    size = len(rows)
    return [minors[tuple(k for k in range(size) if k != j)] * (-1) ** (size - 1 - j) for j in range(size)]


def closed_wronskian(determinant: Element, basis: Sequence[Element], rate: Element, x: Generator) -> Element:
    """Return the Wronskian determinant of a basis in closed form, if one is known. `rate` is that of Abel's formula."""
    closed = by_known_pair(determinant, x) or _series_wronskian(basis, rate, x) or unified(determinant)
    return _recognised(closed, rate, x) or closed


def by_known_pair(determinant: Element, x: Generator) -> Element | None:
    """Shorten a determinant that is a multiple of the Wronskian of two named functions."""
    determinant = unified(determinant)
    for first, second in combinations(varying(determinant, x), 2):
        for f, g in ((first, second), (second, first)):
            known = _known(f, g)
            if known is not None:
                formal = Element.of(f) * Element.of(g).diff(x) - Element.of(f).diff(x) * Element.of(g)
                multiple = unified(determinant / formal)
                if not any(call_name(h) in (call_name(f), call_name(g)) for h in varying(multiple, x)):
                    return unified(multiple * to_element(known) * to_element(f.expr.args[-1]).diff(x))
    return None


def _recognised(determinant: Element, rate: Element, x: Generator) -> Element | None:
    """The quotient by Abel's formula is locally constant, and must be the same in all four quadrants."""
    if len(determinant.num) == 1 or not any(call_name(g) for g in varying(determinant, x)):
        return None
    shape = exp_integral(rate, x)
    quotient = to_expr(determinant, factored=False) / shape
    if free_symbols(quotient) != {x.expr} or not all(map(is_known, function_names(quotient))):
        return None
    values = [complex_value(quotient, {x.expr: point}) for point in _QUADRANTS]
    for power in (0, -2, 2, -1, 1, -4, 4) if all(map(cmath.isfinite, values)) else ():
        scaled = [value / math.pi ** (power / 2) for value in values]
        number = Fraction(scaled[0].real).limit_denominator(_LARGEST_PART)
        if 0 < abs(number.numerator) <= _LARGEST_PART and all(cmath.isclose(v, number, rel_tol=1e-14) for v in scaled):
            return to_element(shape * number.numerator / number.denominator * pi ** (power * _HALF))
    return None


def _known(first: Generator, second: Generator) -> Expr | None:
    names, arguments = (call_name(first), call_name(second)), first.expr.args
    if arguments == second.expr.args:
        return _of_pair(names, arguments)
    if names[0] == names[1] and names[0] in _REFLECTIONS:
        position = len(arguments) - 2
        pairs = enumerate(zip(arguments, second.expr.args, strict=True))
        if all(symengine.expand(a + b if i == position else a - b) == 0 for i, (a, b) in pairs):
            return _REFLECTIONS[names[0]](*arguments)
    return None


def _series_wronskian(basis: Sequence[Element], rate: Element, x: Generator) -> Element | None:
    """Each member must be a series that is 1 at z = 0, times a multiplier that is a power of z there."""
    multipliers, calls = [], []
    for member in basis:
        series = [g for g in varying(member, x) if call_name(g) in _SERIES]
        if len(series) > 1:
            return None
        multipliers.append(member / product(map(Element.of, series)))
        calls += series
    arguments = to_elements([g.expr.args[-1] for g in calls])
    is_flat = [call_name(g) for g in calls] == ["HeunT"] * 2
    if not calls or not all(z == arguments[0] or (is_flat and z == -arguments[0]) for z in arguments):
        return None
    z, slope = arguments[0], arguments[0].diff(x)
    points = list(dict.fromkeys([ONE, *(to_element(g.expr.args[0]) for g in calls if call_name(g) == "HeunG")]))
    shapes = [ONE, z, z * z, *(ONE / (z - point) for point in points)]
    rates = [multiplier.diff(x) / multiplier for multiplier in multipliers]
    # HeunT has no slope at 0, which is an ordinary point. There the slopes of the multipliers stand for the exponents.
    local, exponents = ONE if is_flat else ONE / z, [ZERO]
    for other in rates[1:]:
        weights = express(unified((other - rates[0]) / slope), [local, *shapes[is_flat : 3 if is_flat else None]], x)
        if weights is None:
            return None
        exponents.append(weights[0])
    differences = [second - first for first, second in combinations(exponents, 2)]
    leading = product(multipliers) * product(difference * slope * local for difference in differences)
    weights = express(unified((rate - leading.diff(x) / leading) / slope), shapes, x) if leading else None
    if weights is None:
        return None
    correction = apply("exp", to_expr(total(weights[k] * z ** (k + 1) / (k + 1) for k in range(3)), x))
    for point, weight in zip(points, weights[3:], strict=True):
        correction *= to_expr(1 - z / point, x) ** to_expr(weight)
    return unified(leading * to_element(correction))
