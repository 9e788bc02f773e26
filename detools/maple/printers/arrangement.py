"""The order in which a person writes terms and factors. It never depends on SymEngine's, which follows hashes."""

import re
from enum import IntEnum
from functools import lru_cache
from math import inf
from typing import Any, NamedTuple

import symengine
from symengine.lib.symengine_wrapper import ComplexBase

from detools.functions.nodes import Expr, derivative_parts, is_node, node, nodes_in
from detools.functions.table import ENTRIES, head, is_known
from detools.functions.variables import free_symbols
from detools.maple.printers.layouts import chosen_terms, last_bases

_ONE = symengine.Integer(1)
_USUAL_VARIABLES = tuple(map(symengine.Symbol, ("x", "t", "z", "s", "r")))
_ARBITRARY_CONSTANT = re.compile(r"_C(\d{1,9})")
_DIGITS = re.compile(r"\d+")
_OPERATORS = {"Int", "Intat", "Sum", "RootOf", "DESol", "Diff"}
# The powers of Dx outrank any derivative of a function in their coefficients.
_DERIVATION_RANK = 10**6
_IS_ODD = {symengine.sin: True, symengine.cos: False, symengine.sinh: True, symengine.cosh: False}
_FUNCTION_ORDER = {"sin": "cos ", "sinh": "cosh "}


class Kind(IntEnum):
    """The kinds of factor, in the order in which they are written."""

    NUMBER = 0
    IMAGINARY_UNIT = 1
    ARBITRARY_CONSTANT = 2
    RADICAL = 3
    PARAMETER = 4
    CONSTANT = 5
    VARIABLE = 6
    ALGEBRAIC = 7
    EXPONENTIAL = 8
    ELEMENTARY = 9
    SPECIAL = 10
    UNKNOWN = 11
    OPERATOR = 12


class Factor(NamedTuple):
    """`key` sorts the factors of a term. `degree` is the exponent if that is rational, and otherwise infinite."""

    key: tuple[Kind, Any, str]
    degree: float
    base: Expr
    exponent: Expr


class Term(NamedTuple):
    """A product as a signed fraction. The exponents in the denominator have lost their minus sign."""

    is_negative: bool
    numerator: tuple[Factor, ...]
    denominator: tuple[Factor, ...]


def main_variable(expr: Expr) -> Expr:
    """Guess the independent variable: the argument of the unknown functions, or else a usual letter."""
    for term in expr.args if isinstance(expr, symengine.Add) else ():
        if is_node(term, "O") and len(scale := free_symbols(term)) == 1:
            return next(iter(scale))
    arguments = set()
    differentiated: set[Expr] = set()
    for call in nodes_in(expr):
        name, positions, args = derivative_parts(call) or ("", (), ())
        differentiated.update(args[position - 1] for position in positions)
        if len(args) == 1 and args[0].is_Symbol and name[:1] != "@" and not is_known(name) and name not in _OPERATORS:
            arguments.add(args[0])
    symbols, arguments = free_symbols(expr), arguments or differentiated
    candidates = arguments & symbols or derivation_variables(expr) or symbols
    usual = (variable for variable in _USUAL_VARIABLES if variable in candidates)
    unusual = arguments & symbols or derivation_variables(expr)
    return next(usual, None) or min(unusual, key=str, default=_USUAL_VARIABLES[0])


def derivation_variables(expr: Expr) -> set[Expr]:
    """Return each v for which the expression holds a name Dv, as a differential operator in v does."""
    symbols = free_symbols(expr)
    named = {symengine.Symbol(s.name[1:]) for s in symbols if len(s.name) > 1 and s.name[0] == "D"}
    return {v for v in named if v in symbols or v in _USUAL_VARIABLES}


def arrange(expr: Expr, variable: Expr) -> tuple[Term, ...]:
    """Return the terms of any expression, in order."""
    parts = chosen_terms(expr) or (expr,)
    return tuple(_with_chosen_factors(term) for part in parts for term in _usual_terms(part, variable))


def _with_chosen_factors(term: Term) -> Term:
    last = last_bases(factor.base for factor in term.numerator + term.denominator)
    return term._replace(numerator=tuple(sorted(term.numerator, key=lambda f: f.base in last))) if last else term


