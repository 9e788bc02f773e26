"""Reading the equations and the unknowns that a solver is given, from any of the ways in."""

import symengine

from detools.errors import InputError
from detools.functions.nodes import DERIVATIVE, Expr, derivative_parts, is_node, node, nodes_in
from detools.functions.table import is_known
from detools.maple import arguments
from detools.maple.ordering import make_set
from detools.maple.values import List, Relation, Sequence, Set, Value, is_name
from detools.solve.answer import Answer
from detools.solve.problem import OdeProblem, make_problem


def read_problem(value: Value, unknowns: Value | None = None) -> OdeProblem:
    """Read equations and conditions, alone or in lists and sets at any depth, and the unknowns if they are named."""
    forms = read_forms(value)
    if unknowns is None:
        return make_problem(forms)
    if not arguments.members(unknowns):
        raise arguments.expected("the unknown function, such as y(x)", unknowns)
    return make_problem(forms, [_completed(item, forms) for item in arguments.members(unknowns)])


def read_forms(value: Value) -> list[Expr]:
    """Return lhs - rhs of each equation."""
    forms = [arguments.zero_form(item) for item in _flattened(value)]
    if not forms:
        raise arguments.expected("a differential equation", value)
    return forms


def _flattened(value: Value) -> list[Value]:
    if isinstance(value, List | Set | Sequence):
        return [leaf for item in value.items for leaf in _flattened(item)]
    return [value]


def _completed(item: Value, forms: list[Expr]) -> Expr:
    if is_name(item):
        calls = (call for form in forms for call in nodes_in(form))
        present = {*filter(is_unknown, calls), *(call for form in forms for call in differentiated_functions(form))}
        named = [call for call in present if call.get_name() == item.name]
        if len(named) > 1:
            named = [call for call in named if call.args[0] == make_problem(forms).variable]
        if len(named) == 1:
            return named[0]
    return read_unknown(item, forms[0])


def read_ode(value: Value) -> Expr:
    """Return lhs - rhs of an equation, an expression, or a list or set that holds just one."""
    forms = read_forms(value)
    if len(forms) > 1:
        raise arguments.expected("one differential equation, without conditions", value)
    return forms[0]


def read_unknown(value: Value, ode: Expr) -> Expr:
    """Read `y(x)`, or a list or set that holds just that. A bare `y` is completed from the equation."""
    items = arguments.members(value)
    if len(items) > 1:
        raise arguments.expected("one unknown function", value)
    if items and is_name(items[0]):
        candidates = [unknown for unknown in differentiated_functions(ode) if unknown.get_name() == items[0].name]
        if len(candidates) != 1:
            raise InputError(f"expected the unknown function with its variable, as in y(x), but got {items[0].name}")
        return candidates[0]
    if not (items and is_unknown(items[0])):
        raise arguments.expected("the unknown function, such as y(x)", value)
    return items[0]


def is_unknown(value: Value) -> bool:
    """Tell whether `value` has the form y(x)."""
    if not isinstance(value, symengine.FunctionSymbol) or is_known(value.get_name()):
        return False
    return len(value.args) == 1 and is_name(value.args[0])


def differentiated_functions(ode: Expr) -> set[Expr]:
    derivatives = (derivative_parts(call) for call in nodes_in(ode) if is_node(call, DERIVATIVE))
    return set(filter(is_unknown, (node(parts[0], *parts[2]) for parts in derivatives if parts)))


def answer_value(answer: Answer) -> Value:
    """Return an equation, or the set of equations that solves a system."""
    equations = [Relation(*sides) for sides in answer.equations]
    return equations[0] if len(equations) == 1 else make_set(equations)
