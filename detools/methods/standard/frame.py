"""The variable t in which an equation's invariant is rational, and the way back from it to x.

If `u(z)` solves a standard equation in normal form, then `y = exp(int(normal_rate)) * u(z)/sqrt(z')` solves the
problem. So a solution is a special function times a factor that is known by its logarithmic derivative, its *rate*.
Arguments and rates are built as rational functions of t; a rate in t is a logarithmic derivative in t.
"""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from itertools import combinations

import symengine
from symengine.lib.symengine_wrapper import Complex

from detools.algebra.element import ONE, Element, product
from detools.algebra.expression import complexity, to_expr
from detools.algebra.factoring import split_power
from detools.algebra.field import RATIONALS, Field, Generator
from detools.algebra.polynomials import leading_coefficient
from detools.algebra.signs import starts_negative
from detools.algebra.square_roots import split_square
from detools.calculus.exponential import exp_integral, without_constant
from detools.calculus.integration import integrate_element
from detools.calculus.integration.answers import inert_integral
from detools.calculus.radicals import root_expr
from detools.calculus.reduction_of_order import second_solution
from detools.calculus.simplify import simplify
from detools.functions.differentiation import differentiate
from detools.functions.measure import size
from detools.functions.nodes import Expr, is_node, nodes_in
from detools.functions.substitution import depends_on, substitute
from detools.functions.table import apply, head
from detools.methods.problem import Basis, Problem
from detools.operators.operator import Operator
from detools.operators.places import Place, places
from detools.operators.transformations import logarithmic_derivative


@dataclass(frozen=True, eq=False)
class Frame:
    problem: Problem
    t: Generator
    #: t as a function of x, exact and written.
    value: Element
    written: Expr
    #: The I of the normal form in t.
    invariant: Element
    #: Constants to work over beyond the equation's own.
    extension: Field = RATIONALS

    @classmethod
    def identity(cls, problem: Problem) -> "Frame":
        return cls(problem, problem.x, Element.of(problem.x), problem.x.expr, problem.invariant)

    @cached_property
    def normal_form(self) -> Operator:
        return Operator([-self.invariant, 0, 1], self.t)

    @cached_property
    def constants(self) -> Field:
        own = self.problem.operator.field.constants(self.problem.x).join(self.invariant.field.constants(self.t))
        return own.join(self.extension)

    def over(self, constants: Field) -> "Frame":
        joined = self.constants.join(constants)
        return self if joined is self.constants else replace(self, extension=joined)

    @cached_property
    def places(self) -> list[Place]:
        return places(self.normal_form, over=self.constants)

    @property
    def is_identity(self) -> bool:
        return self.t is self.problem.x

    def rate_of(self, function: Element) -> Element:
        return logarithmic_derivative(function, self.t)

    def argument_rate(self, argument: Element) -> Element:
        """Return the rate of `1/sqrt(z')`."""
        return self.rate_of(argument.diff(self.t)) / -2

    def rate_in_x(self, rate: Element) -> Element:
        """Return the rate of the solution y that comes from a solution of the normal form in t."""
        if self.is_identity:
            return rate + self.problem.normal_rate
        x = self.problem.x
        slope = self.value.diff(x)
        return self.lifted(rate) * slope - logarithmic_derivative(slope, x) / 2 + self.problem.normal_rate

    def cost(self, rate: Element) -> int:
        """Return a rough length of the multiplier with this rate."""
        return complexity(self.rate_in_x(rate))

    def multiplier(self, rate: Element, times: Element = ONE, positive: Sequence[Element] = ()) -> Expr:
        """Return the factor with this rate, times a rational function of t, up to a constant."""
        if self.is_identity:
            return exp_integral(self.rate_in_x(rate), self.t, times=times, positive=positive)
        return exp_integral(self.rate_in_x(rate), self.problem.x) * self.in_x(without_constant(times, self.t))

    def second_solution(self, rate: Element) -> Expr:
        """Return a solution independent of the one with this rate, by reduction of order."""
        return second_solution(self.rate_in_x(rate), self.problem.normal_rate * 2, self.problem.x)

    def in_x(self, expr: Expr) -> Expr:
        if self.is_identity:
            return expr
        return pulled_back(expr, self.t.expr, self.written, self.problem.x.expr).xreplace(self._shorter_forms)

    @cached_property
    def _shorter_forms(self) -> dict[Expr, Expr]:
        """What to write for `1-sin^2` and for `1/tan`."""
        name, arguments = head(self.written) or ("", ())
        forms = {1 / self.written: apply("co" + name[0] + name[3:], *arguments)} if name in ("tan", "tanh") else {}
        for root in self.value.diff(self.problem.x).field.algebraic:
            if root.degree == 2 and root.is_radical and head(root.expr):
                square = symengine.expand(to_expr(-root.relation[0]))
                forms |= {square: root.expr**2, symengine.expand(-square): -(root.expr**2)}
        return forms

    def write(self, function: Element) -> Expr:
        return self.in_x(to_expr(function, self.t))

    def write_signed(self, coefficient: Element) -> Expr:
        """Write the coefficient of a term in a sum, with any minus sign in front of its factors."""
        negative = starts_negative(leading_coefficient(coefficient.numerator, self.t))
        return -self.write(-coefficient) if negative else self.write(coefficient)

    def lifted(self, function: Element) -> Element:
        return function if self.is_identity else function.substitute({self.t: self.value})

    def root_in_x(self, function: Element) -> tuple[Element, Element] | None:
        """Return c and g with `function = c*g^2`, where g needs the functions of x, as cos does for `1-sin^2`."""
        x = self.problem.x
        roots = [g for g in self.value.diff(x).field.algebraic if g.depends_on(x) and g.degree == 2]
        if not roots or split_power(function, self.t, 2)[2] == 1:
            return None
        lifted = self.lifted(function)
        for count in range(len(roots) + 1):
            for chosen in combinations(map(Element.of, roots), count):
                outside, number, inside = split_square(lifted / product(chosen) ** 2)
                if not inside.depends_on(x):
                    return inside * number, outside * product(chosen)
        return None

    def phase(self, slope: Element) -> Expr:
        """Return the integral in t of a rational function, written in x."""
        x = self.problem.x
        forms = [self.in_x(integrate_element(slope, self.t))]
        if not self.is_identity:
            forms.append(integrate_element(self.lifted(slope) * self.value.diff(x), x))
        return min(forms, key=lambda form: basis_rank((form,)))

    def write_root(self, function: Element, index: int) -> Expr:
        """Write some root of a function of t."""
        if index == 2 and (found := self.root_in_x(function)):
            return root_expr(to_expr(found[0], factored=True), 2) * tidy(found[1], self.problem.x)
        forms = {to_expr(function, self.t, factored=factored) for factored in (True, None)}
        return min((root_expr(self.in_x(form), index) for form in forms), key=lambda form: (size(form), str(form)))


