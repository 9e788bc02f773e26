import subprocess
import sys

import pytest

from detools.errors import InputError, UnsupportedError
from detools.functions.table import function_names
from detools.maple.printers.text import to_text
from detools.maple.session import evaluate_text
from detools.methods.problem import Solved
from detools.methods.registry import Method
from detools.solve.check import find_fault
from detools.solve.equation import linear_equation
from detools.solve.linear import homogeneous_basis, solve_ode
from detools.solve.odetest import odetest
from tests.solving import UNKNOWN, as_ode

UNSOLVABLE = "y''=(x^7+x+1)*y"


def fault(ode, *basis, particular=None):
    equation = linear_equation(as_ode(ode), UNKNOWN)
    return find_fault(equation, [evaluate_text(text) for text in basis], particular and evaluate_text(particular))


def test_an_unsolved_equation_gives_desol_or_nothing():
    assert to_text(solve_ode(as_ode(UNSOLVABLE)).expression).startswith("DESol({diff(_Y(x),x,x)")
    assert solve_ode(as_ode(UNSOLVABLE), methods=["hyper3"]) is None


def test_method_names():
    assert solve_ode(as_ode("y''=x*y"), methods=["HYPER3"]).method == "hyper3"
    with pytest.raises(InputError, match=r"unknown method `hyper4`.*hyper3"):
        solve_ode(as_ode("y''=x*y"), methods=["hyper4"])


@pytest.mark.parametrize(
    ("ode", "error", "message"),
    [
        ("y(x)=x", InputError, "no unknown function is differentiated"),
        ("diff(y(x),x)=diff(z(x),x)", InputError, "say which is the unknown"),
        ("diff(y(x),x)=y", InputError, "with and without its argument"),
        ("diff(y(x),x)=y(2*x)", UnsupportedError, "another argument"),
        ("diff(y(x),x)=y(x)^2", UnsupportedError, "not linear"),
        ("diff(y(x),x)=sin(y(x))", UnsupportedError, "not linear"),
        ("diff(y(x),x)=Int(y(x),x)", UnsupportedError, "not linear"),
        ("(sin(x)^2+cos(x)^2-1)*diff(y(x),x)=y(x)", InputError, "no derivative"),
        ("diff(y(x),x)=y(x)/((x+1)^2-x^2-2*x-1)", InputError, "division by zero"),
    ],
)
def test_bad_equations(ode, error, message):
    with pytest.raises(error, match=message):
        solve_ode(as_ode(ode))


def test_the_check_accepts_right_answers():
    assert fault("y''+y=x", "sin(x)", "exp(I*x)", particular="x") is None
    assert fault("y''=10^8*y", "exp(10^4*x)", "exp(-10^4*x)") is None
    assert fault("y''=10^4*y", "cosh(100*x)", "sinh(100*x)") is None


def test_the_check_rejects_wrong_dependent_undefined_and_local_answers():
    assert "satisfy" in fault("y''+y=0", "sin(x)", "cos(x)+x^9/10^9")
    assert "satisfy" in fault("y''+y=x", particular="x+1")
    assert "dependent" in fault("x*y''+(1-x)*y'+2*y=0", "KummerM(-2,1,x)", "KummerU(-2,1,x)")
    assert "evaluated" in fault("x*y''-x*y'-a*y=0", "KummerM(a,0,x)", "KummerU(a,0,x)")
    assert "satisfy" in fault("y'=sqrt(a*b)*y", "exp(sqrt(a)*sqrt(b)*x)")
    assert "satisfy" in fault("y'=sqrt(x^2)*y", "exp(x^2/2)")


def test_a_method_whose_answer_fails_the_check_is_passed_over():
    faulty, lines = Method("faulty", lambda problem: Solved((evaluate_text("exp(2*x)"),))), []
    assert homogeneous_basis(linear_equation(as_ode("y'=y")), [faulty], lambda level, line: lines.append(line)) is None
    assert "rejected" in lines[-1]


def test_linear_equations_are_solved_without_sympy():
    odes = ["y''=x^3*y", "y''=(x^2+1)*y", "y''+y=tan(x)", "y''+cot(x)*y'+a*y=0", UNSOLVABLE]
    script = f"import sys, detools\nfor ode in {odes}:\n    str(detools.dsolve(ode))\nprint('sympy' in sys.modules)"
    assert (
        subprocess.run([sys.executable, "-c", script], capture_output=True, text=True, check=True).stdout == "False\n"
    )


@pytest.mark.parametrize(
    ("ode", "names"),
    [
        ("y'' + 10^12*y = 0", {"sin", "cos"}),
        ("y''/1000 + 47*y' + 10^10*y/22 = 0", {"sin", "cos", "exp"}),
        ("y'' + 10^12*y = 1/x", {"sin", "cos", "Si", "Ci"}),
        ("y'' + y'/x + (10^30 - 400/x^2)*y = 0", {"BesselJ", "BesselY"}),
        ("y'' = (10^20*x^2 - 10^10/3)*y", {"exp", "KummerM"}),
    ],
)
def test_coefficients_of_the_size_of_si_units(ode, names):
    solution = solve_ode(as_ode(ode))
    assert function_names(solution.expression) == names
    assert odetest(solution.expression, as_ode(ode), solution.unknown) == 0


@pytest.mark.parametrize(
    ("ode", "text"), [("diff(y(x),x) = 10^6*y(x)/x", "x^1000000"), ("diff(y(x),x) = 5000*y(x)/(x+a)", "(x+a)^5000")]
)
def test_a_high_power_is_not_multiplied_out(ode, text):
    assert list(map(to_text, solve_ode(as_ode(ode)).basis)) == [text]
