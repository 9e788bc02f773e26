"""Field elements written as SymEngine expressions, the way a person would write them.

A polynomial is factored where that is shorter, has integer coefficients with the content in front, is collected in
the main variable, and starts with a plus sign where it can.
"""

from collections.abc import Mapping
from functools import lru_cache, reduce
from math import prod
from operator import itemgetter, mul

import symengine
from flint import fmpq, fmpq_mpoly

from detools.algebra.element import Element
from detools.algebra.field import Expr, Field, Generator
from detools.algebra.polynomials import content, irreducible_factors

_MOST_TERMS_TO_FACTOR = 2000
_SMALL_INTEGERS = {n: symengine.Integer(n) for n in range(-16, 17)}


def to_expr(
    element: Element,
    x: Generator | None = None,
    *,
    factored: bool | None = None,
    names: Mapping[Generator, Expr] | None = None,
) -> Expr:
    """Return the element as an expression, collected in x.

    `factored` forces or forbids factoring. `names` gives expressions to write in place of generators.
    """
    number = element.as_rational()
    if number is not None:
        return number_expr(number)
    if names:
        return _written(element, x, factored, names)
    return _remembered(element.field, element, x, factored)


@lru_cache(maxsize=64)
def _remembered(field: Field, element: Element, x: Generator | None, factored: bool | None) -> Expr:
    """The forms among which an answer is chosen share most of their parts. The field is part of the key."""
    return _written(element, x, factored, {})


def _written(element: Element, x: Generator | None, factored: bool | None, names: Mapping[Generator, Expr]) -> Expr:
    for radical in element.field.algebraic if not element.den.is_one() else ():
        if radical.degree != 2 or not radical.is_radical or not radical.symbols:
            continue
        # A canonical denominator has no radicals, but `b/sqrt(-a)` reads better than `-b*sqrt(-a)/a`.
        raised = element * Element.of(radical)
        cancels = raised.den.total_degree() < element.den.total_degree()
        rest, *multiple = element.coefficients(radical)
        if not factored and rest and multiple and rest.den.is_one() and (cancels or len(element.den) > 1):
            return to_expr(rest, x, names=names) + to_expr(element - rest, x, names=names)
        if cancels and complexity(raised) + 2 < complexity(element):
            return to_expr(raised, x, factored=factored, names=names) / names.get(radical, radical.expr)
    writer = _Writer(element.field, x, factored, names)
    if element.den.is_one() and len(element.num) == 1 and not element.field.algebraic:
        return writer.polynomial(element.num)
    scale, above = writer.factors(element.num)
    divisor, below = writer.factors(element.den)
    scale /= divisor
    factors = [*above, *((base, -power) for base, power in below)]
    if not factored and len(factors) == 1 and factors[0][1] == 1 and _reads_better_expanded(element.num, x is None):
        return writer.polynomial(element.num)
    if scale < 0:
        for i, (base, power) in enumerate(factors):
            if power % 2 and writer.reads_as_well_negated(base):
                factors[i], scale = (-base, power), -scale
                break
    return writer.product(factors) if scale == 1 else number_expr(scale) * writer.product(factors)


def radicand_expr(polynomial: Element) -> Expr:
    """Write a polynomial with a square completed where that is shorter, as in `(a-1)^2-4*c`."""
    field = polynomial.field
    linear: dict[str | int, int] = {i: 0 for i, degree in enumerate(polynomial.num.degrees()) if degree == 1}
    square = Element(field, polynomial.num.subs(linear))
    if len(square.num) > 2 and all(power == 2 for _, power in square.num.factor_squarefree()[1]):
        return to_expr(square, factored=True) + to_expr(polynomial - square)
    return to_expr(polynomial, factored=False)


def _reads_better_expanded(polynomial: fmpq_mpoly, is_constant: bool) -> bool:
    """Whether to write `n+1/2` for `(2*n+1)/2`, and `-a-b` for `-(a+b)`."""
    coefficients = polynomial.coeffs()
    fractions = sum(c.q != 1 for c in coefficients)
    return fractions == 1 or (
        not fractions and (content(polynomial) == 1 or (is_constant and polynomial.total_degree() == 1))
    )


def number_expr(number: fmpq) -> Expr:
    return _number(int(number.p), int(number.q))


def _number(numerator: int, denominator: int = 1) -> Expr:
    if denominator != 1:
        return symengine.Rational(numerator, denominator)
    return _SMALL_INTEGERS[numerator] if numerator in _SMALL_INTEGERS else symengine.Integer(numerator)


def complexity(element: Element) -> int:
    """Return a rough length of the expanded element, to choose among equivalent forms before writing any."""
    return _length(element.num) + (0 if element.den.is_one() else 2 + _length(element.den))


def oriented(polynomial: Element, x: Generator | None = None) -> Element:
    """Return the multiple of a polynomial that has coprime integer coefficients and starts with a plus sign."""
    return Element(polynomial.field, _Writer(polynomial.field, x, None, {}).normalised(polynomial.num)[1])


def _length(polynomial: fmpq_mpoly) -> int:
    length = 0
    for monomial, coefficient in polynomial.terms():
        powers = sum(2 if exponent == 1 else 4 for exponent in monomial if exponent)
        length += powers + (0 if powers and abs(coefficient) == 1 else 1 + len(str(abs(coefficient))))
    return length


