"""How long an expression is."""

from functools import lru_cache

import symengine
from flint import fmpz

from detools.functions.floats import FLOAT_TYPES, digits_of
from detools.functions.nodes import DERIVATIVE, LIST, Expr, operands
from detools.functions.table import head

_ONE, _HALF = symengine.Integer(1), symengine.Rational(1, 2)


@lru_cache(maxsize=8192)
def size(expr: Expr) -> int:
    """Estimate the number of characters in the Maple text of `expr`."""
    if call := head(expr):
        name, args = call
        return (0 if name in (LIST, DERIVATIVE) else len(name)) + 1 + sum(size(arg) + 1 for arg in args)
    args = operands(expr)
    if isinstance(expr, symengine.Add):
        return sum(size(term) + (not _has_minus(term)) for term in args) - 1
    if isinstance(expr, symengine.Mul):
        return sum(map(_factor_size, args)) - 1
    if isinstance(expr, symengine.Pow):
        return _factor_size(expr) + (1 if _has_minus(args[1]) else -1)
    if isinstance(expr, FLOAT_TYPES):
        return digits_of(expr) + 1
    return len(str(expr).replace(" ", ""))


def _has_minus(term: Expr) -> bool:
    number = term.args[0] if isinstance(term, symengine.Mul) else term
    return bool(number.is_Number and number.is_negative)


def _factor_size(factor: Expr) -> int:
    """Count the * or / before the factor too."""
    if factor.is_Rational:
        numerator, denominator = int(factor.p), int(factor.q)
        return (numerator < 0) + sum(len(str(fmpz(n))) + 1 for n in (abs(numerator), denominator) if n != 1)
    if not isinstance(factor, symengine.Pow) or factor.args[0] is symengine.E:
        return size(factor) + (3 if isinstance(factor, symengine.Add) else 1)
    base, exponent = factor.args
    if exponent.is_Rational and exponent.is_negative:
        exponent = -exponent
    if exponent == _HALF:
        return size(base) + len("*sqrt()")
    return 1 + _operand_size(base) + (0 if exponent == _ONE else 1 + _operand_size(exponent))


def _operand_size(expr: Expr) -> int:
    is_bare = expr.is_Symbol or expr.is_Integer or isinstance(expr, symengine.Function)
    return size(expr) + (0 if is_bare else 2)
