"""Free and bound variables."""

from collections.abc import Collection
from functools import lru_cache
from itertools import count
from string import ascii_lowercase

import symengine

from detools.functions.nodes import DERIVATIVE, ROOT_VARIABLE, Expr, operands

# Nodes of the form name(body, variable, ...), in whose body the variable is bound.
_BINDERS = {("Int", 4), ("Intat", 3), ("Sum", 3), ("Sum", 4)}


def binds_variable(name: str, args: tuple[Expr, ...]) -> bool:
    return (name, len(args)) in _BINDERS


def parameters(expr: Expr) -> set[Expr]:
    """Return the free symbols. The x of Int(f, x) is free, since the antiderivative is a function of it."""
    return set(free_symbols(expr))


def depends_on(expr: Expr, symbol: Expr) -> bool:
    return symbol in free_symbols(expr)


@lru_cache(maxsize=8192)
def free_symbols(expr: Expr) -> frozenset[Expr]:
    if isinstance(expr, symengine.Symbol):
        return frozenset((expr,))
    args = operands(expr)
    symbols: frozenset[Expr] = frozenset()
    if isinstance(expr, symengine.FunctionSymbol):
        name = expr.get_name()
        if name == DERIVATIVE:
            args = args[2:]
        elif name == "RootOf" and args:
            symbols, args = free_symbols(args[0]) - {ROOT_VARIABLE}, args[1:]
        elif binds_variable(name, args):
            symbols, args = free_symbols(args[0]) - {args[1]}, args[2:]
    return symbols.union(*map(free_symbols, args))


def fresh_symbol(taken: Collection[Expr]) -> Expr:
    """Return the first of _a, _b, ... that is not taken."""
    names = (f"_{letter}{lap or ''}" for lap in count() for letter in ascii_lowercase)
    return next(symbol for symbol in map(symengine.Symbol, names) if symbol not in taken)
