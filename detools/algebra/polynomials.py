"""Polynomials in one generator, held as field elements whose denominator is free of it.

Sums and products are then those of the field, at FLINT's speed. The coefficients may hold any other generators, but
none that is algebraic over this one.
"""

from collections.abc import Callable, Sequence
from functools import cache

from flint import fmpq, fmpq_mpoly, fmpq_mpoly_ctx

from detools.algebra.element import ONE, ZERO, Element, Operand, common_field
from detools.algebra.field import Field, Generator
from detools.bounds import MAX_FACTORED_DEGREE, TooLargeError

_FEWEST_TERMS_TO_SHIFT = 16


def from_coefficients(coefficients: Sequence[Operand], x: Generator) -> Element:
    """Return the polynomial with these coefficients, lowest first. If they hold x, this is Horner's rule."""
    if not coefficients:
        return ZERO
    variable = Element.of(x)
    result = Element.of(coefficients[-1])
    result = result.lifted(result.field.join(x.field))
    for coefficient in reversed(coefficients[:-1]):
        result = result * variable + coefficient
    return result


def is_polynomial(element: Element, x: Generator) -> bool:
    return element.den.is_one() or _degree(element.den, element.field, x) == 0


def degree(polynomial: Element, x: Generator) -> int:
    """Return the degree of the numerator in x, and -1 for zero."""
    return _degree(polynomial.num, polynomial.field, x)


def _degree(polynomial: fmpq_mpoly, field: Field, x: Generator) -> int:
    position = field.position.get(x)
    if position is None or polynomial.is_one():
        return 0 if len(polynomial) else -1
    return int(polynomial.total_degree() if len(field.generators) == 1 else polynomial.degrees()[position])


def growth(function: Element, x: Generator) -> int:
    """Return the degree of a nonzero rational function: that of its numerator less that of its denominator."""
    return degree(function, x) - _degree(function.den, function.field, x)


def leading_coefficient(polynomial: Element, x: Generator) -> Element:
    top = degree(polynomial, x)
    if top <= 0:
        return polynomial
    return _coefficient_of_top(polynomial, x, top)


def _coefficient_of_top(polynomial: Element, x: Generator, top: int) -> Element:
    field, variable = polynomial.field, polynomial.field.variable(x)
    lead = polynomial.num // (variable if top == 1 else variable**top)
    return Element(field, lead) if polynomial.den.is_one() else Element.fraction(field, lead, polynomial.den)


def leading_ratio(function: Element, x: Generator) -> Element:
    """Return the coefficient of the term of a rational function that dominates at infinity."""
    return (leading_coefficient(function.numerator, x) / leading_coefficient(function.denominator, x)).trimmed()


def lowest_term(polynomial: Element, x: Generator) -> tuple[int, Element]:
    """Return the lowest power of x in a nonzero polynomial, and its coefficient."""
    field, position = polynomial.field, polynomial.field.position.get(x)
    if position is None:
        return 0, polynomial
    power = int(polynomial.num.term_content().degrees()[position])
    return power, Element.fraction(
        field, (polynomial.num / field.variable(x) ** power).subs({position: 0}), polynomial.den
    )


def monic(polynomial: Element, x: Generator) -> Element:
    return polynomial / leading_coefficient(polynomial, x) if polynomial else polynomial


def has_algebraic(element: Element) -> bool:
    return bool(element.field.algebraic) and any(g.degree for g in element.generators())


def divide(dividend: Element, divisor: Element, x: Generator) -> tuple[Element, Element]:
    """Return the quotient and the remainder."""
    quotient, remainder = _division(dividend, divisor, x)
    return quotient(), remainder()


