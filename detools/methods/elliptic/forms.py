"""An elliptic function in its shortest form.

The canonical form has only `WeierstrassP` or `JacobiSN` in its denominator, and no square of another function. So
`1/(2+cn)` and `cn^4` would be written at length.
"""

from collections.abc import Iterator
from functools import lru_cache

import symengine

from detools.algebra import polynomials
from detools.algebra.element import Element
from detools.algebra.expression import to_expr
from detools.algebra.field import Expr, Generator
from detools.calculus.integration.generators import constant_factor
from detools.calculus.parts import factors_of
from detools.functions.measure import size
from detools.functions.nodes import node
from detools.methods.elliptic.curves import EllipticField, T, formal_root, images_of

#: A longer function is written in its canonical form only.
_MOST_TERMS_TO_REWRITE = 60
#: How much longer a form in `JacobiSN` may be than one in another function.
_CANONICAL_PREFERENCE = 1.25
#: Stand for the field's functions, with no relation among them. They are never differentiated.
_LETTERS = [Generator.transcendental(node("@letter", i), [T.expr], Element.of) for i in range(3)]


@lru_cache(maxsize=256)
def written(field: EllipticField, function: Element) -> Expr:
    function, x = function.trimmed(), field.x
    is_long = len(function.num) + len(function.den) > _MOST_TERMS_TO_REWRITE
    if is_long or not function.depends_on(x) or not field.holds(function):
        return to_expr(function, x)
    forms = []
    for values in _models(field):
        image = function.substitute(images_of(field.functions, values))
        form = _in_model(field, image, values)
        if polynomials.degree(image.denominator, T) > 0 and polynomials.has_algebraic(image):
            form = min(form, 1 / _in_model(field, 1 / image, values), key=size)
        forms.append(form)
    best = min(forms, key=size)
    return forms[0] if size(forms[0]) <= _CANONICAL_PREFERENCE * size(best) else best


def varying_factors(field: EllipticField, function: Element) -> Iterator[tuple[Expr, int]]:
    """Yield the bases and exponents of a constant multiple of the function."""
    for factor in factors_of(written(field, function / constant_factor(function, field.x))):
        if field.x.expr in factor.free_symbols:
            is_power = isinstance(factor, symengine.Pow) and factor.args[1].is_Integer
            base, power = factor.args if is_power else (factor, 1)
            is_negative = isinstance(base, symengine.Add) and all(map(_has_minus, base.args))
            yield opposite(base) if is_negative else base, int(power)


def opposite(expr: Expr) -> Expr:
    return symengine.Add(*(-term for term in expr.args)) if isinstance(expr, symengine.Add) else -expr


def _has_minus(term: Expr) -> bool:
    number = factors_of(term)[0]
    return bool(number.is_Rational and number < 0)


def _models(field: EllipticField) -> Iterator[list[Element]]:
    """Yield the values of the field's functions where each in turn is T, and the others are square roots."""
    t = Element.of(T)
    yield [t, *(formal_root((f * f).substitute({field.generators[0]: t})) for f in field.functions[1:])]
    if not field.is_weierstrass:
        m = field.parameter
        yield [formal_root(1 - t * t), t, formal_root(1 - m + m * t * t)]
        yield [formal_root((1 - t * t) / m), formal_root((t * t + m - 1) / m), t]


def _in_model(field: EllipticField, function: Element, values: list[Element]) -> Expr:
    letters, outside = _LETTERS[: len(values)], Element.of(1)
    for value, letter in zip(values, letters, strict=True):
        square = value * value
        count = polynomials.valuation(function, square, T)
        function, outside = function / square**count, outside * Element.of(letter) ** (2 * count)
    spelled = function.substitute(images_of(values, map(Element.of, letters))) * outside
    return to_expr(spelled, T, names=dict(zip(letters, map(to_expr, field.functions), strict=True)))
