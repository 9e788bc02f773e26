"""Elements with radicals, powers, sines and special functions, written the shortest of several ways.

The canonical form hides what a person sees: `tan(x)` is `sin*cos/(1-sin^2)`, and `x^(a+1)` is `x*x^a`. So a function
is written as one product, as a sum collected in its special functions, its powers or its harmonics, and as its
polynomial part and the rest. Every form is equal to the function on the principal branch.
"""

from collections.abc import Iterator, Sequence

import symengine
from flint import fmpq

from detools.algebra import polynomials
from detools.algebra.element import Element
from detools.algebra.expression import complexity, number_expr, to_expr
from detools.algebra.field import Generator
from detools.algebra.polynomials import degree
from detools.calculus.conversion import as_fraction, to_element
from detools.calculus.integration.generators import (
    Angle,
    angle_of,
    angles,
    is_laurent,
    is_power,
    laurent_terms,
    polynomial_part,
    power_of,
    varying,
)
from detools.calculus.integration.harmonics import harmonics
from detools.calculus.parts import factors_of, terms_of
from detools.functions.measure import size
from detools.functions.nodes import Expr
from detools.functions.substitution import depends_on
from detools.functions.table import apply

_MOST_TERMS_IN_A_PRODUCT = 40
_MOST_TERMS_TO_INVERT = 12
# A sum of simple terms reads better than a product that is only a little shorter.
_SUM_BONUS = 3
_COSINE = Generator.symbol("@cos")


def written(function: Element, x: Generator) -> Expr:
    return min(_forms(function, x), key=_cost)


def written_up_to_constant(function: Element, x: Generator) -> Expr:
    forms = (symengine.Add(*(t for t in terms_of(form) if depends_on(t, x.expr))) for form in _forms(function, x))
    return min(forms, key=_cost)


def written_as_product(function: Element, x: Generator) -> Expr:
    return min(_products(function, x), key=size)


def split_constant(expr: Expr, x: Expr) -> tuple[Expr, Expr]:
    """Return the product of the factors that are free of x, and that of the others."""
    parts = factors_of(expr)
    moving = [factor for factor in parts if depends_on(factor, x)]
    return symengine.Mul(*(factor for factor in parts if factor not in moving)), symengine.Mul(*moving)


def rational_part_expr(function: Element, x: Generator) -> Expr:
    """Write a rational function whole, or as its polynomial part and the rest, whichever is shorter."""
    whole = to_expr(function, x)
    if len(function.num) < 2 and len(function.den) < 2 and not function.field.algebraic:
        return whole
    whole = _with_whole_numbers(whole)
    if not isinstance(whole, symengine.Mul) or not function.depends_on(x):
        return whole
    polynomial = polynomial_part(function, x)
    terms = [to_expr(c) * x.expr**i for i, c in enumerate(polynomial.coefficients(x)) if c]
    parts = symengine.Add(*terms, to_expr(function - polynomial, x))
    return parts if size(parts) <= size(whole) + 2 else whole


def _cost(expr: Expr) -> int:
    return size(expr) - (_SUM_BONUS if isinstance(expr, symengine.Add) else 0)


def _forms(function: Element, x: Generator) -> list[Expr]:
    if function.is_rational_in(x):
        return [rational_part_expr(function, x)]
    sums = list(_sums(function, x))
    sums += [_with_common_factor(form) for form in sums if isinstance(form, symengine.Add)]
    if sums and (len(function.num) > _MOST_TERMS_IN_A_PRODUCT or _has_opposite_powers(function, x)):
        return sums
    return [*sums, *_products(function, x)]


def _has_opposite_powers(function: Element, x: Generator) -> bool:
    """Whether one product would look like `exp(-x)*(exp(2*x)+1)`."""
    powers = (g for g in varying(function, x) if is_power(g) and is_laurent(function, g))
    return any(degree(function, g) > 0 and degree(function.denominator, g) > 0 for g in powers)