def _division(dividend: Element, divisor: Element, x: Generator) -> tuple[Callable[[], Element], Callable[[], Element]]:
    """Return makers of the quotient and of the remainder, since most callers want one only."""
    divisor_degree = degree(divisor, x)
    excess = degree(dividend, x) - divisor_degree
    if excess < 0:
        return lambda: ZERO, lambda: dividend
    if divisor_degree <= 0:
        return lambda: dividend / divisor, lambda: ZERO
    field = dividend.field.join(divisor.field)
    a, b = dividend.lifted(field), divisor.lifted(field)
    leading = b.num.monomial(0)
    if leading[field.position[x]] == divisor_degree == sum(leading):
        # FLINT's leading term is a power of x alone, so its division is ours.
        times, rest = divmod(a.num, b.num)
        return lambda: Element.fraction(field, times * b.den, a.den), lambda: Element.fraction(field, rest, a.den)
    lead = _coefficient_of_top(b, x, divisor_degree)
    b /= lead
    # It is ours too with x as the main variable, and the dividend scaled as for pseudo-division.
    scale = b.den ** (excess + 1)
    times, rest = divmod(_swapped(a.num * scale, field, x), _swapped(b.num, field, x))
    den = a.den * scale
    return (
        lambda: Element.fraction(field, _swapped(times, field, x) * b.den, den) / lead,
        lambda: Element.fraction(field, _swapped(rest, field, x), den),
    )


def _swapped(polynomial: fmpq_mpoly, field: Field, x: Generator) -> fmpq_mpoly:
    position = field.position[x]
    if position == 0:
        return polynomial
    twin, mapping = _exchange(len(field.generators), position)
    return polynomial.project_to_context(field.ring if polynomial.context() is twin else twin, mapping)


@cache
def _exchange(size: int, position: int) -> tuple[fmpq_mpoly_ctx, dict[str | int, str | int]]:
    """Only a change of ring makes FLINT rename the variables, which is far quicker than substituting for them."""
    mapping: dict[str | int, str | int] = {i: i for i in range(size)}
    mapping[0], mapping[position] = position, 0
    return fmpq_mpoly_ctx.get(("w", size), "lex"), mapping


def remainder(dividend: Element, divisor: Element, x: Generator) -> Element:
    return _division(dividend, divisor, x)[1]()


def quotient(dividend: Element, divisor: Element, x: Generator) -> Element:
    return _division(dividend, divisor, x)[0]()


def gcd(first: Element, second: Element, x: Generator) -> Element:
    """Return the monic greatest common divisor."""
    if not has_algebraic(first) and not has_algebraic(second):
        field = first.field.join(second.field)
        return monic(Element(field, first.lifted(field).num.gcd(second.lifted(field).num)), x)
    while second:
        second = monic(second, x)
        first, second = second, remainder(first, second, x)
    return monic(first, x)


def inverse_modulo(polynomial: Element, modulus: Element, x: Generator) -> Element:
    """Return the inverse of a polynomial that is coprime to the modulus."""
    upper, upper_cofactor = modulus, ZERO
    lower, lower_cofactor = remainder(polynomial, modulus, x), ONE
    while degree(lower, x) > 0:
        scale = leading_coefficient(lower, x).inverse()
        lower, lower_cofactor = lower * scale, lower_cofactor * scale
        times, rest = divide(upper, lower, x)
        upper, upper_cofactor, lower, lower_cofactor = (
            lower,
            lower_cofactor,
            rest,
            upper_cofactor - times * lower_cofactor,
        )
    return lower_cofactor / lower


def reduce_modulo(function: Element, modulus: Element, x: Generator) -> Element:
    """Return the polynomial of least degree that is congruent to a rational function without a pole at the modulus."""
    num, den = lowest_terms(function, x)
    return remainder(remainder(num, modulus, x) * inverse_modulo(den, modulus, x), modulus, x)


def lowest_terms(function: Element, x: Generator) -> tuple[Element, Element]:
    """Return a numerator and a monic denominator that are coprime also over the algebraic constants."""
    if is_polynomial(function, x):
        return function, Element(function.field, function.field.one)
    num, den = function.numerator, function.denominator
    lead = leading_coefficient(den, x)
    num, den = num / lead, den / lead
    if has_algebraic(num):
        common = _common_algebraic_factor(num, den, x)
        if degree(common, x) > 0:
            return quotient(num, common, x), quotient(den, common, x)
    return num, den


