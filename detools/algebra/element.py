"""Elements of a field, as fractions of FLINT polynomials in its generators.

The form is canonical: the numerator is reduced by the minimal polynomials, the denominator is monic and free of
algebraic generators, and the two are coprime. So a test for zero is exact and costs nothing.
"""

from __future__ import annotations

from collections.abc import Iterable, Mapping
from itertools import compress
from math import log2
from operator import or_
from typing import TypeAlias

from flint import fmpq, fmpq_mpoly, fmpq_poly, fmpz

from detools.algebra.field import RATIONALS, Field, Generator
from detools.bounds import MAX_BITS, MAX_DEGREE, check_degree, check_polynomial, monomials_within, multisets
from detools.errors import UnsupportedError

Scalar: TypeAlias = int | fmpz | fmpq
Operand: TypeAlias = "Element | Scalar"

_SMALL_EXPONENT = 8
_SCALARS = (int, fmpz, fmpq)
_UNIT = fmpq(1)


class Element:
    __slots__ = ("_generators", "_lifted", "den", "field", "num")

    def __init__(self, field: Field, num: fmpq_mpoly, den: fmpq_mpoly | None = None) -> None:
        """Wrap a fraction that is canonical already. `fraction` takes any other."""
        self.field = field
        self.num = num
        self.den = field.one if den is None else den
        self._generators: tuple[Generator, ...] | None = None
        # A change of FLINT's ring costs more than a product, so the last one is kept.
        self._lifted: Element | None = None

    @staticmethod
    def of(value: Operand | Generator) -> Element:
        if isinstance(value, Element):
            return value
        if isinstance(value, Generator):
            if value.element is None:
                value.element = Element(value.field, value.field.variable(value))
            return value.element
        return Element(RATIONALS, RATIONALS.ring.constant(value))

    @staticmethod
    def fraction(field: Field, num: fmpq_mpoly, den: fmpq_mpoly) -> Element:
        """Return num/den, for any numerator and a denominator free of algebraic generators."""
        if field.algebraic:
            num = field.reduced(num)
        if den.is_one():
            return Element(field, num)
        common = num.gcd(den)
        if not common.is_one():
            num, den = num / common, den / common
        lead = den.leading_coefficient()
        return Element(field, num, den) if lead == _UNIT else Element(field, num / lead, den / lead)

    def lifted(self, field: Field) -> Element:
        """Return the same element, as a member of a field that has every generator it uses."""
        source, known = self.field, self._lifted
        if field is source:
            return self
        if known is None or known.field is not field:
            den = None if self.den.is_one() else field.embedded(self.den, source)
            known = self._lifted = Element(field, field.embedded(self.num, source), den)
            known._generators = self._generators
        return known

    def trimmed(self) -> Element:
        """Return the same element in the smallest field that holds it."""
        used = self.generators()
        return self if len(used) == len(self.field.generators) else self.lifted(Field.containing(used))

    def generators(self) -> tuple[Generator, ...]:
        """Return the generators that occur in this element."""
        used = self._generators
        if used is None:
            if not self.den.is_one():
                degrees = map(or_, self.num.degrees(), self.den.degrees())
                used = tuple(compress(self.field.generators, degrees))
            elif self.num.total_degree() < 1:
                used = ()
            else:
                used = tuple(compress(self.field.generators, self.num.degrees()))
            self._generators = used
        return used

    def depends_on(self, variable: Generator) -> bool:
        if variable in self.field.position and variable.is_symbol and variable in self.generators():
            return True
        return not self.is_rational_in(variable)

    def is_rational_in(self, variable: Generator) -> bool:
        """Whether this is a rational function of the variable with constant coefficients."""
        others = self.field.varying(variable)
        return not others or set(others).isdisjoint(self.generators())

    def as_rational(self) -> fmpq | None:
        num = self.num
        return num.leading_coefficient() if len(num) < 2 and self.den.is_one() and num.total_degree() < 1 else None

    def as_integer(self) -> int | None:
        value = self.as_rational()
        return int(value.p) if value is not None and value.q == 1 else None

    @property
    def numerator(self) -> Element:
        return Element(self.field, self.num)

    @property
    def denominator(self) -> Element:
        return Element(self.field, self.den)

    def __bool__(self) -> bool:
        return not self.num.is_zero()

    def __eq__(self, other: object) -> bool:
        if isinstance(other, Element):
            first, second = self, other
            if first.field is not second.field:
                if len(first.num) != len(second.num) or first.generators() != second.generators():
                    return False
                first, second = _aligned(first, second)
            return first.num == second.num and first.den == second.den
        if isinstance(other, _SCALARS):
            return self.den.is_one() and self.num == other
        return NotImplemented

    def __hash__(self) -> int:
        return hash((len(self.num), len(self.den), int(self.num.leading_coefficient().p), len(self.generators())))

    def __neg__(self) -> Element:
        return Element(self.field, -self.num, self.den)

    def __add__(self, other: Operand) -> Element:
        if not isinstance(other, Element):
            if not other:
                return self
            return Element(self.field, self.num + (other if self.den.is_one() else self.den * other), self.den)
        a, b = self, other
        if a.field is not b.field:
            if a.field is RATIONALS:
                return b + a.num.leading_coefficient()
            if b.field is RATIONALS:
                return a + b.num.leading_coefficient()
            a, b = _aligned(a, b)
        if not len(b.num):
            return a
        if not len(a.num):
            return b
        if b.den.is_one():
            return Element(a.field, a.num + (b.num if a.den.is_one() else b.num * a.den), a.den)
        if a.den.is_one():
            return Element(a.field, a.num * b.den + b.num, b.den)
        if a.den == b.den:
            num = a.num + b.num
            return Element(a.field, *_cancelled(num, a.den))
        common = a.den.gcd(b.den)
        if common.is_one():
            return Element(a.field, a.num * b.den + b.num * a.den, a.den * b.den)
        a_rest = a.den / common
        num, den = _cancelled(_times(a.num, b.den / common) + _times(b.num, a_rest), b.den, within=common)
        return Element(a.field, num, _times(a_rest, den))

    __radd__ = __add__

    def __sub__(self, other: Operand) -> Element:
        return self + -other

    def __rsub__(self, other: Operand) -> Element:
        return -self + other

    def __mul__(self, other: Operand) -> Element:
        if not isinstance(other, Element):
            return self if other == 1 else Element(self.field, self.num * other, self.den if other else None)
        a, b = self, other
        if a.field is not b.field:
            if a.field is RATIONALS:
                return b if a is ONE else b * a.num.leading_coefficient()
            if b.field is RATIONALS:
                return a if b is ONE else a * b.num.leading_coefficient()
            a, b = _aligned(a, b)
        field = a.field
        if field.algebraic:
            return Element.fraction(field, a.num * b.num, _times(a.den, b.den))
        if b.den.is_one():
            if a.den.is_one():
                return Element(field, a.num * b.num)
            a, b = b, a
        a_num, b_den = _cancelled(a.num, b.den)
        if a.den.is_one():
            return Element(field, _times(a_num, b.num), b_den)
        b_num, a_den = _cancelled(b.num, a.den)
        return Element(field, _times(a_num, b_num), _times(a_den, b_den))

    __rmul__ = __mul__

    def __truediv__(self, other: Operand) -> Element:
        if not isinstance(other, Element):
            return Element(self.field, self.num / other, self.den)
        if (other.field is self.field or other.field is RATIONALS) and (number := other.as_rational()):
            return self if number == _UNIT else Element(self.field, self.num / number, self.den)
        return self * other.inverse()

    def __rtruediv__(self, other: Operand) -> Element:
        return self.inverse() * other

    def __pow__(self, exponent: int) -> Element:
        if exponent == 1:
            return self
        if exponent < 0:
            return self.inverse() ** -exponent
        if exponent > _SMALL_EXPONENT:
            self.check_power(exponent)
        if not self.field.algebraic or exponent < 2:
            return Element(self.field, self.num**exponent, None if self.den.is_one() else self.den**exponent)
        half = self ** (exponent // 2)
        return half * half * self if exponent % 2 else half * half

    def check_power(self, exponent: int) -> None:
        """Raise `TooLargeError` if this power would not fit."""
        for polynomial in (self.num, self.den):
            if polynomial.is_zero() or polynomial.is_one():
                continue
            degrees = [int(degree) * exponent for degree in polynomial.degrees()]
            check_degree(max(degrees, default=0))
            terms = min(
                multisets(len(polynomial), exponent),
                monomials_within(degrees, int(polynomial.total_degree()) * exponent),
            )
            height = max(int(max(abs(c.p), c.q)) for c in polynomial.coeffs())
            check_polynomial(terms, log2(height * len(polynomial)) * min(exponent, 2 * MAX_BITS))

    def inverse(self) -> Element:
        if not self:
            raise ZeroDivisionError("division by zero")
        field = self.field
        if field.algebraic:
            degrees = self.num.degrees()
            for root in field.algebraic:
                if degrees[field.position[root]] > 0:
                    return _algebraic_inverse(self.numerator, root) * self.denominator
        lead = self.num.leading_coefficient()
        if lead == _UNIT:
            return Element(field, self.den, self.num)
        return Element(field, self.den / lead, self.num / lead)

    def coefficients(self, generator: Generator) -> list[Element]:
        """Return the coefficients of a polynomial in the generator, lowest first; zero has none."""
        field, position = self.field, self.field.position.get(generator)
        if position is None:
            return [self] if self else []
        if not self.den.is_one() and self.den.degrees()[position]:
            raise ValueError(f"not a polynomial in {generator}")
        if self.num.total_degree() > MAX_DEGREE:
            check_degree(int(self.num.degrees()[position]))
        result, rest, variable = [], self.num, field.variables[position]
        while not rest.is_zero():
            rest, lowest = divmod(rest, variable)
            result.append(Element(field, lowest) if self.den.is_one() else Element.fraction(field, lowest, self.den))
        return result

    def partial(self, generator: Generator) -> Element:
        """Return the formal derivative in one generator, with all the others held fixed."""
        position = self.field.position.get(generator)
        if position is None:
            return ZERO
        num = self.num.derivative(position)
        if self.den.is_one():
            return Element(self.field, num)
        slope = self.den.derivative(position)
        if slope.is_zero():
            return Element.fraction(self.field, num, self.den)
        radical, slope = _cancelled(self.den, slope)
        return Element.fraction(self.field, num * radical - self.num * slope, self.den * radical)

    def diff(self, variable: Generator) -> Element:
        """Return the derivative in a symbol, by the chain rule."""
        result = self.partial(variable)
        for generator in self.field.varying(variable):
            if generator in self.generators():
                result += self.partial(generator) * _generator_derivative(generator, variable)
        return result

    def substitute(self, images: Mapping[Generator, Operand]) -> Element:
        """Replace generators, all at once. Generators that are functions of the replaced ones stay as they are."""
        used = {g: Element.of(image) for g, image in images.items() if g in self.field.position}
        if not used:
            return self
        kept = Field.containing([g for g in self.field.generators if g not in used])
        target = common_field(used.values()).join(kept)
        values = [
            used[g].lifted(target) if g in used else Element(target, target.variable(g)) for g in self.field.generators
        ]
        num = _evaluated(self.num, values, target)
        return num if self.den.is_one() else num / _evaluated(self.den, values, target)

    def __repr__(self) -> str:
        names = [f"({g.expr})" if g.depth else str(g.expr) for g in self.field.generators]
        ring = self.field.ring
        num, den = (
            " + ".join(
                "*".join([str(c), *(f"{name}^{e}" for name, e in zip(names, monomial, strict=True) if e)])
                for monomial, c in polynomial.terms()
            )
            for polynomial in (self.num, self.den)
        )
        return (num or "0") if self.den == ring.constant(1) else f"({num})/({den})"


ZERO = Element.of(0)
ONE = Element.of(1)


def rational(numerator: int, denominator: int) -> Element:
    return Element.of(fmpq(numerator, denominator))


def common_field(elements: Iterable[Element]) -> Field:
    field = RATIONALS
    for element in elements:
        field = field.join(element.field)
    return field


def total(terms: Iterable[Element]) -> Element:
    result = None
    for term in terms:
        result = term if result is None else result + term
    return ZERO if result is None else result


def product(factors: Iterable[Element]) -> Element:
    result = None
    for factor in factors:
        result = factor if result is None else result * factor
    return ONE if result is None else result


def common_denominator(elements: Iterable[Element]) -> Element:
    result = ONE
    for element in elements:
        if not element.den.is_one():
            known, new = _aligned(result, element)
            result = Element(known.field, known.num * (new.den / new.den.gcd(known.num)))
    return result


def _cancelled(num: fmpq_mpoly, den: fmpq_mpoly, within: fmpq_mpoly | None = None) -> tuple[fmpq_mpoly, fmpq_mpoly]:
    """Divide both by their greatest common divisor. It may be known to divide `within`, a factor of the second."""
    common = num.gcd(den if within is None else within)
    return (num, den) if common.is_one() else (num / common, den / common)


def _times(first: fmpq_mpoly, second: fmpq_mpoly) -> fmpq_mpoly:
    return second if first.is_one() else first if second.is_one() else first * second


def _aligned(first: Element, second: Element) -> tuple[Element, Element]:
    field = first.field.join(second.field)
    return first.lifted(field), second.lifted(field)


def _evaluated(polynomial: fmpq_mpoly, values: list[Element], field: Field) -> Element:
    """Return the value of a polynomial at elements of one field."""
    if polynomial.is_constant():
        return Element(field, field.ring.constant(polynomial.leading_coefficient()))
    fractions = [i for i, value in enumerate(values) if not value.den.is_one()]
    degrees = polynomial.degrees() if fractions else ()
    fractions = [i for i in fractions if degrees[i]]
    arguments, den = [value.num for value in values], field.one
    if fractions:
        # Homogenise in each variable whose value is a fraction, so that FLINT does the whole evaluation.
        ring = field.ring.get(("v", len(values) + len(fractions)), "lex")
        terms = {(*m, *(degrees[i] - m[i] for i in fractions)): c for m, c in polynomial.terms()}
        polynomial = ring.from_dict(terms)
        for i in fractions:
            arguments.append(values[i].den)
            den *= values[i].den ** degrees[i]
    if not field.generators:
        return Element.of(polynomial(*(argument.leading_coefficient() for argument in arguments)))
    return Element.fraction(field, polynomial.compose(*arguments, ctx=field.ring), den)


def _generator_derivative(generator: Generator, variable: Generator) -> Element:
    known = generator.derivatives.get(variable)
    if known is None:
        if generator.rule is not None:
            known = generator.rule(variable)
        elif generator.is_radical:
            radicand = generator.relation[0]
            known = Element.of(generator) * (radicand.diff(variable) / (radicand * generator.degree))
        else:
            root, relation = Element.of(generator), (*generator.relation, ONE)
            slope = total(c * i * root ** (i - 1) for i, c in enumerate(relation) if i)
            known = -total(c.diff(variable) * root**i for i, c in enumerate(relation)) / slope
        generator.derivatives[variable] = known
    return known


def _algebraic_inverse(polynomial: Element, root: Generator) -> Element:
    """Invert a polynomial whose highest algebraic generator is `root`."""
    coefficients, element = (polynomial.coefficients(root), Element.of(root).lifted(polynomial.field))
    if root.degree == 2:
        conjugate = coefficients[0] - coefficients[1] * (element + root.relation[1])
        norm = polynomial * conjugate
        if not norm:
            raise _zero_divisor(root)
        return conjugate * norm.inverse()
    numbers = [c.as_rational() for c in (*coefficients, *root.relation)]
    rationals = [number for number in numbers if number is not None]
    if len(rationals) == len(numbers):
        count = len(coefficients)
        divisor, cofactor, _ = fmpq_poly(rationals[:count]).xgcd(fmpq_poly([*rationals[count:], 1]))
        if divisor.degree() > 0:
            raise _zero_divisor(root)
        return total(element**i * c for i, c in enumerate(cofactor.coeffs()))
    return _euclid_inverse(coefficients, root, element)


def _euclid_inverse(coefficients: list[Element], root: Generator, element: Element) -> Element:
    """Run Euclid's algorithm against the minimal polynomial; each remainder is its cofactor times the input."""
    upper, upper_cofactor = [*root.relation, ONE], ZERO
    lower, lower_cofactor = coefficients, ONE
    while lower:
        scale = lower[-1].inverse()
        lower, lower_cofactor = [c * scale for c in lower], lower_cofactor * scale
        if len(lower) == 1:
            return lower_cofactor
        while len(upper) >= len(lower):
            shift, lead = len(upper) - len(lower), upper.pop()
            if lead:
                upper[shift:] = [u - lead * c for u, c in zip(upper[shift:], lower, strict=False)]
                upper_cofactor -= lead * element**shift * lower_cofactor
        while upper and not upper[-1]:
            upper.pop()
        upper, upper_cofactor, lower, lower_cofactor = (lower, lower_cofactor, upper, upper_cofactor)
    raise _zero_divisor(root)


def _zero_divisor(root: Generator) -> UnsupportedError:
    return UnsupportedError(
        f"cannot divide: {root.expr} is related to other radicals in a way that depends on branches"
    )