@lru_cache(maxsize=4096)
def _usual_terms(expr: Expr, variable: Expr) -> tuple[Term, ...]:
    terms = []
    for part in expr.args if isinstance(expr, symengine.Add) else (expr,):
        if isinstance(part, ComplexBase) and not part.real_part().is_zero:
            terms += [_term(part.real_part(), variable), _term(part.imaginary_part() * symengine.I, variable)]
        else:
            terms.append(_term(part, variable))
    return tuple(_ordered(terms) if len(terms) > 1 and not expr.is_Number else terms)


def _term(product: Expr, variable: Expr) -> Term:
    is_negative = False
    above: list[Factor] = []
    below: list[Factor] = []
    for part in product.args if isinstance(product, symengine.Mul) else (product,):
        if isinstance(part, ComplexBase) and part.real_part().is_zero:
            above.append(Factor((Kind.IMAGINARY_UNIT, 0, ""), 1, symengine.I, _ONE))
            part = part.imaginary_part()
        if not isinstance(part, symengine.Number):
            changes_sign, part = with_forward_angle(part, variable)
            is_negative ^= changes_sign
            is_below, factor = _factor(part, variable)
            (below if is_below else above).append(factor)
            continue
        if part.is_negative:
            is_negative, part = not is_negative, -part
        numbers = part.get_num_den() if part.is_Rational and not part.is_Integer else (part,)
        for side, number in zip((above, below), numbers, strict=False):
            if number != _ONE:
                side.append(Factor((Kind.NUMBER, 0, ""), 1, number, _ONE))
    return Term(is_negative, tuple(sorted(above)), tuple(sorted(below)))


def with_forward_angle(expr: Expr, variable: Expr) -> tuple[bool, Expr]:
    """Write `-sin(x-1)` where SymEngine holds `sin(1-x)`. Return whether the sign changes, and the call."""
    call, exponent = expr.args if isinstance(expr, symengine.Pow) and expr.args[1].is_Integer else (expr, _ONE)
    if type(call) not in _IS_ODD or not isinstance(angle := call.args[0], symengine.Add):
        return False, expr
    moving = [term for term in angle.args if variable in free_symbols(term)]
    if not moving or not all(_term(term, variable).is_negative for term in moving):
        return False, expr
    forward = node(type(call).__name__, symengine.Add(*(-term for term in angle.args)))
    return _IS_ODD[type(call)] and int(exponent) % 2 == 1, forward**exponent


@lru_cache(maxsize=4096)
def _factor(expr: Expr, variable: Expr) -> tuple[bool, Factor]:
    """Return whether it goes below the line, and the factor."""
    base, exponent, degree = expr, _ONE, 1.0
    if isinstance(expr, symengine.Pow) and expr.args[0] is not symengine.E:
        base, exponent = expr.args
        degree = float(exponent) if exponent.is_Rational else inf
    kind, rank = _classify(base, exponent, variable)
    label = _DIGITS.sub(lambda digits: digits[0].zfill(6), str(base))
    if call := head(base):
        # Sine goes before cosine, and a short argument before a long one.
        label = f"{_FUNCTION_ORDER.get(call[0], call[0])}({len(label):06}{label}"
    return degree < 0, Factor((kind, rank, label), abs(degree), base, -exponent if degree < 0 else exponent)


def _classify(base: Expr, exponent: Expr, variable: Expr) -> tuple[Kind, int]:
    """Return the kind of a factor, and its rank within that kind."""
    if base == variable:
        return Kind.VARIABLE, 0
    if variable in free_symbols(exponent) and variable not in free_symbols(base):
        return Kind.EXPONENTIAL, 0
    if isinstance(base, symengine.Symbol):
        if base.name in (f"D{variable}", "DF") and exponent.is_Integer:
            return Kind.UNKNOWN, _DERIVATION_RANK + int(exponent)
        constant = _ARBITRARY_CONSTANT.fullmatch(base.name)
        return (Kind.ARBITRARY_CONSTANT, int(constant[1])) if constant else (Kind.PARAMETER, 1)
    call = head(base)
    if variable not in free_symbols(base):
        if isinstance(base, symengine.Number):
            return Kind.RADICAL if exponent.is_Rational else Kind.CONSTANT, 0
        return (Kind.CONSTANT, 2 if call else 1) if call or base.args else (Kind.PARAMETER, 0)
    if call is None:
        has_calls = bool(base.atoms(symengine.Function))
        return (Kind.SPECIAL, 1) if has_calls else (Kind.ALGEBRAIC, not exponent.is_Integer)
    name, args = call
    if entry := ENTRIES.get((name, len(args))):
        return Kind.EXPONENTIAL if name == "exp" else Kind.ELEMENTARY if entry.elementary else Kind.SPECIAL, 0
    if name in _OPERATORS:
        return Kind.OPERATOR, 0
    parts = derivative_parts(base)
    return Kind.UNKNOWN, len(parts[1]) if parts else 0