def _common_algebraic_factor(num: Element, den: Element, x: Generator) -> Element:
    # No whole factor of the canonical denominator divides the numerator, so its linear ones need no test.
    result = ONE
    for factor, multiplicity in den.num.factor()[1]:
        polynomial = Element(den.field, factor)
        if degree(polynomial, x) > 1 and degree(gcd(num, polynomial, x), x) > 0:
            result *= gcd(num, polynomial**multiplicity, x)
    return result


def valuation(function: Element, prime: Element, x: Generator) -> int:
    """Return the exponent of an irreducible polynomial in a nonzero rational function."""
    return _multiplicity(function.numerator, prime, x) - _multiplicity(function.denominator, prime, x)


def _multiplicity(polynomial: Element, prime: Element, x: Generator) -> int:
    count = 0
    if not has_algebraic(prime) and degree(prime, x) > 0:
        # Without its content the prime divides over the integers too, where FLINT tests it in any order of variables.
        field = polynomial.field.join(prime.field)
        rest, base = polynomial.lifted(field).num, monic(prime, x).lifted(field).num
        while not (step := divmod(rest, base))[1]:
            rest, count = step[0], count + 1
        return count
    while True:
        polynomial, left = divide(polynomial, prime, x)
        if left:
            return count
        count += 1


def primitive_parts(elements: Sequence[Element]) -> list[Element]:
    """Scale elements by one factor, so that they become coprime polynomials with integer coefficients."""
    field = common_field(elements)
    lifted = [element.lifted(field) for element in elements]
    den, common = field.one, field.ring.constant(0)
    for element in lifted:
        den *= element.den / element.den.gcd(den)
    nums = [element.num * (den / element.den) for element in lifted]
    for num in nums:
        common = common.gcd(num)
    if common.is_zero():
        return lifted
    nums = [num / common for num in nums]
    scale = content(*nums)
    return [Element(field, num / scale) for num in nums]


def irreducible_factors(polynomial: fmpq_mpoly) -> list[tuple[fmpq_mpoly, int]]:
    """Return FLINT's factors with their multiplicities, each up to a rational number."""
    if (
        polynomial.total_degree() > MAX_FACTORED_DEGREE
        and max((polynomial / polynomial.term_content()).degrees()) > MAX_FACTORED_DEGREE
    ):
        raise TooLargeError(f"a polynomial to be factored can have a degree of at most {MAX_FACTORED_DEGREE}")
    if polynomial.total_degree() == 1:
        return [(polynomial, 1)]
    monomial = polynomial.term_content()
    rest = polynomial if monomial.is_one() else polynomial / monomial
    if rest and rest.total_degree() < 2:
        powers = [(v, int(n)) for v, n in zip(polynomial.context().gens(), monomial.degrees(), strict=True) if n]
        return powers if rest.is_constant() else [*powers, (rest, 1)]
    if len(polynomial) < _FEWEST_TERMS_TO_SHIFT:
        return polynomial.factor()[1]
    if sum(d > 0 for d in rest.degrees()) != 2 or len(rest) <= max(rest.degrees()):
        return polynomial.factor()[1]
    # In two variables FLINT lifts the factors on an axis and tries their subsets. Classical polynomials split there.
    offsets = [(v, 37 + 64 * i) for i, v in enumerate(polynomial.context().gens())]
    moved, back = rest.compose(*(v + n for v, n in offsets)), [v - n for v, n in offsets]
    return monomial.factor()[1] + [(part.compose(*back), multiplicity) for part, multiplicity in moved.factor()[1]]


def content(*polynomials: fmpq_mpoly) -> fmpq:
    """Return the positive rational that divides the polynomials into ones with coprime integer coefficients."""
    result = fmpq(0)
    for polynomial in polynomials:
        for coefficient in polynomial.coeffs():
            result = result.gcd(coefficient)
    return result
