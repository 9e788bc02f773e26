"""The general solution of one linear equation with steps.

A step or an impulse in the forcing adds `Heaviside(x-a)*u`, where u solves the equation with the jump as its forcing,
and starts at a from the values that the impulse gives it. Where the coefficients jump too, each solution is continued
from one interval to the next.
"""

from collections.abc import Sequence
from math import factorial

import symengine

from detools.calculus.expansion import multiply_out
from detools.errors import UnsupportedError
from detools.functions.differentiation import differentiate
from detools.functions.nodes import Expr
from detools.functions.substitution import depends_on, substitute
from detools.functions.table import BUILDER as f
from detools.functions.table import function_names
from detools.solve.conditions import fit
from detools.solve.equation import linear_equation
from detools.solve.family import Family
from detools.solve.problem import OdeProblem, PointValue
from detools.solve.scalar import Settings, smooth_family
from detools.solve.steps.pieces import Break, Pieces, cut, has_steps
from detools.solve.tidying import tidy
from detools.solve.zeros import vanishes

_ZERO = symengine.Integer(0)


def scalar_family(ode: Expr, unknown: Expr, settings: Settings) -> Family | None:
    """Solve one linear equation, with or without steps."""
    if not has_steps(ode):
        return smooth_family(ode, unknown, settings)
    pieces = cut(ode, unknown.args[0], settings.assumptions)
    family = smooth_family(pieces.first, unknown, settings)
    if family is None:
        return None
    changes = (part for item in pieces.breaks for part in (item.jump, *item.impulses.values()))
    if any(unknown.get_name() in function_names(part) for part in changes):
        return _continued(family, pieces, unknown, settings)
    homogeneous = _homogeneous(pieces.first, unknown)
    (particular,) = family.particular
    for item in pieces.breaks:
        singular, start = _kick(homogeneous, unknown, item, settings)
        response = _from_values(homogeneous + item.jump, unknown, item.point, start, settings)
        if response is None:
            return None
        particular += singular + f.Heaviside(pieces.x - item.point) * response
    return Family(family.basis, (particular,), family.method)


def _homogeneous(ode: Expr, unknown: Expr) -> Expr:
    coefficients = linear_equation(ode, unknown).written
    return symengine.Add(*(c * differentiate(unknown, unknown.args[0], k) for k, c in enumerate(coefficients)))


def _kick(homogeneous: Expr, unknown: Expr, item: Break, settings: Settings) -> tuple[Expr, list[Expr]]:
    """Return the impulses in the solution, and the jumps of its derivatives, which cancel the given impulses."""
    x, coefficients = unknown.args[0], linear_equation(homogeneous, unknown).written
    order, distance = len(coefficients) - 1, x - item.point
    singular, jumps, left = _ZERO, [_ZERO] * order, dict(item.impulses)
    for k in reversed(range(max(left, default=-1) + 1)):
        leading = substitute(coefficients[-1], {x: item.point})
        if vanishes(leading, settings.assumptions):
            raise UnsupportedError("an impulse at a singular point of the equation is not supported")
        weight = -left.get(k, _ZERO) / leading
        if k >= order:
            term = weight * f.Dirac(k - order, distance)
            singular += term
        else:
            jumps[order - 1 - k] = weight
            term = weight * f.Heaviside(distance) * distance ** (order - 1 - k) / factorial(order - 1 - k)
        for image in cut(substitute(homogeneous, {unknown: term}), x, settings.assumptions).breaks:
            for j, value in image.impulses.items():
                left[j] = left.get(j, _ZERO) + value
    return singular, jumps


def _from_values(ode: Expr, unknown: Expr, point: Expr, values: Sequence[Expr], settings: Settings) -> Expr | None:
    """Solve an initial value problem; with constant coefficients, in terms of the distance from the point."""
    x, equation = unknown.args[0], linear_equation(ode, unknown)
    if equation.operator.order != len(values):
        raise UnsupportedError("the order of the equation must be the same on all intervals")
    if not equation.is_forced and all(value == 0 for value in values):
        return _ZERO
    shift = _ZERO if any(depends_on(c, x) for c in equation.written) else point
    if shift != 0:
        ode = _homogeneous(ode, unknown) - multiply_out(substitute(equation.forcing, {x: x + shift}))
    conditions = tuple(PointValue(unknown, k, point - shift).call - value for k, value in enumerate(values))
    family = smooth_family(ode, unknown, settings)
    fitted = family and fit(OdeProblem((ode,), (unknown,), x, conditions), family, settings.assumptions)
    return None if not fitted or fitted.basis else tidy(substitute(fitted.particular[0], {x: x - shift}), x)


def _continued(family: Family, pieces: Pieces, unknown: Expr, settings: Settings) -> Family | None:
    if not pieces.is_ordered:
        raise UnsupportedError("the order of the steps is not known: give it with `assuming`")
    x, members = pieces.x, []
    problem = OdeProblem((pieces.first,), (unknown,), x)
    for number, (current,) in enumerate(family.vectors):
        is_forced, total = number == len(family.basis), current
        for item, ode in zip(pieces.breaks, pieces.values()[1:], strict=True):
            highest = max((value.order for value in problem.values_in(*item.impulses.values())), default=-1)
            if highest + max(item.impulses, default=0) + 1 >= problem.order(unknown):
                raise UnsupportedError("a Dirac impulse multiplies a derivative of the unknown that jumps")
            impulses = {
                k: substitute(weight, {unknown: current}) - (0 if is_forced else substitute(weight, {unknown: 0}))
                for k, weight in item.impulses.items()
            }
            homogeneous = _homogeneous(ode, unknown)
            _, jumps = _kick(homogeneous, unknown, Break(item.point, _ZERO, impulses), settings)
            start = [substitute(differentiate(current, x, k), {x: item.point}) + jump for k, jump in enumerate(jumps)]
            following = _from_values(ode if is_forced else homogeneous, unknown, item.point, start, settings)
            if following is None:
                return None
            total += f.Heaviside(x - item.point) * tidy(following - current, x)
            current = following
        members.append(total)
    return Family.scalar(members[:-1], members[-1], family.method)
