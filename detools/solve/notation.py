"""Operators as users write them: polynomials in a name such as `Dx`, lists of coefficients, and equations."""

from collections.abc import Sequence
from dataclasses import dataclass

import symengine

from detools.algebra import polynomials
from detools.algebra.element import Element
from detools.algebra.expression import to_expr
from detools.algebra.field import Generator
from detools.bounds import check_equation_order
from detools.calculus.algebraic_constants import to_exact_elements
from detools.calculus.integration.writing import written
from detools.errors import InputError
from detools.functions.measure import size
from detools.functions.nodes import Expr, derivative_node
from detools.operators.operator import Operator
from detools.operators.places import require_rational
from detools.solve.equation import LinearEquation


@dataclass(frozen=True)
class Domain:
    """Maple's `[Dx, x]`: the names of the derivation and of the variable."""

    derivation: Expr
    variable: Expr

    @classmethod
    def of(cls, variable: Expr) -> "Domain":
        return cls(symengine.Symbol(f"D{variable.name}"), variable)

    def read(self, exprs: Sequence[Expr]) -> list[Operator]:
        """Convert operators together, so that they can be combined."""
        derivation, x = Generator.symbol(self.derivation), Generator.symbol(self.variable)
        operators = []
        for element in to_exact_elements(exprs):
            if not (element.is_rational_in(derivation) and polynomials.is_polynomial(element, derivation)):
                raise InputError(f"expected an operator, which is a polynomial in {derivation}")
            check_equation_order(polynomials.degree(element, derivation))
            operators.append(Operator((c.trimmed() for c in element.coefficients(derivation)), x))
        return operators

    def require_unknown(self, unknown: Expr) -> None:
        if unknown.args != (self.variable,):
            raise InputError(f"expected a function of the domain's variable {self.variable}, but got {unknown}")

    def write(self, operator: Operator) -> Expr:
        return self.polynomial(written_coefficients(operator))

    def polynomial(self, coefficients: Sequence[Expr]) -> Expr:
        if any(self.derivation in c.free_symbols for c in coefficients):
            raise InputError(f"expected coefficients that are free of {self.derivation}")
        return symengine.Add(*(c * self.derivation**k for k, c in enumerate(coefficients)))


def function_expr(function: Element, x: Generator) -> Expr:
    if not function.is_rational_in(x):
        return written(function, x)
    forms = [to_expr(function, x)]
    if polynomials.has_algebraic(function) and not polynomials.is_polynomial(function, x):
        # The canonical denominator is rationalised, which can double its degree.
        num, den = polynomials.lowest_terms(function, x)
        forms.append(to_expr(num, x) / to_expr(den, x))
    return min(forms, key=size)


def written_coefficients(operator: Operator) -> list[Expr]:
    coefficients = []
    for k, coefficient in enumerate(operator.coefficients):
        expr = function_expr(coefficient, operator.x)
        # Write -(x+1)*Dx, not (-x-1)*Dx.
        is_negated = k and expr.is_Add and all(c < 0 for c in coefficient.num.coeffs())
        coefficients.append(-function_expr(-coefficient, operator.x) if is_negated else expr)
    return coefficients


def left_side(coefficients: Sequence[Expr], unknown: Expr) -> Expr:
    """Return `sum(coefficients[k] * y^(k))` for the unknown y(x)."""
    name = unknown.get_name()
    return symengine.Add(*(c * derivative_node(name, [1] * k, *unknown.args) for k, c in enumerate(coefficients)))


def coefficient_equation(coefficients: Sequence[Expr], unknown: Expr, forcing: Expr) -> LinearEquation:
    operator = Operator(to_exact_elements(coefficients), Generator.symbol(unknown.args[0]))
    if not operator:
        raise InputError("expected at least one coefficient that is not 0")
    return LinearEquation(unknown, operator, tuple(coefficients[: operator.order + 1]), forcing)


def together(equation: LinearEquation, exprs: Sequence[Expr]) -> tuple[Operator, list[Element]]:
    """Return the equation's operator and further expressions, over the same generators."""
    elements, count = to_exact_elements([*equation.written, *exprs]), len(equation.written)
    return Operator((c.trimmed() for c in elements[:count]), equation.operator.x), elements[count:]


def require_homogeneous(equation: LinearEquation) -> LinearEquation:
    if equation.is_forced:
        raise InputError("expected a homogeneous equation")
    return equation


def rational_multiple(operator: Operator) -> Operator:
    """Return an operator with rational coefficients and the same solutions."""
    if not operator:
        raise InputError("expected an operator that is not 0")
    if not operator.is_rational:
        operator = Operator((c.trimmed() for c in operator.monic().coefficients), operator.x)
    require_rational(operator)
    return operator
