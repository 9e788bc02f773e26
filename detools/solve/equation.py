"""A linear equation, read off an expression."""

from dataclasses import dataclass

import symengine

from detools.algebra.element import Element
from detools.algebra.expression import to_expr
from detools.algebra.field import Generator
from detools.calculus.algebraic_constants import to_exact_elements
from detools.calculus.conversion import to_element
from detools.errors import InputError, UnsupportedError
from detools.functions.nodes import Expr, derivative_node, derivative_parts, nodes_in
from detools.functions.numeric import rationalize
from detools.functions.table import is_known
from detools.functions.variables import free_symbols
from detools.operators.operator import Operator

_ZERO = symengine.Integer(0)


class NotLinearError(UnsupportedError):
    """The equation is not linear in its unknown."""


@dataclass(frozen=True)
class LinearEquation:
    """`operator(unknown) = forcing`. `written` holds the operator's coefficients as the user wrote them."""

    unknown: Expr
    operator: Operator
    written: tuple[Expr, ...]
    forcing: Expr

    @property
    def variable(self) -> Expr:
        return self.operator.x.expr

    @property
    def is_forced(self) -> bool:
        return bool(self.forcing != _ZERO)


def find_unknown(ode: Expr) -> Expr:
    """Return the one function that is differentiated in the equation, such as `y(x)`."""
    differentiated = set()
    for call in nodes_in(ode):
        name, positions, arguments = derivative_parts(call) or ("", (), ())
        if positions and not is_known(name) and all(isinstance(a, symengine.Symbol) for a in arguments):
            differentiated.add(derivative_node(name, (), *arguments))
    if not differentiated:
        raise InputError("expected a differential equation, but no unknown function is differentiated")
    if len(differentiated) > 1:
        names = " and ".join(sorted(map(str, differentiated)))
        raise InputError(f"{names} are all differentiated: say which is the unknown, as in dsolve(ode, y(x))")
    return differentiated.pop()


def linear_equation(ode: Expr, unknown: Expr | None = None) -> LinearEquation:
    """Read `ode = 0` as a linear equation, which may be of order 0. Floats become rationals."""
    unknown = find_unknown(ode) if unknown is None else unknown
    name, x = _name_and_variable(unknown)
    ode = rationalize(ode)
    orders = _occurrences(ode, name, x)
    symbols = [symengine.Symbol(f"@y{k}") for k in range(max(orders.values()) + 1)]
    marks = {call: symbols[order] for call, order in orders.items()}
    others = [call.xreplace(marks) for call in nodes_in(ode) if call not in marks]
    ode = ode.xreplace(marks)
    # The symbols stand outside all calls in a linear equation, so SymEngine's own derivative serves.
    written = [ode.diff(symbol) for symbol in symbols]
    if any(not coefficient.free_symbols.isdisjoint(symbols) for coefficient in written):
        written, forcing = _cleared(ode, symbols, unknown)
    elif any(not call.free_symbols.isdisjoint(symbols) for call in others):
        raise _not_linear(unknown)
    else:
        forcing = -ode.xreplace(dict.fromkeys(symbols, _ZERO))
    operator = Operator(to_exact_elements(written), Generator.symbol(x))
    if not operator:
        raise InputError(f"{unknown} cancels out of the equation")
    if forcing != _ZERO and not to_element(forcing):
        forcing = _ZERO
    return LinearEquation(unknown, operator, tuple(written[: operator.order + 1]), forcing)


def _name_and_variable(unknown: Expr) -> tuple[str, Expr]:
    name, positions, arguments = derivative_parts(unknown) or ("", (), ())
    if not name or positions or is_known(name) or not all(isinstance(a, symengine.Symbol) for a in arguments):
        raise InputError("expected the unknown as a function of a name, such as y(x)")
    if len(arguments) != 1:
        raise UnsupportedError(f"{unknown} is not a function of one variable; partial equations are not supported")
    return name, arguments[0]


def _occurrences(ode: Expr, name: str, x: Expr) -> dict[Expr, int]:
    """Return the derivatives of the unknown that occur, with their orders."""
    orders = {}
    for call in nodes_in(ode):
        called, positions, arguments = derivative_parts(call) or ("", (), ())
        if called == name:
            if arguments != (x,):
                raise UnsupportedError(f"{name} occurs at another argument than {x}")
            orders[call] = len(positions)
    if not orders:
        raise InputError(f"the equation does not hold {name}({x})")
    if symengine.Symbol(name) in free_symbols(ode):
        raise InputError(f"{name} occurs both with and without its argument: write {name}({x})")
    return orders


def _cleared(ode: Expr, symbols: list[Expr], unknown: Expr) -> tuple[list[Expr], Expr]:
    """Read an equation that is linear only once it is expanded or its denominator is cleared, as `y''/y = x` is."""
    numerator = to_element(ode).numerator
    generators = list(map(Generator.symbol, symbols))
    coefficients = [numerator.partial(g) for g in generators]
    rest = numerator - sum((c * Element.of(g) for c, g in zip(coefficients, generators, strict=True)), Element.of(0))
    if any(part.depends_on(g) for part in (*coefficients, rest) for g in generators):
        raise _not_linear(unknown)
    return list(map(to_expr, coefficients)), to_expr(-rest)


def _not_linear(unknown: Expr) -> NotLinearError:
    return NotLinearError(f"the equation is not linear in {unknown}; only linear equations are supported")
