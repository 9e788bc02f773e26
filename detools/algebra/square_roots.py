"""Square roots: found in a field where it has them, and adjoined otherwise.

The root that comes back is one of the two, with no promise which: `(a-b)^2` gives `a-b`. That suits the roots of an
indicial equation. A radical that the user wrote has a definite branch, and never comes through here.
"""

from collections.abc import Sequence
from math import isqrt

import symengine
from flint import fmpq, fmpz

from detools.algebra.element import ONE, ZERO, Element
from detools.algebra.expression import radicand_expr
from detools.algebra.field import RATIONALS, Field, Generator
from detools.algebra.polynomials import content

_TRIAL_DIVISION_BITS = 20
IMAGINARY_UNIT = Generator.algebraic(symengine.I, [ONE, ZERO])


def square_root(radicand: Element, over: Field = RATIONALS) -> Element:
    """Return a square root, in a field that extends `over`. Pass its field on to roots that are to mix with it."""
    if not radicand:
        return radicand
    field = over.join(radicand.trimmed().field)
    root = existing_square_root(radicand, field.algebraic)
    if root is None:
        outside, number, inside = split_square(radicand)
        root = outside
        for part in [*map(Element.of, integer_parts(number)), *([] if inside == 1 else [inside])]:
            part_root = _prime_root(part, field)
            field, root = field.join(part_root.field), root * part_root
    return root.lifted(field.join(root.field))


def square_roots(radicands: Sequence[Element], over: Field = RATIONALS) -> list[Element]:
    """Return a square root of each, all in one field."""
    roots = []
    for radicand in radicands:
        roots.append(square_root(radicand, over))
        over = over.join(roots[-1].field)
    return roots


def split_square(radicand: Element) -> tuple[Element, int, Element]:
    """Write a nonzero element as `outside^2 * number * inside`, with a square-free positive integer and polynomial."""
    field = radicand.field
    outside, inside, scale = (Element(field, field.one), field.one, radicand.num.leading_coefficient())
    for polynomial, sign in ((radicand.num, 1), (radicand.den, -1)):
        if polynomial.is_constant():
            continue
        parts = [(polynomial, 1)] if polynomial.total_degree() == 1 else polynomial.factor_squarefree()[1]
        for part, multiplicity in parts:
            base = part / (content(part) if part.leading_coefficient() > 0 else -content(part))
            scale /= base.leading_coefficient() ** (sign * multiplicity)
            outside *= Element(field, base) ** (sign * multiplicity // 2)
            if multiplicity % 2:
                inside *= base
    square, number = _split_integer(abs(int(scale.p * scale.q)))
    return (outside * fmpq(square, scale.q), number, Element(field, field.reduced(inside if scale > 0 else -inside)))


def _split_integer(number: int) -> tuple[int, int]:
    square, rest = 1, 1
    for prime, multiplicity in integer_factors(number):
        square *= prime ** (multiplicity // 2)
        rest *= prime ** (multiplicity % 2)
    return square, rest


def integer_factors(number: int) -> list[tuple[int, int]]:
    """Factor a positive integer as far as is cheap. A large cofactor is treated as a prime."""
    factors = []
    for base, multiplicity in fmpz(number).factor_smooth(_TRIAL_DIVISION_BITS):
        root = isqrt(int(base))
        factors.append((root, 2 * multiplicity) if root * root == base else (int(base), multiplicity))
    return factors


def integer_parts(number: int) -> list[int]:
    return [prime for prime, _ in integer_factors(number)]


def _prime_root(radicand: Element, field: Field) -> Element:
    """Return the root of a prime, or of a square-free polynomial."""
    root = existing_square_root(radicand, field.algebraic)
    if root is not None:
        return root
    opposite = existing_square_root(-radicand, field.algebraic)
    if opposite is not None:
        return opposite * Element.of(IMAGINARY_UNIT)
    return Element.of(Generator.algebraic(symengine.sqrt(radicand_expr(radicand)), [-radicand, ZERO]))


def existing_square_root(radicand: Element, roots: Sequence[Generator]) -> Element | None:
    """Return a square root that lies in the field of the algebraic generators `roots`, highest first, or None."""
    if not radicand:
        return radicand
    if not roots:
        return _rational_square_root(radicand)
    top, lower = roots[0], roots[1:]
    if top.degree != 2:
        return _root_by_factoring(radicand, roots)
    # Complete the square, so that the generator is the square root of `square`.
    half = top.relation[1] / 2
    radical, square = Element.of(top) + half, half * half - top.relation[0]
    constant, *rest = radicand.coefficients(top)
    if not rest:
        root = existing_square_root(constant, lower)
        if root is not None:
            return root
        root = existing_square_root(constant * square, lower)
        return None if root is None else root * radical / square
    linear = rest[0]
    constant -= linear * half
    norm_root = existing_square_root(constant * constant - linear * linear * square, lower)
    if norm_root is not None:
        for signed in (norm_root, -norm_root):
            part = existing_square_root((constant + signed) / 2, lower)
            if part:
                return part + linear * radical / (part * 2)
    return None


def _rational_square_root(radicand: Element) -> Element | None:
    lead = radicand.num.leading_coefficient()
    if lead < 0 or not fmpz(lead.p * lead.q).is_square():
        return None
    if radicand.as_rational() is not None:
        return Element(radicand.field, radicand.field.ring.constant(fmpq(lead.p.isqrt(), lead.q.isqrt())))
    if any(d % 2 for d in (*radicand.num.degrees(), *radicand.den.degrees())):
        return None
    outside, number, inside = split_square(radicand)
    return outside if number == 1 and inside == 1 else None


def _root_by_factoring(radicand: Element, roots: Sequence[Generator]) -> Element | None:
    from detools.algebra.factoring import factor  # which splits quadratics with this module

    if roots[0].degree % 2 and roots[0] not in radicand.generators():
        return existing_square_root(radicand, roots[1:])
    unknown = Generator.symbol("@root")
    factors = factor(Element.of(unknown) ** 2 - radicand, unknown, Field.containing(roots))
    return factors[0][0].coefficients(unknown)[0].trimmed() if len(factors) == 2 else None
