"""Expressions turned into field elements.

Expressions that are converted together share their generators, chosen so that the obvious relations hold:

- the powers of one base, `exp` among them, are monomials in one generator for each kind of term in their exponents;
- the circular and hyperbolic functions of multiples of one angle are rational in one sine and one cosine;
- `WeierstrassPPrime`, `JacobiCN` and `JacobiDN` are algebraic over `WeierstrassP` and `JacobiSN`;
- any other call is a transcendental generator of its own, as is a power or a sine that would need a huge degree.

Every step keeps the principal branch. So an element that is zero came from an expression that is, but not conversely.
"""

from collections.abc import Callable, Iterable, Mapping, Sequence
from dataclasses import dataclass
from functools import lru_cache, reduce
from typing import TypeAlias

import symengine
from flint import fmpq, fmpq_poly, fmpz_poly
from symengine.lib.symengine_wrapper import Complex

from detools.algebra.element import ONE, ZERO, Element, product
from detools.algebra.expression import number_expr, to_expr
from detools.algebra.field import Field, Generator
from detools.algebra.square_roots import IMAGINARY_UNIT, integer_factors
from detools.bounds import MAX_DEGREE, MAX_TERMS, check_polynomial, monomials_within
from detools.errors import InputError
from detools.functions.differentiation import differentiate
from detools.functions.expanding import expanded
from detools.functions.nodes import Expr, operands
from detools.functions.numeric import rationalize
from detools.functions.powers import power
from detools.functions.substitution import parameters
from detools.functions.table import apply, head

Terms: TypeAlias = list[tuple[fmpq, Expr]]

_ONE, _MINUS_ONE = symengine.Integer(1), symengine.Integer(-1)
_SUMS_AND_PRODUCTS = (symengine.Add, symengine.Mul)
_FEW_TERMS = 8
_MANY_TERMS = 10**5
_HIGHEST_INDEX = 10_000
_HIGHEST_MULTIPLE = 1000
_QUOTIENTS: dict[str, Callable[[Element, Element], Element]] = {
    "sin": lambda cos, sin: sin,
    "cos": lambda cos, sin: cos,
    "tan": lambda cos, sin: sin / cos,
    "cot": lambda cos, sin: cos / sin,
    "sec": lambda cos, sin: 1 / cos,
    "csc": lambda cos, sin: 1 / sin,
}
_ANGLE_FUNCTIONS = {name + suffix: (name, suffix) for name in _QUOTIENTS for suffix in ("", "h")}
_SQUARES: dict[str, tuple[str, Callable[..., Expr]]] = {
    "WeierstrassPPrime": ("WeierstrassP", lambda p, g2, g3: 4 * p**3 - g2 * p - g3),
    "JacobiCN": ("JacobiSN", lambda sn, k: 1 - sn**2),
    "JacobiDN": ("JacobiSN", lambda sn, k: 1 - k**2 * sn**2),
}


def to_element(expr: Expr) -> Element:
    return to_elements([expr])[0]


def to_elements(exprs: Sequence[Expr], known: Mapping[Expr, Element] | None = None) -> list[Element]:
    """Convert expressions together, taking the calls in `known` as given.

    Floats become rationals. A division by zero is an `InputError`.
    """
    converter = _Converter(exprs)
    converter.memo.update(known or {})
    try:
        return [converter.convert(expr) for expr in exprs]
    except ZeroDivisionError:
        raise InputError("division by zero") from None


@dataclass(frozen=True)
class Power:
    """A generator seen as a power: `value`, a rational multiple of it, is `base^exponent`."""

    value: Element
    base: Expr
    exponent: Expr


def as_power(generator: Generator) -> Power | None:
    """Return how a generator that `to_elements` made is a power, if it is one. `exp(u)` has the base E."""
    factors = generator.expr.args if isinstance(generator.expr, symengine.Mul) else (generator.expr,)
    powers = [f for f in factors if isinstance(f, symengine.Pow) and not isinstance(f.args[1], symengine.Integer)]
    if len(powers) != 1:
        return None
    return Power(Element.of(generator) / to_element(generator.expr / powers[0]), *powers[0].args)


