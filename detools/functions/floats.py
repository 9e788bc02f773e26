"""Maple's decimal floats, held as SymEngine's binary ones.

The binary precision records how a float prints: four bits per digit, guard bits, and its style in the remainder.
SymEngine's arithmetic keeps the larger precision, and so this record too.
"""

from collections.abc import Callable
from decimal import MAX_EMAX, MIN_EMIN, ROUND_HALF_UP, Context, Decimal, InvalidOperation
from math import log2

import symengine
from flint import acb, arb, ctx
from symengine.lib.symengine_wrapper import ComplexBase

from detools.bounds import check_bits
from detools.errors import InputError
from detools.functions.balls import POLE_BITS, UNDEFINED
from detools.functions.nodes import Expr

FLOAT_TYPES = (symengine.RealMPFR, symengine.RealDouble, symengine.ComplexMPC, symengine.ComplexDouble)
DOUBLE_DIGITS = 15
_GUARD_BITS = 24
# The styles 2., 2.0 and 2.000000000.
_BARE_POINT, _TYPED, _PADDED = range(3)
_LARGEST_EXPONENT = 10**8


def float_number(text: str, digits: int = 10) -> Expr:
    """Return the float that a literal spells. It keeps all its own digits, and computes with at least `digits`."""
    try:
        number = Decimal(text)
    except InvalidOperation as error:
        raise InputError(f"{text} is not a number") from error
    if not number.is_finite() or abs(number.adjusted()) > _LARGEST_EXPONENT:
        raise InputError(f"the number {text} is out of range")
    style = _BARE_POINT if number.as_tuple().exponent == 0 else _TYPED
    return symengine.RealMPFR(str(number), 4 * max(digits, len(number.as_tuple().digits)) + _GUARD_BITS + style)


def has_bare_point(number: Expr) -> bool:
    return isinstance(number, symengine.RealMPFR) and int(number.get_prec()) % 4 == _BARE_POINT


def digits_of(number: Expr) -> int:
    real = number.real_part() if isinstance(number, ComplexBase) else number
    return max(1, (int(real.get_prec()) - _GUARD_BITS) // 4) if isinstance(real, symengine.RealMPFR) else DOUBLE_DIGITS


def to_decimal(number: Expr) -> Decimal:
    """Return the digits of a real float, with trailing zeros if it shows them."""
    if isinstance(number, symengine.RealDouble):
        return Decimal(repr(float(number)))
    digits = digits_of(number)
    context = _context(digits)
    text = str(number)
    if "@" in text:  # MPFR's way to write an infinity or a NaN
        return Decimal(float(number))
    rounded = context.normalize(Decimal(text))
    if int(number.get_prec()) % 4 != _PADDED or not rounded:
        return rounded
    return context.quantize(rounded, Decimal((0, (1,), rounded.adjusted() - digits + 1)))


def to_rational(number: Expr) -> Expr:
    """Return the exact number that the digits of a real or complex float spell."""
    if isinstance(number, ComplexBase):
        return to_rational(number.real_part()) + symengine.I * to_rational(number.imaginary_part())
    decimal = to_decimal(number)
    if not decimal.is_finite():
        return symengine.nan if decimal.is_nan() else symengine.oo * (1 if decimal > 0 else -1)
    check_bits(abs(decimal.adjusted()) * log2(10))
    return symengine.Rational(*decimal.as_integer_ratio())


def number_ball(number: Expr) -> acb:
    """Return the ball of a SymEngine number; that of an infinity is not finite."""
    if isinstance(number, symengine.Integer):
        return acb(int(number))
    if isinstance(number, symengine.Rational):
        return acb(int(number.p)) / int(number.q)
    if isinstance(number, ComplexBase):
        return acb(number_ball(number.real_part()).real, number_ball(number.imaginary_part()).real)
    if isinstance(number, FLOAT_TYPES) and (decimal := to_decimal(number)).is_finite():
        return acb(arb(str(decimal)))
    return UNDEFINED


def accurate_ball(compute: Callable[[], acb], digits: int, attempts: int = 7) -> acb | None:
    """Run `compute` at doubling precision until each part of its result has `digits` digits or is negligible.

    The negligible parts are then exactly zero. None means that the value is undefined or out of reach.
    """
    bits = 10 * digits // 3 + 12
    for attempt in range(attempts):
        with ctx.workprec((bits + 24) << attempt):
            ball = compute()
        if not ball.is_finite():
            if attempt and (bits + 24) << attempt >= POLE_BITS:
                return None
            continue
        parts = (ball.real, ball.imag)
        if all(part.rel_accuracy_bits() >= bits for part in parts):
            return ball
        if attempt and ball.rel_accuracy_bits() >= 2 * bits:
            kept = [arb(0) if part.contains(0) else part for part in parts]
            if all(part.rel_accuracy_bits() >= bits for part in kept):
                return acb(*kept)
    vanishes = ball.contains(0) and ball.rel_one_accuracy_bits() >= bits << (attempts - 2)
    return acb(0) if vanishes else None


def accurate_float(compute: Callable[[], acb], digits: int, attempts: int = 7) -> Expr | None:
    """Like `accurate_ball`, but return a float of `digits` digits."""
    ball = accurate_ball(compute, digits, attempts)
    if ball is None:
        return None
    precision = 4 * digits + _GUARD_BITS + _PADDED
    real, imaginary = (_decimal_text(part, digits) for part in (ball.real, ball.imag))
    return (
        symengine.RealMPFR(real, precision) if ball.imag.is_zero() else symengine.ComplexMPC(real, imaginary, precision)
    )


def _decimal_text(part: arb, digits: int) -> str:
    mantissa, _, exponent = part.mid().mid_rad_10exp(digits + 2)
    if abs(exponent) > _LARGEST_EXPONENT:
        raise InputError("the value is out of the range of floats")
    return str(_context(digits).create_decimal(f"{mantissa}e{exponent}"))


def _context(digits: int) -> Context:
    return Context(prec=digits, rounding=ROUND_HALF_UP, Emin=MIN_EMIN, Emax=MAX_EMAX)
