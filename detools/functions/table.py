"""The table of known functions, and the way to build and take apart calls by their Maple names.

To add a function, add an `Entry` to one of the modules in `families`.
"""

from collections.abc import Callable
from dataclasses import replace
from functools import partial
from typing import Any

import symengine
from symengine.lib import symengine_wrapper

from detools.errors import InputError
from detools.functions.balls import careful_value, for_moderate_parameters
from detools.functions.entry import Entry
from detools.functions.families import (
    bessel,
    computed,
    elementary,
    elliptic,
    gamma,
    heun,
    hypergeometric,
    integrals,
    mathieu,
    meijer,
    orthogonal,
    rounding,
    steps,
)
from detools.functions.floats import FLOAT_TYPES, accurate_float, digits_of, number_ball
from detools.functions.nodes import DERIVATIVE, LIST, Expr, is_node, list_node, node, subexpressions
from detools.functions.powers import power

_FAMILIES = (elementary, gamma, integrals, bessel, hypergeometric, meijer, orthogonal, elliptic, heun, mathieu, steps)
ENTRIES: dict[tuple[str, int], Entry] = {
    (entry.name, entry.arity): entry for family in (*_FAMILIES, rounding, computed) for entry in family.ENTRIES
}

ENTRIES |= {
    (entry.name, entry.arity): replace(entry, value=for_moderate_parameters(entry.value))
    for family in (bessel, hypergeometric, meijer, orthogonal, heun, mathieu)
    for entry in family.ENTRIES
}

_HALF = symengine.Rational(1, 2)
_NOT_FINITE = {symengine.oo, -symengine.oo, symengine.zoo, symengine.nan}

# Functions of one argument that are written through others at once.
_ABBREVIATIONS: dict[str, Callable[[Expr], Expr]] = {
    "sqrt": lambda z: power(z, _HALF),
    "log": lambda z: apply("ln", z),
    "log10": lambda z: apply("ln", z) / apply("ln", 10),
}
_NAMES = frozenset(name for name, _ in ENTRIES).union(_ABBREVIATIONS)

_CIRCULAR = ("sin", "cos", "tan", "cot", "sec", "csc")
_TRIGONOMETRIC = (*_CIRCULAR, *(name + "h" for name in _CIRCULAR))
# SymEngine's classes that mean the same as a function of Maple's.
_CLASS_NAMES: dict[type, str] = {
    **{getattr(symengine, name): name for name in _TRIGONOMETRIC},
    **{getattr(symengine, "a" + name): "arc" + name for name in _TRIGONOMETRIC if name != "cot"},
    symengine.log: "ln",
    symengine.Abs: "abs",
    symengine.sign: "signum",
    symengine.atan2: "arctan",
    symengine.erf: "erf",
    symengine.erfc: "erfc",
    symengine.LambertW: "LambertW",
    symengine.beta: "Beta",
    symengine.uppergamma: "GAMMA",
    symengine.polygamma: "Psi",
    symengine_wrapper.Gamma: "GAMMA",
}
_NEVER_CALLS = {symengine.Symbol, symengine.Integer, symengine.Rational, symengine.Add, symengine.Mul}


class _Builder:
    """Makes `f.BesselJ(n, z)` mean `apply("BesselJ", n, z)` in the rules of the table."""

    def __getattr__(self, name: str) -> Callable[..., Expr]:
        call = partial(apply, name)
        setattr(self, name, call)
        return call


BUILDER = _Builder()


def is_known(name: str) -> bool:
    return name in _NAMES


def known_names() -> frozenset[str]:
    return _NAMES


def as_expression(value: Any) -> Expr:
    """Accept an expression, a Python number, or a Python list of these. Text is never parsed."""
    if isinstance(value, symengine.Basic):
        return value
    if isinstance(value, list | tuple):
        return list_node(map(as_expression, value))
    if isinstance(value, int):
        return symengine.Integer(int(value))
    if isinstance(value, float | complex):
        return symengine.sympify(value)
    raise InputError(f"expected an algebraic expression, but received {value!r}")


def apply(name: str, *args: Any) -> Expr:
    """Return the call `name(*args)`, after Maple's automatic evaluations. An unknown name gives a function symbol."""
    args = tuple(map(as_expression, args))
    entry = ENTRIES.get((name, len(args)))
    if entry is None:
        return _apply_unlisted(name, args)
    has_float = False
    for position, arg in enumerate(args, 1):
        if is_node(arg, LIST) != (position in entry.lists):
            kind = "a list" if position in entry.lists else "an algebraic expression"
            raise InputError(f"{name} expects its argument number {position} to be {kind}")
        has_float = has_float or isinstance(arg, FLOAT_TYPES)
    if has_float and (number := _float_value(entry, args)) is not None:
        return number
    if entry.automatic and (result := entry.automatic(BUILDER, *args)) is not None:
        return result
    if entry.native is None:
        return node(name, *args)
    if has_float:
        # An elementary function that has no value at a float has a pole there.
        return symengine.zoo
    return symengine.nan if args[0] in _NOT_FINITE else entry.native(*args)


def _apply_unlisted(name: str, args: tuple[Expr, ...]) -> Expr:
    if name not in _NAMES:
        return node(name, *args)
    if name in _ABBREVIATIONS and len(args) == 1:
        return _ABBREVIATIONS[name](args[0])
    arities = sorted(arity for known, arity in ENTRIES if known == name) or [1]
    expected = " or ".join(map(str, arities)) + (" argument" if arities == [1] else " arguments")
    raise InputError(f"{name} expects {expected}, but received {len(args)}")


def _float_value(entry: Entry, args: tuple[Expr, ...]) -> Expr | None:
    """A call at numbers, one of them a float, is a float."""
    numbers = [item for arg in args for item in (arg.args if is_node(arg, LIST) else (arg,))]
    if not all(isinstance(number, symengine.Number) for number in numbers):
        return None

    def balls() -> list[Any]:
        return [list(map(number_ball, arg.args)) if is_node(arg, LIST) else number_ball(arg) for arg in args]

    digits = max(digits_of(number) for number in numbers if isinstance(number, FLOAT_TYPES))
    return accurate_float(lambda: careful_value(entry.value, balls()), digits, attempts=4)


def head(expr: Expr) -> tuple[str, tuple[Expr, ...]] | None:
    """Return the Maple name and the arguments of a call, or None for anything else. Nodes such as `@D` are calls."""
    kind = type(expr)
    if kind is symengine.FunctionSymbol:
        return expr.get_name(), expr.args
    if kind is symengine.Pow:
        base, exponent = expr.args
        return ("exp", (exponent,)) if base is symengine.E else None
    if kind in _CLASS_NAMES:
        return _CLASS_NAMES[kind], expr.args
    return ("exp", (symengine.Integer(1),)) if kind is symengine_wrapper.Exp1 else None


def function_names(expr: Expr) -> set[str]:
    """Return every name that is called in `expr`. A derivative counts as a call of the function itself."""
    calls = filter(None, (head(part) for part in subexpressions(expr) if type(part) not in _NEVER_CALLS))
    return {args[0].name if name == DERIVATIVE else name for name, args in calls if name != LIST}
