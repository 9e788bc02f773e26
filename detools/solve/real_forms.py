"""Other bases of the same solutions, which are real under assumptions, or near a point.

Each rewriting is an analytic continuation, or a change of basis, so its result solves the same equation.
"""

from cmath import isclose
from collections import defaultdict
from collections.abc import Callable, Collection, Sequence
from dataclasses import replace
from functools import partial
from itertools import product

import symengine
from symengine import I
from symengine.lib.symengine_wrapper import ComplexBase

from detools.calculus.expansion import multiply_out, undo_inverses
from detools.calculus.integration.writing import split_constant
from detools.calculus.parts import arithmetic_parts, factors_of, is_whole_power, map_kernels, map_operands, terms_of
from detools.calculus.rational_forms import factor, normal
from detools.calculus.simplify import simplify
from detools.functions.differentiation import differentiate
from detools.functions.measure import size
from detools.functions.nodes import Expr, is_node, subexpressions
from detools.functions.numeric import complex_value
from detools.functions.powers import power
from detools.functions.substitution import depends_on, substitute
from detools.functions.table import BUILDER as f
from detools.functions.table import head
from detools.functions.variables import free_symbols
from detools.solve.assumptions import Assumptions
from detools.solve.family import Family

Sign = Callable[[Expr], int | None]


def has_imaginary_unit(expr: Expr) -> bool:
    return isinstance(expr, ComplexBase) or any(map(has_imaginary_unit, expr.args))


def real_basis(basis: Sequence[Expr], x: Expr, assumptions: Assumptions) -> tuple[Expr, ...]:
    """Exchange exponentials for waves, or waves for exponentials, where a constant radicand is negative."""

    def sign(radicand: Expr) -> int | None:
        return None if depends_on(radicand, x) else assumptions.likely_sign(radicand)

    members = [turned(member, sign) for member in basis]
    if members == list(basis):
        return tuple(basis)
    members = _as_waves(as_exponentials([split_constant(member, x)[1] for member in members]), x)
    return tuple(basis if any(map(has_imaginary_unit, members)) else members)


def turned(expr: Expr, sign: Sign, kept: Collection[Expr] = ()) -> Expr:
    """Make the arguments of roots and logarithms positive, except for those in `kept`."""

    def visit(part: Expr) -> Expr:
        if not part.args or is_node(part, "RootOf"):
            return part
        part = map_operands(visit, part)
        name, args = head(part) or ("", part.args)
        if isinstance(part, symengine.Pow) and not name and not args[1].is_Integer:
            if args[0] not in kept and args[0].free_symbols and sign(args[0]) == -1:
                return f.exp(I * symengine.pi * args[1]) * power(_opposite(args[0], sign), args[1])
        elif name == "ln" and args[0] not in kept and sign(args[0]) == -1:
            return f.ln(_opposite(args[0], sign))
        elif name == "arctan" and len(args) == 1 and (side := sign(args[0] / I)):
            return I * side * _inverse_tanh(side * args[0] / I, sign)
        elif name == "arctan" and len(args) == 1 and args[0].atoms(symengine.tan):
            return _unwound(part, sign)
        elif name == "arctanh" and sign(1 - args[0] ** 2) == -1:
            return f.arctanh(1 / args[0])
        elif name == "exp" and (inverses := [p for p in factors_of(args[0]) if isinstance(p, symengine.atanh)]):
            (inner,), weight = inverses[0].args, args[0] / inverses[0]
            if weight.is_Rational and (side := sign(inner)):
                return undo_inverses(f.exp(multiply_out(weight * side * _inverse_tanh(side * inner, sign))))
        return part

    return visit(expr)


def _unwound(call: Expr, sign: Sign) -> Expr:
    """Write `arctan(a*tan(u)+b)` without its jumps at the poles of the tangent."""
    (argument,), tangent, slot = call.args, min(call.atoms(symengine.tan), key=str), symengine.Symbol("@tan")
    linear = argument.xreplace({tangent: slot})
    a, b, (angle,) = differentiate(linear, slot), substitute(linear, {slot: 0}), tangent.args
    side = sign(a * (1 + tangent**2)) if not free_symbols(a + b) & {slot} else None
    if not side or (free_symbols(a) | free_symbols(b)) & free_symbols(angle):
        return call
    a, b, cos, sin = side * a, side * b, f.cos(2 * angle), f.sin(2 * angle)
    p, q = simplify((a - 1) / (a + 1)), simplify(b / (a + 1))
    above, below = p * sin + q * (1 + cos), 1 - p * cos + q * sin
    return side * (angle + (f.arctan(above / below) if b == 0 else f.arctan(above, below)))


def _opposite(expr: Expr, sign: Sign) -> Expr:
    """Put the minus sign into a negative sum, if there is one among the factors."""
    for part in sorted(factors_of(expr), key=str):
        if (part.is_Add or (1 / part).is_Add) and sign(part) == -1:
            return expr / part * (multiply_out(-part) if part.is_Add else 1 / multiply_out(-1 / part))
    return -expr


