"""Helpers for FLINT's complex balls."""

from collections.abc import Callable, Sequence
from math import comb, pi
from typing import Any

from flint import acb, acb_poly, arb, ctx

UNDEFINED = acb(arb.nan(), arb.nan())
IMAGINARY_UNIT = acb(0, 1)
_PRECISION_FACTORS = (3, 8, 24)
# A value that is not finite at this precision is taken for a pole, where more would only cost time.
POLE_BITS = 1100
_MOST_BITS = 8192
_LARGEST_INTEGER = arb(2) ** 2**16
_LARGEST_PARAMETER = arb(10**6)


def is_narrow(ball: acb) -> bool:
    return ball.rel_one_accuracy_bits() > ctx.prec // 2


def is_integer(ball: acb) -> bool:
    """Tell whether the ball is an integer, as far as the precision can show."""
    return ball.contains_integer() and is_narrow(ball)


def as_integer(ball: acb) -> int | None:
    integer = ball.unique_fmpz() if ball.abs_upper() < _LARGEST_INTEGER else None
    return int(integer) if integer is not None and is_narrow(ball) else None


def snapped(parameter: acb) -> acb:
    """Make a parameter exact if it is an integer or half of one, since FLINT takes limits only at exact ones."""
    if parameter.is_exact():
        return parameter
    doubled = as_integer(2 * parameter)
    return parameter if doubled is None else acb(doubled) / 2


def widened(ball: acb, error: arb) -> acb:
    radius = arb(0, error.abs_upper())
    return ball + acb(radius, 0 if ball.imag.is_zero() else radius)


def careful_value(function: Callable[..., acb], args: Sequence[Any]) -> acb:
    """Return `function(*args)`, recovering the digits that cancellation inside the function loses.

    More precision does not help while the arguments are inexact. So the retry takes exact points on either side
    of them, and the spread of the two results stands for the error that the arguments carry.
    """
    balls = _flattened(args)
    # Some of FLINT's functions abort the process on an argument that is not finite.
    if not all(ball.is_finite() for ball in balls):
        return UNDEFINED
    value = function(*args)
    wanted = ctx.prec - ctx.prec // 4
    if value.rel_accuracy_bits() >= wanted or not all(map(is_narrow, balls)):
        return value
    # Unequal distances, so that the two sides of a double pole differ.
    sides = [[_displaced(arg, radii) for arg in args] for radii in (2, -1)]
    first = value
    for factor in _PRECISION_FACTORS:
        if ctx.prec * factor > (_MOST_BITS if first.is_finite() else POLE_BITS):
            break
        with ctx.workprec(ctx.prec * factor):
            first, second = (function(*side) for side in sides)
        if min(first.rel_accuracy_bits(), second.rel_accuracy_bits()) >= wanted:
            return widened(first.union(second), abs(first - second))
    return value


def for_moderate_parameters(function: Callable[..., acb]) -> Callable[..., acb]:
    """Give no value where an argument before the last is so large that the series would not end in time."""

    def value(*args: Any) -> acb:
        return UNDEFINED if any(map(is_huge, _flattened(args[:-1]))) else function(*args)

    return value


def is_huge(ball: acb) -> bool:
    return bool(ball.abs_lower() > _LARGEST_PARAMETER)


def _flattened(args: Sequence[Any]) -> list[acb]:
    if list not in map(type, args):
        return list(args)
    return [ball for arg in args for ball in (_flattened(arg) if isinstance(arg, list) else [arg])]


def _displaced(arg: Any, radii: int) -> Any:
    if isinstance(arg, list):
        return [_displaced(item, radii) for item in arg]
    with ctx.workprec(2 * ctx.prec):
        return (arg.mid() + radii * arg.complex_rad()).mid()


def partial_derivative(function: Callable[..., acb], positions: Sequence[int], args: Sequence[acb]) -> acb:
    """Differentiate by central differences, at a precision that makes up for their cancellation."""
    bits = ctx.prec
    step = acb(2) ** -(bits // 2 + 8)

    def difference(point: list[acb], pending: list[int]) -> acb:
        if not pending:
            return careful_value(function, point)
        index, order = pending[0] - 1, pending.count(pending[0])
        total = acb(0)
        for k in range(order + 1):
            moved = [*point[:index], point[index] + (order - 2 * k) * step, *point[index + 1 :]]
            total += (-1) ** k * comb(order, k) * difference(moved, pending[order:])
        return total / (2 * step) ** order

    sides = [[_displaced(arg, radii) for arg in args] for radii in (2, -1)]
    with ctx.workprec(bits * (len(positions) + 2)):
        first, second = (difference(side, sorted(positions)) for side in sides)
    return widened(first.union(second), abs(first - second) + abs(first) * arb(2) ** -bits)


def ordered_roots(coefficients: Sequence[acb]) -> list[acb]:
    """Return the roots of a polynomial (constant term first) by argument in [0, 2 Pi), then by modulus.

    Where they cannot be told apart, all are undefined.
    """
    undefined = [UNDEFINED] * (len(coefficients) - 1)
    if coefficients[-1].contains(0) or not all(c.is_finite() for c in coefficients):
        return undefined
    try:
        centres = acb_poly([c.mid() for c in coefficients]).roots(tol=arb(2) ** -ctx.prec, maxprec=8 * ctx.prec)
    except ValueError:  # FLINT's way to report a multiple root
        return undefined
    polynomial = acb_poly(list(coefficients))
    slope = polynomial.derivative()
    is_real = all(c.imag.is_zero() for c in coefficients)
    roots = []
    for centre in centres:
        start = acb(centre.real.mid()) if is_real and centre.imag.contains(0) else centre.mid()
        # A Newton step carries the uncertainty of the coefficients over to the root.
        correction = polynomial(start) / slope(start)
        roots.append(widened(start - correction, abs(correction)))
    return sorted(roots, key=_root_order)


def _root_order(root: acb) -> tuple[float, float]:
    if root.contains(0):
        return 0.0, 0.0
    return round(float(root.mid().arg()), 9) % round(2 * pi, 9), float(abs(root))


def to_mpmath(ball: acb) -> Any:
    """Return the centre as a number of mpmath's, rounded to that library's precision."""
    import mpmath

    if not ball.is_finite():
        return mpmath.nan
    real, imaginary = (mpmath.mpf(tuple(map(int, part.mid().man_exp()))) for part in (ball.real, ball.imag))
    return mpmath.mpc(real, imaginary) if imaginary else real


def from_mpmath(number: Any) -> acb:
    import mpmath

    return acb(mpmath.mpc(number)) if mpmath.isfinite(number) else UNDEFINED