def as_fraction(number: Expr) -> fmpq:
    return fmpq(int(number.p), int(number.q))


def _terms(expr: Expr) -> Terms:
    """Write an exponent or an angle as a sum of rational multiples of simpler expressions."""
    whole = expanded(rationalize(expr))
    terms = []
    for term in whole.args if isinstance(whole, symengine.Add) else (whole,):
        number = term.args[0] if isinstance(term, symengine.Mul) else term
        if isinstance(number, symengine.Rational):
            terms.append((as_fraction(number), term / number if number else _ONE))
        elif isinstance(number, Complex):
            rest = term / number
            terms += [
                (as_fraction(number.real_part()), rest),
                (as_fraction(number.imaginary_part()), symengine.I * rest),
            ]
        else:
            terms.append((fmpq(1), term))
    return [(multiple, rest) for multiple, rest in terms if multiple]


@lru_cache(maxsize=1024)
def _power_factors(base: Expr, exponent: Expr) -> list[tuple[Expr, fmpq, Expr]]:
    """Write a power as a product of powers `b^(multiple*kind)`, with numbers split into primes."""
    if isinstance(base, symengine.Rational):
        number = as_fraction(base)
        if not number:
            raise InputError("0 to a symbolic power is undefined")
        bases = [(_MINUS_ONE, 1)] if number < 0 else []
        bases += [(symengine.Integer(p), m) for p, m in integer_factors(abs(int(number.p)))]
        bases += [(symengine.Integer(p), -m) for p, m in integer_factors(int(number.q))]
        return [(b, multiple * m, kind) for b, m in bases for multiple, kind in _terms(exponent)]
    factors = []
    for multiple, kind in _terms(exponent):
        parts = kind.args if isinstance(kind, symengine.Mul) else (kind,)
        logarithms = [part for part in parts if isinstance(part, symengine.log)] if base is symengine.E else []
        if len(logarithms) == 1:
            factors += _power_factors(logarithms[0].args[0], number_expr(multiple) * kind / logarithms[0])
        else:
            factors.append((base, multiple, kind))
    return factors


def _transcendental(expr: Expr) -> Element:
    def rule(variable: Generator) -> Element:
        return to_elements([differentiate(expr, variable.expr), expr])[0]

    return Element.of(Generator.transcendental(expr, parameters(expr), rule))


def _radical(expr: Expr, radicand: Element, index: int) -> Element:
    """Return `expr`, whose power `index` is the radicand."""
    scale = radicand.denominator
    relation = [-radicand * scale**index, *[ZERO] * (index - 1)]
    return Element.of(Generator.algebraic(to_expr(scale) * expr, relation)) / scale


def _checked_sum(first: Element, second: Element) -> Element:
    if len(first.num) * len(second.den) > _MANY_TERMS:
        _check_product(first.numerator, (second.denominator / first.denominator).numerator)
    return first + second


def _checked_product(first: Element, second: Element) -> Element:
    if len(first.num) * len(second.num) > _MANY_TERMS:
        _check_product(first.numerator, second.numerator)
    if len(first.den) * len(second.den) > _MANY_TERMS:
        _check_product(first.denominator, second.denominator)
    return first * second


def _check_product(first: Element, second: Element) -> None:
    """Few generators give many like terms, so only a product in many of them is refused near the bound."""
    field = first.field.join(second.field)
    a, b = first.lifted(field).num, second.lifted(field).num
    degrees = [int(m + n) for m, n in zip(a.degrees(), b.degrees(), strict=True)]
    terms = min(len(a) * len(b), monomials_within(degrees, int(a.total_degree() + b.total_degree())))
    if terms * len(degrees) > 100 * MAX_TERMS:
        check_polynomial(terms)


