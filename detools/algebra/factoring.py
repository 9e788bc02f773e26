"""Factoring of polynomials in one generator over a field with algebraic generators.

FLINT factors over the transcendental part. Algebraic generators are then taken in by Trager's method: shift the
variable until the norm is square-free, factor the norm over the smaller field, and take greatest common divisors.
"""

from functools import lru_cache
from itertools import count

from detools.algebra import polynomials
from detools.algebra.element import ONE, Element
from detools.algebra.field import RATIONALS, Field, Generator
from detools.algebra.polynomials import degree, monic
from detools.algebra.square_roots import existing_square_root


def factor(polynomial: Element, x: Generator, over: Field = RATIONALS) -> list[tuple[Element, int]]:
    """Return the monic irreducible factors, with multiplicities, over the join of `over` and the coefficients' field.

    They are sorted by degree, and otherwise in an order that depends on the polynomial alone.
    """
    return [] if degree(polynomial, x) == 0 else list(_factors(polynomial.trimmed(), x, over))


@lru_cache(maxsize=64)
def _factors(polynomial: Element, x: Generator, over: Field) -> list[tuple[Element, int]]:
    """One equation meets the same few denominators again and again."""
    roots = tuple(g for g in over.join(polynomial.field).algebraic if not g.depends_on(x))
    factors: dict[Element, int] = {}
    for rough, multiplicity in polynomials.irreducible_factors(polynomial.num):
        for part, power in _square_free_parts(Element(polynomial.field, rough), x):
            for prime in _split(part, x, roots) if roots else [part]:
                factors[prime] = factors.get(prime, 0) + multiplicity * power
    if len(factors) == 1:
        return list(factors.items())
    return sorted(factors.items(), key=lambda item: (degree(item[0], x), len(item[0].num), repr(item[0])))


def poles(function: Element, x: Generator, over: Field = RATIONALS) -> list[tuple[Element, int]]:
    """Return the irreducible factors of the denominator of a rational function, with the orders of the poles."""
    if not polynomials.has_algebraic(function):
        return factor(function.denominator, x, over)
    return factor(polynomials.lowest_terms(function, x)[1], x, over.join(function.trimmed().field))


def square_free_factors(function: Element, x: Generator) -> list[tuple[Element, int]]:
    """Return monic square-free coprime polynomials, with their positive or negative exponents in a function."""
    factors = []
    for polynomial, sign in zip(polynomials.lowest_terms(function.trimmed(), x), (1, -1), strict=True):
        if polynomials.has_algebraic(polynomial):
            parts = _square_free_parts(polynomial, x)
        else:
            parts = [(Element(polynomial.field, p), m) for p, m in polynomial.num.factor_squarefree()[1]]
        factors += [(monic(part, x), sign * multiplicity) for part, multiplicity in parts if degree(part, x) > 0]
    return factors


def split_power(function: Element, x: Generator, index: int) -> tuple[Element, Element, Element]:
    """Write a nonzero function as `constant * outside^index * inside`, with the least monic polynomial inside."""
    outside, inside = ONE, ONE
    for part, exponent in square_free_factors(function, x):
        outside, inside = (outside * part ** (exponent // index), inside * part ** (exponent % index))
    return polynomials.leading_ratio(function, x), outside, inside


def _square_free_parts(polynomial: Element, x: Generator) -> list[tuple[Element, int]]:
    """Decompose what FLINT, blind to the minimal polynomials, holds square-free."""
    size = degree(polynomial, x)
    if size <= 0:
        return []
    if size == 1 or not polynomials.has_algebraic(polynomial):
        return [(monic(polynomial, x), 1)]
    polynomial = monic(polynomial, x)
    repeated = polynomials.gcd(polynomial, polynomial.partial(x), x)
    distinct, parts = polynomials.quotient(polynomial, repeated, x), []
    for multiplicity in count(1):
        if degree(distinct, x) == 0:
            break
        later = polynomials.gcd(distinct, repeated, x)
        if degree(later, x) < degree(distinct, x):
            parts.append((polynomials.quotient(distinct, later, x), multiplicity))
        distinct, repeated = later, polynomials.quotient(repeated, later, x)
    return parts


def _split(polynomial: Element, x: Generator, roots: tuple[Generator, ...]) -> list[Element]:
    """Factor a monic square-free polynomial over the algebraic generators `roots`, highest first."""
    if degree(polynomial, x) == 1:
        return [polynomial]
    if not roots:
        parts = (Element(polynomial.field, part) for part, _ in polynomials.irreducible_factors(polynomial.num))
        return [monic(part, x) for part in parts if degree(part, x) > 0]
    if degree(polynomial, x) == 2 and roots[0].degree == 2:
        constant, linear, _ = polynomial.coefficients(x)
        root = existing_square_root(linear * linear - constant * 4, roots)
        return [polynomial] if root is None else [Element.of(x) + (linear + r) / 2 for r in (root, -root)]
    if roots[0] in polynomial.generators():
        return _split_by_norm(polynomial, x, roots)
    return [prime for part in _split(polynomial, x, roots[1:]) for prime in _split_further(part, x, roots)]


def _split_further(polynomial: Element, x: Generator, roots: tuple[Generator, ...]) -> list[Element]:
    """Factor a polynomial that is irreducible without the highest generator."""
    size, top = degree(polynomial, x), roots[0]
    if all(size % divisor or top.degree % divisor for divisor in range(2, size + 1)):
        return [polynomial]
    if size == 2 and top.degree == 2:
        return _split(polynomial, x, roots)
    return _split_by_norm(polynomial, x, roots)


def _split_by_norm(polynomial: Element, x: Generator, roots: tuple[Generator, ...]) -> list[Element]:
    variable, root = Element.of(x), Element.of(roots[0])
    shift = 0 if roots[0] in polynomial.generators() else 1
    while True:
        shifted = polynomial.substitute({x: variable - root * shift})
        image = monic(norm(shifted, roots[0]), x)
        if degree(polynomials.gcd(image, image.partial(x), x), x) == 0:
            break
        shift = -shift if shift > 0 else 1 - shift
    parts = _split(image, x, roots[1:])
    if len(parts) == 1:
        return [polynomial]
    return [polynomials.gcd(part, shifted, x).substitute({x: variable + root * shift}) for part in parts]


def norm(element: Element, root: Generator) -> Element:
    """Return the product of the conjugates of an element in `root`, which no other generator in it may need."""
    field = element.field.join(root.field)
    element = element.lifted(field)
    minimal, variable = field.one, field.variable(root)
    for coefficient in reversed(root.relation):
        minimal = minimal * variable + coefficient.lifted(field).num
    return Element.fraction(field, minimal.resultant(element.num, field.position[root]), element.den**root.degree)
