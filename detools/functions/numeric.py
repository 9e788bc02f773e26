"""Floating-point evaluation."""

from collections.abc import Callable, Mapping

import symengine
from flint import acb

from detools.errors import InputError, UnsupportedError
from detools.functions.floats import FLOAT_TYPES, accurate_ball, accurate_float, digits_of, float_number, to_rational
from detools.functions.jets import JetEvaluator
from detools.functions.nodes import DERIVATIVE, LIST, Expr, is_node, subexpressions
from detools.functions.substitution import rebuild
from detools.functions.table import ENTRIES, as_expression, function_names, head, is_known
from detools.functions.variables import free_symbols

__all__ = ["accurate_value", "complex_value", "evalf", "float_number", "rationalize", "real_sign"]

_NO_VARIABLE = symengine.Symbol("@none")
_NODES_WITH_VALUES = {"Int", "Sum", "RootOf"}
# Floats have no place inside these: they stand for exact objects.
_EXACT_NODES = {"RootOf", "Sum", "Int", "Intat", "DESol", "Diff"}
_DOUBLE_DIGITS = 17


def evalf(expr: Expr, digits: int = 10) -> Expr:
    """Turn the numerical parts into floats that are right to `digits` digits. What has no finite value stays."""
    if digits < 1:
        raise InputError("the number of digits must be a positive integer")
    expr = as_expression(expr)
    if isinstance(expr, symengine.Integer) and abs(int(expr)) < 10**digits:
        return float_number(str(expr), digits)
    if isinstance(expr, symengine.RealMPFR) and digits_of(expr) == digits:
        return expr
    if (
        is_numerical(expr)
        and (number := accurate_float(lambda: _ball(expr, _no_value), digits, _attempts(expr))) is not None
    ):
        return number
    args = expr.args
    if isinstance(expr, symengine.Add | symengine.Mul):
        numerical = [arg for arg in args if is_numerical(arg)]
        if 1 < len(numerical) < len(args):
            # Taken together, so that their cancellation costs no digits.
            args = (rebuild(expr, numerical), *(arg for arg in args if arg not in numerical))
        keeps_sign = isinstance(expr, symengine.Mul) and args[0] == -1
        return rebuild(expr, [arg if keeps_sign and arg == -1 else evalf(arg, digits) for arg in args])
    exact = _exact_positions(expr)
    new_args = tuple(arg if position in exact else evalf(arg, digits) for position, arg in enumerate(args, 1))
    return expr if new_args == args else rebuild(expr, new_args)


def _exact_positions(expr: Expr) -> tuple[int, ...]:
    """Return the positions, in `expr.args`, of what `evalf` leaves alone."""
    args = expr.args
    if isinstance(expr, symengine.Pow):
        return (1,) if args[0] == symengine.E else (2,) if args[1].is_Rational else ()
    name = call[0] if (call := head(expr)) else ""
    if entry := ENTRIES.get((name, len(args))):
        return tuple(p for p in entry.orders if args[p - 1].is_Integer or is_node(args[p - 1], LIST))
    if name in _EXACT_NODES:
        return tuple(range(1, len(args) + 1))
    # As in Maple, y(0) stays y(0).
    return tuple(p for p, arg in enumerate(args, 1) if arg.is_Rational or (name == DERIVATIVE and p <= 2))


def is_numerical(expr: Expr) -> bool:
    if free_symbols(expr) or is_node(expr, LIST):
        return False
    if not all(is_known(name) or name in _NODES_WITH_VALUES for name in function_names(expr)):
        return False
    return not any(map(_is_valueless_node, expr.atoms(symengine.FunctionSymbol)))


def _is_valueless_node(call: Expr) -> bool:
    return (is_node(call, "Int") and len(call.args) != 4) or (is_node(call, "Sum") and len(call.args) != 3)


def _attempts(expr: Expr) -> int:
    """Quadrature is too slow for many doublings of the precision."""
    return 2 if "Int" in function_names(expr) else 7


def _ball(expr: Expr, value_of: Callable[[str], acb]) -> acb:
    return JetEvaluator(_NO_VARIABLE, acb(0), 1, value_of).derivatives(expr)[0]


def _no_value(name: str) -> acb:
    function, slash, _ = name.partition("/")
    if not slash:
        raise InputError(f"no value is given for {name}")
    if function in _EXACT_NODES:
        raise UnsupportedError(f"{function} holds an arbitrary constant, and so has no numerical value")
    raise InputError(f"the function {function} is unknown, and so has no numerical value")


def complex_value(expr: Expr, values: Mapping[Expr, complex | Expr]) -> complex:
    """Return the value of `expr` in double precision. It is NaN where `expr` is undefined."""
    ball = accurate_value(expr, values, _DOUBLE_DIGITS)
    return complex("nan") if ball is None else complex(ball)


def accurate_value(expr: Expr, values: Mapping[Expr, complex | Expr], digits: int) -> acb | None:
    """Return the value of `expr` as a ball with `digits` right digits, or None where it is undefined."""
    expr = as_expression(expr)
    given = {symbol.name: as_expression(value) for symbol, value in values.items()}
    if missing := sorted(symbol.name for symbol in free_symbols(expr) if symbol.name not in given):
        raise InputError(f"no value is given for {', '.join(missing)}")

    def value_of(name: str) -> acb:
        return _ball(given[name], _no_value) if name in given else _no_value(name)

    return accurate_ball(lambda: _ball(expr, value_of), digits, _attempts(expr))


def real_sign(expr: Expr) -> int | None:
    """Return the sign of a real constant. Anything else, and a zero that is not written as one, gives None."""
    if isinstance(expr, symengine.Number):
        return 0 if expr.is_zero else 1 if expr.is_positive else -1 if expr.is_negative else None
    ball = accurate_ball(lambda: _ball(expr, _no_value), 5, 3) if is_numerical(expr) else None
    if ball is None or not ball.imag.is_zero():
        return None
    return 1 if ball.real > 0 else -1 if ball.real < 0 else None


def rationalize(expr: Expr) -> Expr:
    """Replace each float by the rational number that its decimal digits spell."""
    return _rationalized(expr) if any(isinstance(part, FLOAT_TYPES) for part in subexpressions(expr)) else expr


def _rationalized(expr: Expr) -> Expr:
    if isinstance(expr, FLOAT_TYPES):
        return to_rational(expr)
    args = expr.args
    new_args = tuple(map(_rationalized, args))
    return expr if all(new is old for new, old in zip(new_args, args, strict=True)) else rebuild(expr, new_args)
