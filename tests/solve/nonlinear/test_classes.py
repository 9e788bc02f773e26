"""Equations of each class, built from known solutions, and the check that guards the answers."""

from random import Random

import pytest
import symengine
from symengine import Rational, cos, exp, log, sin

from detools.calculus.simplify import normal
from detools.functions.differentiation import differentiate
from detools.functions.nodes import derivative_node, node
from detools.functions.numeric import complex_value
from detools.functions.substitution import substitute
from detools.solve.assumptions import NOTHING
from detools.solve.nonlinear import solve_nonlinear
from detools.solve.nonlinear.check import is_general_solution
from detools.solve.nonlinear.equation import Curve, Equation
from tests.randomness import seeds

x, y, p, q, c, d, C1 = symengine.symbols("x y p q @C1 @C2 _C1")
UNKNOWN = node("y", x)


def solved_sides(*arguments, **options):
    return [answer.equations[0] for answer in solve_nonlinear(*arguments, **options)]


def number(random):
    return symengine.Integer(random.choice([1, 2, 3, 4]))


def function(random, t):
    return number(random) * random.choice([t, t**2, t**3, exp(t), log(t), -1 / t, sin(t / 2)])


def bernoulli(r):
    return y ** r.choice([-1, -2, 2, 3, Rational(1, 2)]) * x ** number(r) + function(r, x)


def homogeneous(r, u=y, t=x):
    return (u + number(r) * t) ** number(r) / (2 * u + 9 * t) ** 5


def riccati(r):
    known = number(r) * x ** r.choice([1, 2, -1])
    return x ** number(r) / (y - known - Rational(1, 3)) + x ** r.choice([5, 6])


#: Each gives a function that is constant along the solutions.
INTEGRALS = [
    ("separable", lambda r: function(r, y) + function(r, y) - function(r, x)),
    ("Bernoulli", bernoulli),
    ("inverse_linear", lambda r: x * y ** number(r) + function(r, y)),
    ("homogeneous", homogeneous),
    ("homogeneous", lambda r: homogeneous(r, y + number(r), x + number(r))),
    ("homogeneous", lambda r: homogeneous(r, y, x ** r.choice([2, 3, -1]))),
    ("homogeneous", lambda r: function(r, y + number(r) * x) ** 2 + x),
    ("exact", lambda r: function(r, x) * function(r, y) + x ** number(r) * y ** number(r) + function(r, x)),
    ("Riccati", riccati),
]


def in_unknown(form):
    return substitute(form, {y: UNKNOWN, p: derivative_node("y", [1], x), q: derivative_node("y", [1, 1], x)})


def relation(sides):
    return substitute(sides[0] - sides[1], {UNKNOWN: y})


@pytest.mark.parametrize("seed", seeds(2))
@pytest.mark.parametrize(("method", "make"), INTEGRALS)
def test_first_order(method, make, seed):
    integral = make(Random(seed))
    m, n = differentiate(integral, x), differentiate(integral, y)
    ode = in_unknown(m + n * p if method == "exact" else p + normal(m / n))
    general = solved_sides(ode, UNKNOWN, methods=[method])
    assert any(C1 in relation(sides).free_symbols for sides in general)

    start = {x: Rational(6, 5), y: Rational(7, 4)}
    (sides,) = solved_sides(ode, UNKNOWN, conditions=[node("y", start[x]) - start[y]])
    curve, level = relation(sides), complex_value(integral, start)
    assert complex_value(curve, start) == pytest.approx(0, abs=1e-9)
    # Follow the known solution a little way, by Newton's method.
    place = {x: 1.201, y: 1.75}
    for _ in range(8):
        place[y] -= ((complex_value(integral, place) - level) / complex_value(n, place)).real
    assert complex_value(curve / differentiate(curve, y), place) == pytest.approx(0, abs=1e-9)


#: Each gives a family with two constants, as u(y) = c*v(x) + d, or its like.
FAMILIES = [
    lambda r: (y ** r.choice([2, 3, -1]), x),
    lambda r: (exp(number(r) * y), x ** number(r)),
    lambda r: (log(y), r.choice([x**2, exp(x), cos(x)])),
    lambda r: (y ** r.choice([2, -1]) + x ** r.choice([2, 3]), x),
]


@pytest.mark.parametrize("seed", seeds(2))
@pytest.mark.parametrize("make", FAMILIES)
def test_second_order(make, seed):
    u, v = make(Random(seed))
    total = Equation(y, x, (y, p, q)).total_derivative
    first = total(u) / total(v)
    ode = in_unknown(normal(total(first)))
    assert any(len(relation(sides).free_symbols - {x, y}) == 2 for sides in solved_sides(ode, UNKNOWN))

    start = {x: symengine.Integer(1), y: symengine.Integer(2), p: Rational(1, 3)}
    conditions = [node("y", start[x]) - start[y], derivative_node("y", [1], start[x]) - start[p]]
    ((left, right),) = solved_sides(ode, UNKNOWN, conditions=conditions)
    known = u - substitute(first, start) * v
    place = {x: 1.05, y: complex_value(right, {x: 1.05})}
    assert left == UNKNOWN
    assert complex_value(known, place) == pytest.approx(complex_value(known, start))


@pytest.mark.parametrize("seed", seeds(2))
def test_clairaut_and_dalembert(seed):
    random = Random(seed)
    a, b = number(random), number(random)
    envelope, lines = solved_sides(in_unknown(y - x * p - a * p**2 - b), UNKNOWN, methods=["Clairaut"])
    assert normal(envelope[1] - b + x**2 / (4 * a)) == 0
    assert differentiate(lines[1], x, 2) == 0

    ode = in_unknown(y - (x + a) * p**2 - b)
    *_, (_, family) = solved_sides(ode, UNKNOWN, methods=["dAlembert"])
    residual = substitute(ode, {UNKNOWN: family})
    assert C1 in family.free_symbols
    assert complex_value(residual, {x: 2, C1: 0.3}) == pytest.approx(0, abs=1e-12)


@pytest.mark.parametrize(
    ("form", "jets", "curve", "verdict"),
    [
        (p - y**2, (y, p), Curve(y, 1 / (c - x)), True),
        (p - y**2, (y, p), Curve(y, 1 / (c - x) + Rational(1, 10**30)), False),
        (y * p + x, (y, p), Curve(x**2 + y**2, c), True),
        (y * p + x, (y, p), Curve(x**2 - y**2, c), False),
        (2 * x * p - y, (y, p), Curve(y**2, c * x), True),
        (y * q - p**2, (y, p, q), Curve(y, c * exp(d * x)), True),
        (y * q - p**2, (y, p, q), Curve(y, c * exp(x + d)), False),
        (p - abs(y), (y, p), Curve(y, c * exp(x)), False),
    ],
)
def test_check(form, jets, curve, verdict):
    assert is_general_solution(curve, Equation(form, x, jets), NOTHING) is verdict


@pytest.mark.parametrize(
    ("form", "method"),
    [(p - x * (1 + y**2), "separable"), (y - x * p - p**2, "Clairaut"), (p + y - x * y**3, "Bernoulli")],
)
def test_answer_names_its_method(form, method):
    assert {answer.method for answer in solve_nonlinear(in_unknown(form), UNKNOWN)} == {method}
