from random import Random

import pytest

from detools.algebra import matrices, polynomials
from detools.algebra.element import ONE, ZERO, Element, common_field, product, rational, total
from detools.algebra.factoring import factor, poles
from detools.algebra.rational_integration import integrate_rational
from detools.algebra.roots import abstract_root, all_roots, integer_roots, trace
from detools.algebra.series import laurent
from detools.algebra.signs import apparent_sign
from detools.algebra.square_roots import square_root, square_roots
from tests.randomness import CONSTANTS, X, a, b, fraction, monic, polynomial, seeds, x

each_field = pytest.mark.parametrize("name", CONSTANTS)
each_seed = pytest.mark.parametrize("seed", seeds(3))


@each_field
@each_seed
def test_division_and_gcd(name, seed):
    random, constants = Random(seed), CONSTANTS[name]()
    p, q, common = (monic(random, constants, 3), monic(random, constants, 2), monic(random, constants, 1))
    divisor = q * polynomial(random, constants)
    quotient, remainder = polynomials.divide(p, divisor, X)
    assert quotient * divisor + remainder == p
    assert polynomials.degree(remainder, X) < 2
    assert polynomials.gcd(p * common, q * common, X) == common * polynomials.gcd(p, q, X)
    assert polynomials.remainder(polynomials.inverse_modulo(q * common + 1, q, X) * (q * common + 1), q, X) == 1


@each_field
@each_seed
def test_multiply_then_factor(name, seed):
    random, constants = Random(seed), CONSTANTS[name]()
    linear, other = monic(random, constants, 1), monic(random, constants, 2)
    factors = dict(factor(linear**2 * other, X, common_field(constants)))
    assert factors[linear] >= 2
    assert product(p**m for p, m in factors.items()) == linear**2 * other


def test_factoring_sees_the_algebraic_constants():
    root2, unit = square_roots([Element.of(2), Element.of(-1)])
    assert len(factor(x**4 + 1, X)) == 1
    assert len(factor(x**4 + 1, X, root2.field)) == 2
    assert len(factor(x**4 + 1, X, unit.field)) == 4
    assert poles(1 / (x - root2) ** 2, X) == [(x - root2, 2)]


@pytest.mark.parametrize("p", [x**3 - 2, x**3 - x - 1, x**4 + 1, (x * x - a) * (x * x - a * 4), x**3 - x * 3 + 1])
def test_all_roots_multiply_back(p):
    assert product((x - root) ** m for root, m in all_roots(p, X)) == p


@each_field
@each_seed
def test_a_square_needs_no_new_generator(name, seed):
    constants = CONSTANTS[name]()
    value = fraction(Random(seed), constants)
    assert square_root(value * value, common_field(constants)) in (value, -value)


def test_square_roots_share_generators():
    first, second, third = square_roots([a * 8, b / 3, a * b * 6])
    assert (first * second / third).as_rational() in (rational(2, 3), rational(-2, 3))


def test_integer_roots_hold_for_all_parameters():
    assert integer_roots((x - 3) * (x + 1) * (x - a) * (x * 2 - 1), X) == [-1, 3]


def test_trace_is_the_sum_over_conjugates():
    root = abstract_root(x**3 - x * 2 - 5, X)
    assert trace(root**2 + root**3, root.field.algebraic[0]) == 4 + 15


@each_field
@each_seed
def test_rational_integration_differentiates_back(name, seed):
    random, constants = Random(seed), CONSTANTS[name]()
    function = monic(random, constants, 5) / (monic(random, constants, 1) ** 2 * (x * x + x + 3) ** 2)
    rational_part, logarithms = integrate_rational(function, X)
    slopes = (polynomials.remainder(g.residue * g.prime.diff(X), g.prime, X) / g.prime for g in logarithms)
    assert rational_part.diff(X) + total(slopes) == function


@each_field
@each_seed
def test_nullspace_and_determinant(name, seed):
    random, constants = Random(seed), CONSTANTS[name]()
    rows = [[polynomial(random, constants) for _ in range(3)] for _ in range(2)]
    rows.append([p * 2 - q for p, q in zip(*rows, strict=True)])
    kernel = matrices.nullspace(rows, 3)
    assert kernel
    assert not any(matrices.combination(vector, row) for vector in kernel for row in rows)
    assert not matrices.determinant(rows)


def test_linear_relations_have_constant_weights():
    assert matrices.express(a / (x * x - 1), [1 / (x - 1), 1 / (x + 1), x], X) == [a / 2, -a / 2, ZERO]
    assert matrices.express(x * x, [ONE, x], X) is None


def test_laurent_expansions():
    assert laurent(1 / (x * (1 - x * a)), X, ZERO, 3) == (-1, [ONE, a, a * a])
    assert laurent(x**3 / (x - 1), X, None, 2) == (-2, [ONE, ONE])


def test_apparent_signs():
    root2 = square_root(Element.of(2))
    assert [apparent_sign(e) for e in (-a * (a - b) ** 2, a + b, a - b, 1 - root2)] == [-1, 1, 0, -1]


@each_field
@each_seed
def test_integral_over_a_power_of_x(name, seed):
    random, constants = Random(seed), CONSTANTS[name]()
    function = polynomial(random, constants, 5) / (a * x ** random.randint(0, 4))
    closed, logarithms = integrate_rational(function, X)
    assert closed.diff(X) + total(term.residue / term.prime for term in logarithms) == function


@each_field
@each_seed
def test_valuation_ignores_constant_factors(name, seed):
    random, constants = Random(seed), CONSTANTS[name]()
    prime = (a + 1) * (b * x - 7)
    assert polynomials.valuation((x - 7 / b) ** 3 * monic(random, constants, 2), prime, X) == 3


def test_integer_roots_hold_for_all_values_of_the_parameters():
    # Some of these factors vanish, or have integer roots, at the values that are tried first.
    misleading = product((x - a) * (a - n) * (x - b + n) for n in (37, 38, 101))
    assert integer_roots(misleading * (x + 4) ** 2 * (2 * x - 1) * x, X) == [-4, 0]
