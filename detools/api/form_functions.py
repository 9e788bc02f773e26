"""Classifying a linear equation, and passing from one of its forms to another."""

from collections.abc import Iterable
from typing import Any

from detools.api.conversion import Converter
from detools.api.expression import Expression
from detools.api.linear_input import LinearInput
from detools.bounds import room
from detools.maple import arguments
from detools.maple.linear_forms import read_function, read_solutions
from detools.maple.linear_results import normal_form_pair, solution_list
from detools.maple.values import List
from detools.solve import equation_forms
from detools.solve.classification import classify
from detools.solve.equation import NotLinearError
from detools.solve.varparam import varied_solution


@room()
def convertAlg(ode: object, unknown: object = None) -> list[Any] | None:
    """Return `[coefficients, right side]`, or None if the equation is not linear."""
    try:
        given = LinearInput(ode, unknown)
    except NotLinearError:
        return None
    return [given.wrap(List(given.equation.written)), given.wrap(given.equation.forcing)]


@room()
def DEnormal(ode: object, unknown: object = None) -> Any:
    """Return the multiple with coprime polynomial coefficients, in the form in which the equation was given."""
    given = LinearInput(ode, unknown)
    normal = equation_forms.with_polynomial_coefficients(given.equation)
    return given.wrap_equation(given.given.like(normal.written, normal.forcing))


@room()
def NormalForm(ode: object, unknown: object = None, *, keep: bool = False) -> list[Expression]:
    """Return the equation without a second-highest derivative, and the change of unknown that gives it."""
    given = LinearInput(ode, unknown)
    return list(map(given.wrap, normal_form_pair(equation_forms.normal_form(given.equation, keep_name=keep))))


@room()
def reduceOrder(ode: object, unknown: object = None, *, solutions: object, basis: bool = False) -> Any:
    """Return the equation that is left when known solutions are taken out, or with `basis` all the solutions."""
    given = LinearInput(ode, unknown)
    known = read_solutions(given.converter.read(solutions), given.equation.unknown)
    if basis:
        return given.wrap(solution_list(equation_forms.completed_basis(given.equation, known)))
    reduced = equation_forms.reduced_equation(given.equation, known)
    return given.wrap_equation(given.given.like(reduced.written, reduced.forcing))


@room()
def varparam(basis: object, forcing: object, variable: object = "x", *, particular: bool = False) -> Expression | None:
    """Return the general or just a `particular` solution of a monic equation, or None if the basis is dependent."""
    converter = Converter()
    members = [arguments.algebraic(member) for member in arguments.members(converter.read(basis))]
    right, x = converter.read_expression(forcing), arguments.name(converter.read(variable))
    found = varied_solution(members, right, x, particular_only=particular)
    return None if found is None else Expression(found, converter)


@room()
def odeadvisor(ode: object, unknown: object = None, *, types: Iterable[str] = ()) -> list[str | list[str]]:
    """Return the class of an equation in Maple's words, or with `types` those of its classes that hold one of them."""
    converter = Converter()
    function = None if unknown is None else read_function(converter.read(unknown))
    wanted = [types] if isinstance(types, str) else list(map(str, types))
    found = classify(arguments.zero_form(converter.read(ode)), function, wanted)
    return [kind[0] if len(kind) == 1 else list(kind) for kind in found]