def _inverse_tanh(positive: Expr, sign: Sign) -> Expr:
    """Return arctanh up to a constant, in logarithms of which none vanishes by cancellation."""
    above, below = (part * (sign(part) or 1) for part in normal(positive).as_numer_denom())
    result = f.ln(above + below)
    for part in factors_of(factor(multiply_out(above**2 - below**2))):
        base, exponent = part.args if isinstance(part, symengine.Pow) else (part, 1)
        if not base.is_Number:
            result -= exponent * f.ln(_opposite(base, sign) if sign(base) == -1 else base) / 2
    return result


def as_exponentials(basis: Sequence[Expr]) -> list[Expr]:
    """Replace each pair `g*sinh(u)`, `g*cosh(u)` by `g*exp(u)`, `g*exp(-u)`."""
    members = list(basis)
    for index, member in enumerate(basis):
        for part in factors_of(member):
            if isinstance(part, symengine.sinh) and (twin := member / part * f.cosh(*part.args)) in members:
                for place, side in ((index, 1), (members.index(twin), -1)):
                    exponent = side * part.args[0]
                    exponent = multiply_out(exponent) if exponent.atoms(symengine.log) else exponent
                    members[place] = member / part * map_kernels(undo_inverses, f.exp(exponent))
    return members


def _as_waves(basis: Sequence[Expr], x: Expr) -> list[Expr]:
    """Replace each pair `g*exp(I*u)`, `g*exp(-I*u)` by `g*sin(u)`, `g*cos(u)`."""
    members, phases = list(basis), [_amplitude_and_phase(member) for member in basis]
    for index, (amplitude, phase) in enumerate(phases):
        twin = (amplitude, multiply_out(-phase))
        if phase != 0 and twin in phases[index:]:
            angle = min(simplify(phase), simplify(-phase), key=size)
            members[index], members[phases.index(twin)] = amplitude * f.sin(angle), amplitude * f.cos(angle)
    return members


def _amplitude_and_phase(member: Expr) -> tuple[Expr, Expr]:
    amplitude, phase = symengine.Integer(1), symengine.Integer(0)
    for part in factors_of(member):
        if isinstance(part, symengine.Pow) and has_imaginary_unit(part.args[1]):
            base, exponent = part.args
            imaginary = symengine.Add(*filter(has_imaginary_unit, terms_of(multiply_out(exponent))))
            part = base ** simplify(exponent - imaginary)
            phase += imaginary / I * f.ln(base)
        amplitude *= part
    return amplitude, multiply_out(phase)


def in_real_parts(family: Family, x: Expr) -> Family:
    """Write conjugate `RootOf`s in exponents through `Re` and `Im`, so that the solutions are real."""
    divisors = [p.args[0] for p in arithmetic_parts(*family.entries) if is_whole_power(p) and p.args[1] < 0]
    for root, conjugate in () if _conjugate_roots(divisors) else _conjugate_roots(family.entries):
        swap = {root: conjugate, conjugate: root}
        twins = {vector: tuple(entry.xreplace(swap) for entry in vector) for vector in family.basis}
        basis = list(family.basis)
        for index, (vector, twin) in enumerate(twins.items()):
            if twin in family.basis[index + 1 :]:
                pairs = list(zip(vector, twin, strict=True))
                basis[index] = tuple((a - b) / (2 * I) for a, b in pairs)
                basis[family.basis.index(twin)] = tuple((a + b) / 2 for a, b in pairs)
        parts = {root: f.Re(root) + I * f.Im(root), conjugate: f.Re(root) - I * f.Im(root)}
        real = replace(family, basis=tuple(basis)).map(partial(_by_euler, parts=parts, x=x))
        if not any(map(has_imaginary_unit, real.entries)):
            family = real
    return family


def _conjugate_roots(exprs: Sequence[Expr]) -> list[tuple[Expr, Expr]]:
    calls = {call for expr in exprs for call in subexpressions(expr) if is_node(call, "RootOf")}
    values = {call: complex_value(call, {}) for call in sorted(calls, key=str) if not free_symbols(call)}
    return [
        (upper, lower)
        for upper, lower in product(values, repeat=2)
        if upper.args[0] == lower.args[0]
        and values[upper].imag > 0
        and isclose(values[upper].conjugate(), values[lower])
    ]


def _by_euler(expr: Expr, parts: dict[Expr, Expr], x: Expr) -> Expr:
    def rewritten(kernel: Expr) -> Expr:
        amplitude, phase = _amplitude_and_phase(kernel.xreplace(parts))
        return amplitude * (f.cos(simplify(phase)) + I * f.sin(simplify(phase)))

    groups = defaultdict(list)
    for term in terms_of(multiply_out(map_kernels(rewritten, expr))):
        constant, moving = split_constant(term, x)
        groups[moving].append(constant)
    return symengine.Add(*(min(c := symengine.Add(*terms), factor(c), key=size) * m for m, terms in groups.items()))
