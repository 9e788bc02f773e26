"""What kind of function each generator of an element is, and elements taken apart by their generators."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from functools import lru_cache
from itertools import count

import symengine
from flint import fmpq

from detools.algebra import polynomials
from detools.algebra.element import Element, product
from detools.algebra.expression import to_expr
from detools.algebra.field import Generator
from detools.calculus.conversion import Power, as_power, to_element, to_elements
from detools.functions.nodes import Expr, subexpressions
from detools.functions.table import apply, head


@dataclass(frozen=True)
class Angle:
    """The sine and cosine of one angle. The suffix is "h" for the hyperbolic pair, and empty for the circular one."""

    expr: Expr
    suffix: str
    sin: Generator
    cos: Generator

    @property
    def sign(self) -> int:
        """The s in `cos^2 = 1 + s*sin^2`."""
        return 1 if self.suffix else -1


def varying(function: Element, x: Generator) -> list[Generator]:
    """Return the generators in a function that depend on x, without x itself."""
    return [g for g in function.field.varying(x) if g in function.generators()]


def call_name(generator: Generator) -> str:
    call = head(generator.expr)
    return call[0] if call else ""


@lru_cache(maxsize=1024)
def power_of(generator: Generator) -> Power | None:
    return as_power(generator)


@lru_cache(maxsize=1024)
def angle_of(generator: Generator) -> Angle | None:
    name = call_name(generator)
    if name not in ("sin", "cos", "sinh", "cosh"):
        return None
    angle, suffix = generator.expr.args[0], name[3:]
    sin, cos = to_elements([apply("sin" + suffix, angle), apply("cos" + suffix, angle)])
    return Angle(angle, suffix, sin.generators()[0], cos.generators()[0])


def angles(generators: Iterable[Generator]) -> list[Angle]:
    return list(dict.fromkeys(filter(None, map(angle_of, generators))))


def is_power(generator: Generator) -> bool:
    """Whether this is an exponential, a radical or a power with a symbolic exponent."""
    return not generator.is_symbol and not isinstance(generator.expr, symengine.Function)


def is_outermost(generator: Generator, others: Iterable[Generator]) -> bool:
    """Whether none of the others is a function of this generator."""
    return not any(
        other is not generator and (generator in other.field.position or generator.expr in subexpressions(other.expr))
        for other in others
    )


def fresh_variable(function: Element) -> Generator:
    taken = {symbol for generator in function.generators() for symbol in generator.symbols}
    return next(Generator.symbol(t) for i in count() if (t := symengine.Symbol(f"@t{i}")) not in taken)


def is_laurent(function: Element, generator: Generator) -> bool:
    """Whether the denominator holds the generator only as a factor."""
    position = function.field.position.get(generator)
    return position is None or function.den.degrees()[position] == function.den.term_content().degrees()[position]


def laurent_terms(function: Element, generators: Sequence[Generator]) -> dict[tuple[int, ...], Element]:
    """Return the coefficient of each monomial in generators for which `is_laurent` holds."""
    field = function.field
    for generator in generators:
        field = field.join(generator.field)
    function = function.lifted(field)
    positions = [field.position[g] for g in generators]
    den, lowest = function.den, function.den.degrees()
    for generator, position in zip(generators, positions, strict=True):
        den /= field.variable(generator) ** lowest[position]
    table: dict[tuple[int, ...], dict[tuple[int, ...], fmpq]] = {}
    for exponents, coefficient in function.num.terms():
        inner = tuple(0 if i in positions else e for i, e in enumerate(exponents))
        table.setdefault(tuple(int(exponents[i] - lowest[i]) for i in positions), {})[inner] = coefficient
    return {key: Element.fraction(field, field.ring.from_dict(terms), den) for key, terms in table.items()}


def monomial(generators: Sequence[Generator], exponents: Sequence[int]) -> Element:
    return product(Element.of(g) ** e for g, e in zip(generators, exponents, strict=True) if e)


def polynomial_part(function: Element, generator: Generator) -> Element:
    return polynomials.quotient(function.numerator, function.denominator, generator)


def unified(function: Element) -> Element:
    """Return the same function over generators that know their relations, as exp(x) and exp(2*x) do not."""
    kinds: list[Expr] = []
    for generator in function.generators():
        if is_power(generator) and (power := power_of(generator)):
            kinds.append((power.base, _without_number(power.exponent)))
    exponentials = {kind for base, kind in kinds if base == symengine.E}
    for angle in angles(function.generators()):
        kind = _without_number(angle.expr)
        kinds.append((angle.suffix, kind))
        if (kind if angle.suffix else symengine.I * kind) in exponentials:
            kinds.append((angle.suffix, kind))
    return function if len(set(kinds)) == len(kinds) else to_element(to_expr(function, factored=False))


def _without_number(term: Expr) -> Expr:
    number = term.args[0] if isinstance(term, symengine.Mul) else term
    return term / number if isinstance(number, symengine.Rational) else term


def constant_factor(function: Element, x: Generator) -> Element:
    """Return the constant by which to divide a nonzero function so that it has none to spare."""
    moving = [g for g in function.generators() if g.depends_on(x)]
    return _content(function.numerator, moving) / _content(function.denominator, moving)


def _content(polynomial: Element, moving: Sequence[Generator]) -> Element:
    terms = laurent_terms(polynomial, moving)
    coefficients = [terms[key] for key in sorted(terms, reverse=True)]
    lead = coefficients[0]
    if len(coefficients) == 1:
        return lead
    choices = [polynomials.primitive_parts(coefficients)]
    # A radical in every coefficient is no common factor of polynomials, so it has to be divided out.
    for divisor in (lead, coefficients[-1]):
        if polynomials.has_algebraic(divisor) and len(divisor.num) <= 4:
            choices.append(polynomials.primitive_parts([c / divisor for c in coefficients]))
    first = min(choices, key=_weight)[0] if len(choices) > 1 else choices[0][0]
    return lead / first if first.num.leading_coefficient() > 0 else -lead / first


def _weight(coefficients: Sequence[Element]) -> int:
    return sum(len(c.num) + len(c.generators()) for c in coefficients)