def tidy(function: Element, x: Generator) -> Expr:
    """Write a function of x, whose canonical form may have `cos/(1-sin^2)` for `1/cos`."""
    written = to_expr(function, x)
    return written if function.is_rational_in(x) else simplify(written)


def basis_size(basis: Basis) -> int:
    return sum(map(size, basis))


def basis_rank(basis: Basis) -> tuple[bool, int]:
    """Order bases by how well they read: without integrals first, then by length, where `I` counts heavily."""
    imaginary = sum(len(solution.atoms(Complex)) for solution in basis)
    return not all(map(is_closed, basis)), basis_size(basis) + 20 * imaginary


def without_constant_factor(function: Expr, x: Expr) -> Expr:
    """Return a multiple of a solution with no constant factor in front, and not minus signs only."""
    if isinstance(function, symengine.Mul):
        function = symengine.Mul(*(factor for factor in function.args if depends_on(factor, x)))
    if isinstance(function, symengine.Add):
        numbers = [term.args[0] if term.is_Mul else term for term in function.args]
        if all(number.is_Number and number.is_negative for number in numbers):
            return symengine.Add(*(-term for term in function.args))
    return function


def open_parts(expr: Expr) -> set[Expr]:
    """Return the integrals and the sums over roots in an expression."""
    return {call for call in nodes_in(expr) if call.get_name() in ("Int", "Intat", "Sum")}


def is_closed(expr: Expr) -> bool:
    return not open_parts(expr)


def pulled_back(expr: Expr, t: Expr, written: Expr, x: Expr) -> Expr:
    """Put a function of x for t. An integral in t becomes one in x."""
    integrals = [call for call in nodes_in(expr) if is_node(call, "Int") and call.args[1:] == (t,)]
    slots = {call: symengine.Dummy() for call in integrals}
    result = substitute(expr.xreplace(slots), {t: written})
    return result.xreplace(
        {
            slot: inert_integral(pulled_back(call.args[0], t, written, x) * differentiate(written, x), x)
            for call, slot in slots.items()
        }
    )