def _with_common_factor(expr: Expr) -> Expr:
    terms = [factors_of(term) for term in expr.args]
    number = fmpq(0)
    for first, *_ in terms:
        number = number.gcd(as_fraction(first) if first.is_Rational else fmpq(1))
    shared = [factor for factor in terms[0] if not factor.is_Number and all(factor in term for term in terms)]
    rests = (symengine.Mul(number_expr(1 / number), *(f for f in term if f not in shared)) for term in terms)
    return symengine.Mul(number_expr(number), *shared, symengine.Add(*map(_without_brackets, rests)))


def _without_brackets(term: Expr) -> Expr:
    return symengine.Add(*(-part for part in terms_of(-term))) if isinstance(-term, symengine.Add) else term


def _with_whole_numbers(expr: Expr) -> Expr:
    """Turn `(x-1/2)*f` into `(2*x-1)*f/2`."""
    parts = expr.args if isinstance(expr, symengine.Mul) else ()
    if symengine.Add not in map(type, parts):
        return expr
    return symengine.Mul(*(_with_common_factor(f) if isinstance(f, symengine.Add) else f for f in parts))


def _sums(function: Element, x: Generator) -> Iterator[Expr]:
    moving = varying(function, x)
    free = [g for g in moving if is_laurent(function, g) and not angle_of(g)]
    specials, powers = ([g for g in free if not is_power(g)], [g for g in free if is_power(g)])
    for chosen in filter(None, (specials, powers)):
        terms = laurent_terms(function, chosen)
        if len(terms) > 1 or chosen is specials or len(moving) > 1:
            yield symengine.Add(*(_term(c, chosen, exponents, x) for exponents, c in terms.items()))
            return
    below = [g for g in moving if degree(function.denominator, g) > 0]
    if below:
        polynomial = polynomial_part(function, below[0])
        if polynomial:
            yield written(polynomial, x) + min(_products(function - polynomial, x), key=size)
    elif present := angles(moving):
        alike = [a for a in angles(function.generators()) if a.suffix == present[0].suffix]
        changing = [a for a in alike if a in present]
        with_phases = [a for a in alike if degree(function.denominator, a.sin) == 0]
        for group in [changing] if with_phases == changing else [changing, with_phases]:
            yield symengine.Add(*(_times(c, factor, x) for c, factor in harmonics(function, group, x)))


def _term(coefficient: Element, generators: Sequence[Generator], exponents: Sequence[int], x: Generator) -> Expr:
    factor = symengine.Mul(*(g.expr**e for g, e in zip(generators, exponents, strict=True)))
    if not is_power(generators[0]):
        return _times(coefficient, factor, x)
    used = [g for g, e in zip(generators, exponents, strict=True) if e]
    rest, taken = _taken_out(coefficient, _steps(used, x))
    return _with_tidy_exponents(_times(rest, factor * taken, x), x)


def _times(coefficient: Element, factor: Expr, x: Generator) -> Expr:
    """Write a term of a sum. Its minus sign stands in front: `-(x-1)*exp(x)`."""
    sign = -1 if polynomials.leading_coefficient(coefficient.numerator, x).num.leading_coefficient() < 0 else 1
    if factor == 1:
        expr = written(coefficient * sign, x)
        return symengine.Add(*(term * sign for term in terms_of(expr)))
    if coefficient.is_rational_in(x):
        return _with_whole_numbers(to_expr(coefficient * sign, x) * factor) * sign
    return min((form * factor * sign for form in _forms(coefficient * sign, x)), key=size)


def _products(function: Element, x: Generator) -> Iterator[Expr]:
    yield _product(function, x)
    roots = [g for g in varying(function, x) if g.degree]
    is_small = len(function.num) <= _MOST_TERMS_TO_INVERT and len(varying(function, x)) <= 3
    if len(roots) == 1 and is_small and function.denominator.depends_on(x) and _is_invertible(function, roots[0]):
        yield 1 / _product(1 / function, x)


