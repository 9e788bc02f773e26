from random import Random

import pytest

from detools.calculus.conversion import to_elements
from detools.functions.differentiation import differentiate
from detools.functions.table import function_names
from detools.maple.session import evaluate_text as read
from detools.solve.particular import particular_solution
from tests.randomness import X, seeds
from tests.sampling import assert_sum_is_zero, jets, x

# The coefficients, lowest first, and a basis.
CIRCULAR = ("1 0 1", "sin(x) cos(x)")
HYPERBOLIC = ("-1 0 1", "exp(x) exp(-x)")
EULER = ("1 -x x^2", "x x*ln(x)")
KUMMER, WHITTAKER, GAUSS = "-a b-x x", "-1/4+k/x+(1/4-m^2)/x^2 0 1", "-a*b c-(a+b+1)*x x*(1-x)"
AIRY = ("-x 0 1", "AiryAi(x) AiryBi(x)")


def bessel(order, names="JY"):
    coefficients = f"{'' if names == 'JY' else '-'}x^2-({order})^2 x x^2"
    return coefficients, " ".join(f"Bessel{name}({order},x)" for name in names)


def checked_solution(equation, forcing):
    coefficients, basis = ([read(text) for text in part.split()] for part in equation)
    solution = particular_solution(to_elements(coefficients), X, forcing, basis)
    for derivatives, right, *values in jets([solution, forcing, *coefficients], len(coefficients)):
        assert_sum_is_zero([-right[0], *(value[0] * d for value, d in zip(values, derivatives, strict=True))])
    return solution


@pytest.mark.parametrize(
    ("equation", "forcing", "expected"),
    [
        (("1 1", "exp(-x)"), "x", "x-1"),
        (("tan(x) 1", "cos(x)"), "1/cos(x)", "sin(x)"),
        (CIRCULAR, "sin(x+p)", "-x*cos(x+p)/2"),
        (CIRCULAR, "sin(n*x)", "sin(n*x)/(1-n^2)"),
        (CIRCULAR, "tan(x)", "cos(x)*ln((1-sin(x))/cos(x))"),
        (CIRCULAR, "1/cos(x)", "x*sin(x)+cos(x)*ln(cos(x))"),
        (CIRCULAR, "1/x", "sin(x)*Ci(x)-cos(x)*Si(x)"),
        (CIRCULAR, "f(x)", "sin(x)*Int(cos(x)*f(x),x)-cos(x)*Int(sin(x)*f(x),x)"),
        (HYPERBOLIC, "cosh(x)", "x*sinh(x)/2"),
        (HYPERBOLIC, "exp(x)/x", "exp(x)*ln(x)/2-exp(-x)*Ei(2*x)/2"),
        (EULER, "x", "x*ln(x)^2/2"),
        (("0 0 1", "1 x"), "1/x", "x*ln(x)"),
        (("-x 0 1", "AiryAi(x) AiryBi(x)"), "x^2", "-x"),
        (AIRY, "1", "x^2*hypergeom([1],[4/3,5/3],x^3/9)/2"),
        (bessel(1), "x^2", "Pi*StruveH(1,x)/2"),
        (bessel(1), "1", "Pi*StruveH(1,x)/2-1"),
        (bessel(0), "x+x^2+x^3", "x+1"),
    ],
)
def test_form(equation, forcing, expected):
    assert checked_solution(equation, read(forcing)) == read(expected)


@pytest.mark.parametrize(
    ("equation", "forcing"),
    [
        (CIRCULAR, "sin(a*x)*sin(b*x)"),
        (CIRCULAR, "x+tan(x)+exp(x)"),
        (HYPERBOLIC, "1/(1+exp(x))"),
        (EULER, "x^k+sin(ln(x))*ln(x)"),
        (("-9 9*x-3 (3*x-1)^2", "3*x-1 1/(3*x-1)"), "(3*x-1)*ln(3*x-1)^2"),
        (("0 1 0 1", "1 sin(x) cos(x)"), "tan(x)"),
        (("2 3 1", "exp(-x) exp(-2*x)"), "sin(exp(x))"),
        (("2*x 1", "exp(-x^2)"), "1"),
        *((bessel("n", names), f"x^(n+{shift})") for names in ("JY", "IK") for shift in (-3, -1, 1, 2, 3, 4, "m")),
        (bessel("n"), "a*x^(1-n)+sqrt(x)"),
        (AIRY, "x^3+x^4+x^k"),
        (("exp(2*x) 0 1", "BesselJ(0,exp(x)) BesselY(0,exp(x))"), "exp(x)"),
        (("x^2 0 1", "sqrt(x)*BesselJ(1/4,x^2/2) sqrt(x)*BesselY(1/4,x^2/2)"), "1"),
    ],
)
def test_closed_form(equation, forcing):
    assert "Int" not in function_names(checked_solution(equation, read(forcing)))


