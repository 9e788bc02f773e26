"""Roots of polynomials, adjoined as generators."""

from itertools import count

import symengine
from flint import fmpq_poly

from detools.algebra import polynomials
from detools.algebra.element import Element, common_denominator
from detools.algebra.expression import to_expr
from detools.algebra.factoring import factor
from detools.algebra.field import RATIONALS, Field, Generator
from detools.algebra.polynomials import degree
from detools.algebra.square_roots import square_root

ROOT_VARIABLE = Generator.symbol("_Z")


def one_root(prime: Element, x: Generator, over: Field = RATIONALS) -> Element:
    """Return a root of a polynomial that is irreducible over `over` and its own coefficients.

    It is written with a radical where the degree is 2 or the polynomial is a binomial, and as `RootOf` otherwise.
    """
    *lower, _ = (c.trimmed() for c in polynomials.monic(prime, x).coefficients(x))
    if len(lower) == 1:
        return -lower[0]
    if len(lower) == 2:
        return (square_root(lower[1] * lower[1] - lower[0] * 4, over.join(prime.trimmed().field)) - lower[1]) / 2
    return abstract_root(prime, x)


def abstract_root(prime: Element, x: Generator, index: int | None = None) -> Element:
    """Return a root of an irreducible polynomial as a multiple of one new generator; `index` is that of `RootOf`."""
    *lower, _ = (c.trimmed() for c in polynomials.monic(prime, x).coefficients(x))
    size = len(lower)
    if size == 1:
        return -lower[0]
    if index or any(lower[1:]):
        polynomial = polynomials.primitive_parts([*lower, Element.of(1)])
        written = to_expr(polynomials.from_coefficients(polynomial, ROOT_VARIABLE), factored=False)
        root = symengine.function_symbol("RootOf", written, *([index] if index else []))
    elif size % 2 and lower[0].num.leading_coefficient() > 0:
        root = -(to_expr(lower[0]) ** symengine.Rational(1, size))
    else:
        root = to_expr(-lower[0]) ** symengine.Rational(1, size)
    # A generator must be integral: take a multiple of the root.
    scale = common_denominator(lower)
    relation = [c * scale ** (size - i) for i, c in enumerate(lower)]
    return Element.of(Generator.algebraic(to_expr(scale) * root, relation)) / scale


def all_roots(polynomial: Element, x: Generator, over: Field = RATIONALS) -> list[tuple[Element, int]]:
    """Return every root with its multiplicity, in a splitting field. That is costly above degree 4."""
    field = over.join(polynomial.trimmed().field)
    roots, pending = [], factor(polynomial, x, field)
    while pending:
        prime, multiplicity = pending.pop(0)
        root = one_root(prime, x, field)
        roots.append((root, multiplicity))
        if degree(prime, x) > 1:
            field = field.join(root.field)
            pending.insert(0, (polynomials.quotient(prime, Element.of(x) - root, x), multiplicity))
            pending = [(part, m) for rest, m in pending for part, _ in factor(rest, x, field)]
    return roots


def roots_in_field(polynomial: Element, x: Generator, over: Field = RATIONALS) -> list[tuple[Element, int]]:
    """Return the roots that need no new generator."""
    return [(one_root(prime, x), m) for prime, m in factor(polynomial, x, over) if degree(prime, x) == 1]


def integer_roots(polynomial: Element, x: Generator) -> list[int]:
    """Return, in rising order, the integers at which a nonzero polynomial vanishes whatever the parameters are."""
    if degree(polynomial, x) <= 0:
        return []
    field, position = polynomial.field, polynomial.field.position[x]
    # The root is one also for particular values of the other generators, where no multivariate factoring is needed.
    others = [field.position[g] for g in polynomial.numerator.generators() if g is not x]
    image = polynomial.num
    for i in others:
        image = next(value for n in count(37 + 64 * i) if not (value := image.subs({i: n})).is_zero())
    coefficients = {int(monomial[position]): c for monomial, c in zip(image.monoms(), image.coeffs(), strict=True)}
    dense = fmpq_poly([coefficients.get(power, 0) for power in range(max(coefficients) + 1)])
    candidates = [int(root) for root, _ in dense.numer().roots()]
    return sorted(root for root in candidates if not others or polynomial.num.subs({position: root}).is_zero())


def trace(element: Element, root: Generator) -> Element:
    """Return the sum of the conjugates of an element in `root`, which no other generator in it may need."""
    size, relation = root.degree, root.relation
    power_sums = [Element.of(size)]
    for k in range(1, size):
        newton = sum((relation[size - i] * power_sums[k - i] for i in range(1, k)), relation[size - k] * k)
        power_sums.append(-newton)
    return sum((c * s for c, s in zip(element.coefficients(root), power_sums, strict=False)), Element.of(0))


def conjugate_roots(prime: Element, x: Generator, over: Field = RATIONALS) -> list[Element]:
    """Return all roots of an irreducible polynomial. Above degree 2 each has a field of its own: do not mix them."""
    size = degree(prime, x)
    if size <= 2:
        root = one_root(prime, x, over)
        return [root, -polynomials.monic(prime, x).coefficients(x)[1] - root][:size]
    return [abstract_root(prime, x, index + 1) for index in range(size)]