class _Writer:
    def __init__(self, field: Field, x: Generator | None, factored: bool | None, names: Mapping[Generator, Expr]):
        self.field = field
        self.factored = factored
        self.names = [names.get(g, g.expr) for g in field.generators]
        self.main = [] if x is None else _positions_with(field, x)

    def factors(self, polynomial: fmpq_mpoly) -> tuple[fmpq, list[tuple[fmpq_mpoly, int]]]:
        """Return a rational number and powers of normalised polynomials, whose product is the polynomial."""
        if len(polynomial) < 2:
            number = polynomial.leading_coefficient()
            return number, [] if polynomial.total_degree() < 1 else [(polynomial / number, 1)]
        if self.factored is False or polynomial.total_degree() == 1 or len(polynomial) > _MOST_TERMS_TO_FACTOR:
            number, base = self.normalised(polynomial)
            return number, [(base, 1)]
        parts = irreducible_factors(polynomial)
        if not self.factored and len(parts) > 1:
            parts = self._merged(parts)
        parts = [(self.normalised(base)[1], power) for base, power in parts]
        lead = prod((base.leading_coefficient() ** power for base, power in parts), start=fmpq(1))
        return polynomial.leading_coefficient() / lead, parts

    def _merged(self, parts: list[tuple[fmpq_mpoly, int]]) -> list[tuple[fmpq_mpoly, int]]:
        """Multiply out factors of one multiplicity where the product is shorter, as x^2-1 is."""
        groups: dict[tuple[int, bool, bool], list[fmpq_mpoly]] = {}
        for base, power in parts:
            groups.setdefault((power, len(base) == 1, self._is_variable(base)), []).append(base)
        merged = []
        for (power, _, _), bases in groups.items():
            whole = prod(bases[1:], start=bases[0])
            if len(bases) > 1 and len(whole) <= max(map(len, bases)):
                merged.append((whole, power))
            else:
                merged += [(base, power) for base in bases]
        return merged

    def _is_variable(self, polynomial: fmpq_mpoly) -> bool:
        degrees = polynomial.degrees()
        return any(degrees[i] > 0 for i in self.main)

    def normalised(self, polynomial: fmpq_mpoly) -> tuple[fmpq, fmpq_mpoly]:
        scale = content(polynomial)
        if self._leading_sign(polynomial) < 0:
            scale = -scale
        return scale, polynomial if scale == 1 else polynomial / scale

    def _leading_sign(self, polynomial: fmpq_mpoly) -> fmpq:
        if self.main and self.main[-1] >= len(self.main):
            keys = list(map(itemgetter(*self.main), polynomial.monoms()))
            return polynomial.coeffs()[keys.index(max(keys))]
        return polynomial.leading_coefficient()

    def reads_as_well_negated(self, polynomial: fmpq_mpoly) -> bool:
        """Whether `1-x` should be written for `-(x-1)`."""
        signs = [coefficient < 0 for coefficient in polynomial.coeffs()]
        return len(signs) <= 2 * sum(signs) + 1 and any(signs)

    def product(self, factors: list[tuple[fmpq_mpoly, int]]) -> Expr:
        powers = [_raised(self.polynomial(base), power) for base, power in factors]
        return powers[0] if len(powers) == 1 else symengine.Mul(*powers)

    def polynomial(self, polynomial: fmpq_mpoly) -> Expr:
        terms = list(zip(polynomial.monoms(), polynomial.coeffs(), strict=True))
        if len(terms) == 1:
            return self._term(*terms[0])
        groups: dict[tuple[int, ...], dict[tuple[int, ...], fmpq]] = {}
        may_collect = self.factored is not False and len(terms) > 2 and len(self.main) < len(self.names)
        if may_collect and self._is_variable(polynomial):
            for monomial, coefficient in terms:
                outer = tuple(e if i in self.main else 0 for i, e in enumerate(monomial))
                inner = tuple(0 if i in self.main else e for i, e in enumerate(monomial))
                groups.setdefault(outer, {})[inner] = coefficient
        if not groups or len(groups) == len(terms):
            return symengine.Add(*[self._term(monomial, coefficient) for monomial, coefficient in terms])
        collected = []
        for outer, inner_terms in groups.items():
            inner_polynomial = self.field.ring.from_dict(inner_terms)
            scale, factors = self.factors(inner_polynomial)
            if not any(outer) and len(factors) == 1 and factors[0][1] == 1:
                collected.append(self.polynomial(inner_polynomial))
            else:
                collected.append(self._term(outer, scale) * self.product(factors))
        return symengine.Add(*collected)

    def _term(self, monomial: tuple[int, ...], coefficient: fmpq) -> Expr:
        parts, under_root = [] if coefficient == 1 else [number_expr(coefficient)], 1
        for generator, name, exponent in zip(self.field.generators, self.names, monomial, strict=True):
            if not exponent:
                continue
            if generator.degree and (number := _radicand(generator, name)):
                under_root *= number
            else:
                parts.append(_raised(name, int(exponent)))
        if under_root != 1:
            parts.append(symengine.sqrt(under_root))
        return reduce(mul, parts) if parts else _SMALL_INTEGERS[1]


def _raised(base: Expr, power: int) -> Expr:
    return base if power == 1 else base ** _number(power)


@lru_cache(maxsize=256)
def _positions_with(field: Field, x: Generator) -> list[int]:
    return [i for i, g in enumerate(field.generators) if g.depends_on(x)]


@lru_cache(maxsize=256)
def _radicand(generator: Generator, name: Expr) -> int | None:
    """Return n, if the generator is written as the square root of the positive integer n."""
    number = (-generator.relation[0]).as_integer() if generator.degree == 2 and generator.is_radical else None
    return number if number is not None and number > 0 and name == symengine.sqrt(number) else None