class _Place(NamedTuple):
    """Where a term goes in a sum."""

    constant: float
    derivative_order: int
    group: int
    functions: list[Any]
    degree: float
    is_imaginary: bool
    constants: list[Any]
    parameter_degree: float
    parameters: list[Any]
    spelling: list[str]


# The groups of terms, as in exp(x)+x+sqrt(x^2+1)+1+1/x.
_TRANSCENDENTAL, _POSITIVE_POWER, _ALGEBRAIC, _REST = range(4)


def _place(term: Term) -> _Place:
    constant, derivative_order, degree, parameter_degree, is_imaginary = inf, 1, 0.0, 0.0, False
    functions, constants, parameters = [], [], []
    for sign, factors in ((1, term.numerator), (-1, term.denominator)):
        for key, exponent, _, _ in factors:
            kind, rank, _ = key
            if kind == Kind.VARIABLE:
                degree = -sign * exponent
            elif kind == Kind.PARAMETER and exponent != inf:
                parameter_degree -= sign * exponent
                parameters.append((key, -sign * exponent))
            elif kind == Kind.ARBITRARY_CONSTANT:
                constant = min(constant, rank)
            elif kind == Kind.IMAGINARY_UNIT:
                is_imaginary = True
            elif kind > Kind.VARIABLE:
                functions.append((key, -sign * exponent))
                if kind == Kind.UNKNOWN:
                    derivative_order = min(derivative_order, -rank)
            elif kind != Kind.NUMBER:
                constants.append((key, -sign * exponent))
    if functions:
        functions.sort(reverse=True)
        group = _TRANSCENDENTAL if functions[0][0][0] > Kind.ALGEBRAIC else _ALGEBRAIC
    else:
        group = _POSITIVE_POWER if degree < 0 else _REST
    symbolic_exponents = [str(factor.exponent) for factor in term.numerator if factor.degree == inf]
    return _Place(
        constant,
        derivative_order,
        group,
        functions,
        degree,
        is_imaginary,
        constants,
        parameter_degree,
        parameters,
        symbolic_exponents,
    )


def _ordered(terms: list[Term]) -> list[Term]:
    placed = sorted(((_place(term), term) for term in terms), key=lambda pair: pair[0])
    remainders = [term for term in terms if any(is_node(factor.base, "O") for factor in term.numerator)]
    if remainders:
        (scale,) = next(f.base.args[:1] for f in remainders[0].numerator if is_node(f.base, "O"))
        rising = sorted(placed, key=lambda pair: (pair[0].constant, _smallness(pair[1], scale), -pair[0].degree))
        return [term for _, term in rising if term not in remainders] + remainders
    first_place, first = placed[0]
    if first.is_negative and first_place.constant == inf and first_place.derivative_order > 0:
        placed = _without_leading_minus(placed)
    return [term for _, term in placed]


def _smallness(term: Term, scale: Expr) -> float:
    """Return the place of a term in a series that ends with `O(scale)`, as in powers of `x-1` or of `1/x`."""
    base, exponent = scale.args if isinstance(scale, symengine.Pow) else (scale, _ONE)
    above, below = (sum(f.degree for f in side if f.base == base) for side in (term.numerator, term.denominator))
    return below - above if exponent.is_negative else above - below


def _without_leading_minus(placed: list[tuple[_Place, Term]]) -> list[tuple[_Place, Term]]:
    """Write 1-x and c-a-b. A longer polynomial is turned round as a whole, or not at all."""
    candidates = placed
    if len(placed) > 2 and placed[0][0].degree and not any(place.functions for place, _ in placed):
        candidates = sorted(placed, key=lambda pair: -pair[0].degree)
        leaders = [pair for pair in candidates if pair[0].degree == candidates[0][0].degree]
    else:
        leaders = placed
    leader = next((pair for pair in leaders if not pair[1].is_negative), None)
    return placed if leader is None else [leader, *(pair for pair in candidates if pair is not leader)]