def _is_invertible(function: Element, root: Generator) -> bool:
    """Whether the denominator may be the norm of a sum with this root, which is then no zero divisor."""
    if root.degree > 3 or sum(map(bool, function.coefficients(root))) < 2:
        return False
    others = [g for g in function.generators() if g.degree and g is not root]
    if not root.is_radical or len(others) > 1 or any(g.symbols for g in others):
        return False
    radicand = root.relation[0]
    return any(m % root.degree for _, m in radicand.num.factor_squarefree()[1])


def _product(function: Element, x: Generator) -> Expr:
    moving = varying(function, x)
    rest, taken = _taken_out(function, _steps(moving, x))
    forms = [to_expr(rest, x)]
    present = angles(varying(rest, x))
    if len(present) == 1 and max(degree(part, present[0].sin) for part in (rest, rest.denominator)) > 1:
        forms.append(_in_cosines(rest, present[0], x))
    best = min((_with_tangents(form * taken, angles(moving)) for form in forms), key=size)
    return _with_tidy_exponents(_with_whole_numbers(best), x)


def _steps(generators: Sequence[Generator], x: Generator) -> list[tuple[Element, Expr]]:
    """Return the factors that can join the powers of these generators, each with the way to write it."""
    steps = []
    for angle in angles(generators):
        cos = Element.of(angle.cos)
        steps += [(cos * cos, angle.cos.expr**2), (cos, angle.cos.expr)]
    for generator in generators:
        power = power_of(generator) if is_power(generator) else None
        if power is None or power.base == x.expr or not depends_on(power.base, x.expr):
            continue
        if generator.degree and isinstance(power.base, symengine.Pow):
            continue
        if generator.degree:
            steps += [(power.value**generator.degree, power.base), (power.value, power.base**power.exponent)]
        else:
            steps.append((to_element(power.base), power.base))
    return steps


def _taken_out(function: Element, steps: Sequence[tuple[Element, Expr]]) -> tuple[Element, Expr]:
    """Divide by the steps for as long as that shortens the function; return also the product taken."""
    taken = symengine.Integer(1)
    moves = [move for step, expr in steps for move in ((step, 1 / expr), (1 / step, expr))]
    length = complexity(function) if moves else 0
    while moves:
        results = [function * factor for factor, _ in moves]
        shortest, best = min((complexity(result), i) for i, result in enumerate(results))
        if shortest >= length:
            break
        function, length, taken = results[best], shortest, taken * moves[best][1]
    return function, taken


def _in_cosines(function: Element, angle: Angle, x: Generator) -> Expr:
    cos, sin = Element.of(_COSINE), Element.of(angle.sin)
    relation = sin * sin - (cos * cos - 1) * angle.sign
    num, den = (
        polynomials.remainder(part.substitute({angle.cos: cos}), relation, angle.sin)
        for part in (function.numerator, function.denominator)
    )
    return to_expr(num / den, x, names={_COSINE: angle.cos.expr})


def _with_tangents(expr: Expr, present: Sequence[Angle]) -> Expr:
    for angle in present:
        exponents = dict(
            f.args if isinstance(f, symengine.Pow) else (f, symengine.Integer(1)) for f in factors_of(expr)
        )
        above, below = exponents.get(angle.sin.expr), exponents.get(angle.cos.expr)
        if above is not None and below is not None and above.is_Integer and above + below == 0:
            quotient = apply(("tan" if above > 0 else "cot") + angle.suffix, angle.expr)
            expr *= quotient ** abs(above) * (angle.cos.expr / angle.sin.expr) ** above
    return expr


def _with_tidy_exponents(expr: Expr, x: Generator) -> Expr:
    """Bring over one denominator the exponents that conversion took apart."""
    result = []
    for factor in factors_of(expr):
        if isinstance(factor, symengine.Pow) and any(isinstance(f, symengine.Add) for f in factors_of(factor.args[1])):
            base, exponent = factor.args
            if size(exponent) > 2 * len(exponent.args) + 2:
                element = to_element(exponent)
                factor = base ** min(symengine.expand(exponent), to_expr(element, x), written(element, x), key=size)
        result.append(factor)
    return symengine.Mul(*result)
