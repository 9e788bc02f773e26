"""The expression nodes that SymEngine lacks, held as function symbols.

SymEngine's own `Derivative` and `Subs` never appear in our expressions, because substituting a value into them
gives nonsense. Use `differentiate` and `substitute` of this package rather than the methods `diff` and `subs`.

| Node                            | Stands for                                                                 |
|---------------------------------|----------------------------------------------------------------------------|
| `@list(a, b)`                   | `[a, b]` as an argument, as in `hypergeom`                                 |
| `@D(f, @list(1, 1), x)`         | f differentiated in the listed argument positions, then applied: `f''(x)`  |
| `Int(f, x)`, `Int(f, t, a, b)`  | an antiderivative; the integral over t from a to b                         |
| `Intat(f, t, b)`                | an antiderivative in t, taken at t = b                                     |
| `RootOf(p)`, `RootOf(p, i)`     | the first, or the i-th, root in `_Z` of p, by argument, then modulus    |
| `Sum(f, r, RootOf(p))`          | the sum of f over all roots r of p                                         |
| `DESol(e, _Y(x))`               | the general solution of the equation e = 0                                 |
| `DESol(e, _Y(x), @list(c))`     | its solutions that meet the conditions c = 0                               |
"""

from collections.abc import Iterable
from functools import lru_cache
from operator import attrgetter
from typing import Any, TypeAlias

import symengine

from detools.bounds import check_derivative_order

# SymEngine ships no type information.
Expr: TypeAlias = Any

LIST = "@list"
DERIVATIVE = "@D"
ROOT_VARIABLE = symengine.Symbol("_Z")

#: An expression's `args`. SymEngine makes new objects at each look, and is slow to compare them; this keeps the old.
operands = lru_cache(maxsize=1024)(attrgetter("args"))


def node(name: str, *args: Expr) -> Expr:
    """Return `name(*args)`, with no evaluation."""
    return symengine.function_symbol(name, *args)


def is_node(expr: Expr, name: str) -> bool:
    return isinstance(expr, symengine.FunctionSymbol) and expr.get_name() == name


def list_node(items: Iterable[Expr]) -> Expr:
    return node(LIST, *items)


def derivative_node(name: str, positions: Iterable[int], *args: Expr) -> Expr:
    """Return the function `name`, differentiated in its arguments at `positions` (counted from 1), at `args`."""
    ordered = sorted(positions)
    check_derivative_order(len(ordered))
    return node(DERIVATIVE, symengine.Symbol(name), list_node(ordered), *args) if ordered else node(name, *args)


@lru_cache(maxsize=256)
def derivative_parts(expr: Expr) -> tuple[str, tuple[int, ...], tuple[Expr, ...]] | None:
    """Undo `derivative_node`. A plain function symbol has no positions, and anything else gives None."""
    if not isinstance(expr, symengine.FunctionSymbol):
        return None
    if expr.get_name() != DERIVATIVE:
        return expr.get_name(), (), expr.args
    name, positions, *args = expr.args
    return name.name, tuple(map(int, positions.args)), tuple(args)


@lru_cache(maxsize=64)
def subexpressions(expr: Expr) -> frozenset[Expr]:
    """Return the expression and all its parts. One walk answers the many questions that are asked of an equation."""
    found, pending = {expr}, [expr]
    while pending:
        for part in operands(pending.pop()):
            if part not in found:
                found.add(part)
                pending.append(part)
    return frozenset(found)


def nodes_in(expr: Expr) -> list[Expr]:
    """Return the function symbols in an expression."""
    return [part for part in subexpressions(expr) if type(part) is symengine.FunctionSymbol]


def integral_node(integrand: Expr, variable: Expr) -> Expr:
    return node("Int", integrand, variable)