@pytest.mark.parametrize(
    "equation",
    [
        ("-x 0 1", "AiryAi(x) AiryBi(x)"),
        ("x^2 0 1", "sqrt(x)*BesselJ(1/4,x^2/2) sqrt(x)*BesselY(1/4,x^2/2)"),
        ("x^2-v^2 x x^2", "BesselJ(v,x) BesselJ(-v,x)"),
        ("-x^2-v^2 x x^2", "BesselI(-v,x) BesselI(v,x)"),
        ("-a^2*x^2-v^2 x x^2", "BesselI(v,a*x) BesselK(v,a*x)"),
        (KUMMER, "KummerM(a,b,x) KummerU(a,b,x)"),
        (KUMMER, "KummerM(a,b,x) x^(1-b)*KummerM(a-b+1,2-b,x)"),
        (WHITTAKER, "WhittakerM(k,m,x) WhittakerW(k,m,x)"),
        (WHITTAKER, "WhittakerM(k,m,x) WhittakerM(k,-m,x)"),
        ("n*(n+1) -2*x 1-x^2", "LegendreP(n,x) LegendreQ(n,x)"),
        ("n*(n+1)-1/(1-x^2) -2*x 1-x^2", "LegendreP(n,1,x) LegendreQ(n,1,x)"),
        ("n*(n+1)-m^2/(1-x^2) -2*x 1-x^2", "LegendreP(n,m,x) LegendreQ(n,m,x)"),
        (GAUSS, "hypergeom([a,b],[c],x) x^(1-c)*hypergeom([a-c+1,b-c+1],[2-c],x)"),
        (GAUSS, "hypergeom([a,b],[c],x) x^(1-c)*(1-x)^(c-a-b)*hypergeom([1-a,1-b],[2-c],x)"),
    ],
)
def test_wronskian_of_special_functions_is_closed(equation):
    solution = checked_solution(equation, read("f(x)"))
    integrands = [call.args[0] for call in solution.atoms(type(read("f(x)"))) if call.get_name() == "Int"]
    assert len(integrands) == 2
    for integrand in integrands:
        assert function_names(integrand.as_numer_denom()[1]) <= {"exp"}


def test_wronskian_is_recognised_from_its_value():
    equation = ("3*x x^2+2 4*x x^2", "BesselJ(0,x) BesselY(0,x) 1/x-Pi*StruveH(0,x)/2")
    solution = checked_solution(equation, read("f(x)"))
    integrands = [call.args[0] for call in solution.atoms(type(read("f(x)"))) if call.get_name() == "Int"]
    assert len(integrands) == 3
    assert read("x*f(x)") in integrands
    assert not any(function_names(integrand.as_numer_denom()[1]) for integrand in integrands)


@pytest.mark.parametrize(("equation", "forcing"), [(bessel(0), "1"), (bessel("n"), "x^(n-2)"), (AIRY, "1/x")])
def test_lommel_series_with_a_pole_gives_way_to_integrals(equation, forcing):
    assert "Int" in function_names(checked_solution(equation, read(forcing)))


@pytest.mark.parametrize("seed", seeds(8))
def test_known_solution_is_recovered(seed):
    random = Random(seed)
    terms = ["x^2*sin(x)", "x*exp(a*x)", "cos(2*x)*exp(x)", "x*cos(x)", "sinh(x)/x", "x^a", "x*ln(x)"]
    known = sum(random.randint(1, 5) * read(term) for term in random.sample(terms, 2))
    solution = checked_solution(CIRCULAR, differentiate(known, x, 2) + known)
    first, second = to_elements([solution, known])
    assert first == second