class _Converter:
    def __init__(self, exprs: Iterable[Expr]) -> None:
        #: For each (base, kind of exponent), and each ("" or "h", kind of angle): the gcd of the multiples seen.
        self.steps: dict[tuple[Expr, Expr], fmpq] = {}
        self.angles: dict[tuple[str, Expr], fmpq] = {}
        self.seen: set[Expr] = set()
        self.symbols: list[Generator] = []
        for expr in exprs:
            self._survey(expr)
        for (suffix, kind), step in list(self.angles.items()):
            exponent = self._exponent_kind(suffix, kind)
            if (symengine.E, exponent) in self.steps:
                self._note_power(symengine.E, step, exponent)
                self._note_power(_MINUS_ONE, fmpq(1, 2), _ONE)
        self.field = Field.of(self.symbols)
        self.memo: dict[Expr, Element] = {}

    @staticmethod
    def _exponent_kind(suffix: str, kind: Expr) -> Expr:
        return kind if suffix else symengine.I * kind

    def _note_power(self, base: Expr, multiple: fmpq, kind: Expr) -> None:
        start = fmpq(1 if kind == _ONE and base is not symengine.E else 0)
        self.steps[base, kind] = self.steps.get((base, kind), start).gcd(multiple)

    def _survey(self, expr: Expr) -> None:
        if isinstance(expr, symengine.Rational) or expr in self.seen:
            return
        self.seen.add(expr)
        if isinstance(expr, symengine.Symbol):
            self.symbols.append(Generator.symbol(expr))
        elif isinstance(expr, _SUMS_AND_PRODUCTS):
            for argument in operands(expr):
                self._survey(argument)
        elif isinstance(expr, symengine.Pow) or expr is symengine.E:
            base, exponent = expr.args or (expr, _ONE)
            if isinstance(exponent, symengine.Integer) and base is not symengine.E:
                return self._survey(base)
            for simple_base, multiple, kind in _power_factors(rationalize(base), exponent):
                self._note_power(simple_base, multiple, kind)
                if simple_base is not symengine.E:
                    self._survey(simple_base)
        elif isinstance(expr, Complex):
            self._note_power(_MINUS_ONE, fmpq(1, 2), _ONE)
        elif (call := head(expr)) and call[0] in _ANGLE_FUNCTIONS:
            for multiple, kind in _terms(call[1][0]):
                key = (_ANGLE_FUNCTIONS[call[0]][1], kind)
                self.angles[key] = self.angles.get(key, fmpq(0)).gcd(multiple)

    def convert(self, expr: Expr) -> Element:
        known = self.memo.get(expr)
        if known is None:
            known = self.memo[expr] = self._converted(expr)
        return known

    def _converted(self, expr: Expr) -> Element:
        if isinstance(expr, symengine.Rational):
            return Element(self.field, self.field.ring.constant(expr.p if expr.is_Integer else as_fraction(expr)))
        if isinstance(expr, symengine.Symbol):
            return Element(self.field, self.field.variable(Generator.symbol(expr)))
        if isinstance(expr, symengine.Add):
            return reduce(_checked_sum, map(self.convert, operands(expr)))
        if isinstance(expr, symengine.Mul):
            return reduce(_checked_product, map(self.convert, operands(expr)))
        if isinstance(expr, symengine.Pow) or expr is symengine.E:
            base, exponent = expr.args or (expr, _ONE)
            if isinstance(exponent, symengine.Integer) and base is not symengine.E:
                element, count = self.convert(base), int(exponent)
                if max(len(element.num), len(element.den)) > _FEW_TERMS:
                    element.check_power(abs(count))
                return element**count
            return product(self._power(*factor) for factor in _power_factors(rationalize(base), exponent))
        if isinstance(expr, Complex):
            unit = self._power(_MINUS_ONE, fmpq(1, 2), _ONE)
            return unit * as_fraction(expr.imaginary_part()) + as_fraction(expr.real_part())
        if isinstance(expr, symengine.Number):
            if expr in (symengine.oo, -symengine.oo, symengine.zoo) or expr is symengine.nan:
                raise InputError("an infinite or undefined value is not allowed here")
            return to_element(rationalize(expr))
        return self._call(expr)

    def _power(self, base: Expr, multiple: fmpq, kind: Expr) -> Element:
        step = self.steps[base, kind]
        count = int((multiple / step).p)
        is_radical = kind == _ONE and base is not symengine.E
        if step.q > _HIGHEST_INDEX if is_radical else abs(count) > MAX_DEGREE:
            return self._power_apart(base, multiple, kind)
        if not is_radical:
            return _transcendental(base ** (number_expr(step) * kind)) ** count
        index = int(step.q)
        whole, rest = divmod(count, index)
        result = self.convert(base) ** whole
        if not rest:
            return result
        if base != _MINUS_ONE:
            return result * _radical(base ** number_expr(step), self.convert(base), index) ** rest
        if index == 2:
            return result * Element.of(IMAGINARY_UNIT)
        relation = [Element.of(c) for c in fmpq_poly(fmpz_poly.cyclotomic(2 * index)).coeffs()[:-1]]
        return result * Element.of(Generator.algebraic(base ** number_expr(step), relation)) ** rest

    def _power_apart(self, base: Expr, multiple: fmpq, kind: Expr) -> Element:
        """Convert a power whose common generator with the others would have too high a degree."""
        if kind != _ONE or base is symengine.E:
            return _transcendental(power(base, number_expr(abs(multiple)) * kind)) ** (1 if multiple > 0 else -1)
        if multiple.q <= _HIGHEST_INDEX:
            return to_element(power(base, number_expr(multiple)))
        whole = int(multiple.floor())
        return self.convert(base) ** whole * _transcendental(base ** number_expr(multiple - whole))

    def _call(self, expr: Expr) -> Element:
        name, arguments = head(expr) or ("", ())
        if name in _ANGLE_FUNCTIONS:
            function, suffix = _ANGLE_FUNCTIONS[name]
            return _QUOTIENTS[function](*self._cos_and_sin(suffix, arguments[0]))
        if name in _SQUARES:
            partner, square = _SQUARES[name]
            return _radical(expr, to_element(square(apply(partner, *arguments), *arguments[1:])), 2)
        return _transcendental(expr)

    def _cos_and_sin(self, suffix: str, angle: Expr) -> tuple[Element, Element]:
        sign = 1 if suffix else -1
        cos, sin = ONE, ZERO
        for multiple, kind in _terms(angle):
            step = self.angles[suffix, kind]
            if abs(multiple / step) > _HIGHEST_MULTIPLE:
                step = abs(multiple)
            step_cos, step_sin = self._basic_pair(suffix, step, kind)
            if multiple < 0:
                step_sin = -step_sin
            for _ in range(abs(int((multiple / step).p))):
                cos, sin = (cos * step_cos + sin * step_sin * sign, sin * step_cos + cos * step_sin)
        return cos, sin

    def _basic_pair(self, suffix: str, step: fmpq, kind: Expr) -> tuple[Element, Element]:
        exponent = self._exponent_kind(suffix, kind)
        if (symengine.E, exponent) in self.steps:
            wave = self._power(symengine.E, step, exponent)
            unit = ONE if suffix else self._power(_MINUS_ONE, fmpq(1, 2), _ONE)
            return (wave + 1 / wave) / 2, (wave - 1 / wave) / (unit * 2)
        angle = number_expr(step) * kind
        sin_expr, cos_expr = apply("sin" + suffix, angle), apply("cos" + suffix, angle)
        if head(sin_expr) != ("sin" + suffix, (angle,)):
            sin = to_element(sin_expr)
            # The sine of an inverse function evaluates, where its cosine may not.
            if head(cos_expr) == ("cos" + suffix, (angle,)):
                return _radical(cos_expr, 1 + sin * sin if suffix else 1 - sin * sin, 2), sin
            cos, sin = to_elements([cos_expr, sin_expr])
            return cos, sin
        sin = _transcendental(sin_expr)
        return _radical(cos_expr, 1 + sin * sin if suffix else 1 - sin * sin, 2), sin
