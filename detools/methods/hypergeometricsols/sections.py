"""The gauge transforms of an equation that have the fewest apparent singular points.

Let the exponent differences be reduced into [0, 1). The *area* of an equation is the sum of `1 - difference` over all
its singular points, less 2; an apparent one counts negatively. A pullback of degree d of a hyperbolic 2F1 equation has
d times that equation's area, which is positive, whereas all other gauge transforms `w = a*u + h*u'` have negative area.

Lower bounds on the exponents of w are linear conditions on a and h, so the transforms of positive area are found by
linear algebra: they are the short vectors of an integral basis that is normalised at infinity.
"""

from collections.abc import Iterator
from dataclasses import dataclass
from functools import cached_property
from itertools import islice, product

from flint import fmpq

from detools.algebra import matrices, polynomials
from detools.algebra.element import ZERO, Element, total
from detools.algebra.element import product as multiplied
from detools.algebra.matrices import Vector
from detools.algebra.series import laurent
from detools.methods.local import LocalData, singular_points, true_singular_points
from detools.methods.standard.frame import Frame
from detools.operators.arithmetic import gauge_transform
from detools.operators.formal import formal_solutions
from detools.operators.operator import Operator
from detools.operators.transformations import invariant

_MOST_CHOICES = 32


@dataclass(frozen=True)
class _Bound:
    """At one point, the solutions u of lower and higher exponent give w whose exponents are higher by these shifts."""

    point: LocalData
    difference: fmpq
    shifts: tuple[int, int]
    is_true: bool

    @cached_property
    def exponents(self) -> tuple[fmpq, fmpq]:
        middle = fmpq(-1 if self.point.place.prime is None else 1, 2)
        return middle - self.difference / 2, middle + self.difference / 2

    @property
    def reduced_difference(self) -> fmpq:
        return abs(self.difference + self.shifts[1] - self.shifts[0])

    @property
    def wronskian_valuation(self) -> int:
        return sum(self.shifts) + (not self.is_true)

    @property
    def valuations(self) -> tuple[int, int]:
        """Those that a and h can have."""
        at_infinity = self.point.place.prime is None
        return min(self.shifts), min(self.shifts) + (-1 if at_infinity else 1)

    def lowered(self, steps: int) -> "_Bound":
        return _Bound(self.point, self.difference, (self.shifts[0] - steps, self.shifts[1] - steps), self.is_true)


def reduced_invariants(frame: Frame) -> Iterator[Element]:
    """Yield the equation's own invariant, and then those of its other gauge transforms of positive area.

    With parameters there are no others, since `quotient` could not use them.
    """
    yield frame.invariant
    if frame.invariant.generators() != (frame.t,):
        return
    true_points, options = true_singular_points(frame), []
    for point in singular_points(frame):
        difference = None if point.rational_difference is None else point.rational_difference.as_rational()
        if difference is None:
            return
        whole = int(difference.floor())
        shifts = [(0, -whole), (0, -whole - 1)][: 1 if difference.q == 1 else 2]
        options.append([_Bound(point, difference, pair, point in true_points) for pair in shifts])
    seen = {frame.invariant}
    for *finite, at_infinity in islice(sorted(product(*options), key=_area, reverse=True), _MOST_CHOICES):
        apparent = -sum(bound.wronskian_valuation * bound.point.place.degree for bound in (*finite, at_infinity))
        # Each step down at infinity brings two more apparent points.
        for steps in range(-(apparent // 2), int(((_area((*finite, at_infinity)) - apparent) / 2).ceil())):
            gauge = _section(frame, finite, at_infinity.lowered(steps))
            if gauge is not None:
                found = invariant(gauge_transform(frame.normal_form, gauge))
                if found not in seen:
                    seen.add(found)
                    yield found
                break


def _area(bounds: tuple[_Bound, ...]) -> fmpq:
    """Return the area without the apparent points."""
    return sum(((1 - b.reduced_difference) * b.point.place.degree for b in bounds if b.is_true), fmpq(-2))


def _section(frame: Frame, finite: list[_Bound], at_infinity: _Bound) -> Operator | None:
    t, variable = frame.t, Element.of(frame.t)
    terms: list[list[Element]] = []
    for kind in (0, 1):
        factor = multiplied(
            b.point.place.prime ** b.valuations[kind] for b in finite if b.point.place.prime is not None
        )
        size = -at_infinity.valuations[kind] - polynomials.growth(factor, t) + 1
        terms.append([factor * variable**k for k in range(size)])
    rows = [row for bound in (*finite, at_infinity) for row in _conditions(frame, bound, terms)]
    for weights in matrices.nullspace(rows, len(terms[0]) + len(terms[1])):
        value, slope = weights[: len(terms[0])], weights[len(terms[0]) :]
        if any(slope):
            return Operator([matrices.combination(value, terms[0]), matrices.combination(slope, terms[1])], t)
    return None


def _conditions(frame: Frame, bound: _Bound, terms: list[list[Element]]) -> list[Vector]:
    """Return the equations that say that `a*u + h*u'` has no term below the bound, for both local solutions u."""
    place, lowest = bound.point.place, min(bound.shifts)
    count = max(bound.shifts) - lowest
    if not count or not (terms[0] or terms[1]):
        return []
    expansions = [
        [_from(laurent(term, frame.t, place.root, count), valuation, count) for term in group]
        for group, valuation in zip(terms, bound.valuations, strict=True)
    ]
    solutions = [solution for family in formal_solutions(frame.normal_form, place, count) for solution in family]
    lower = next(solution for solution in solutions if solution.exponent.constant == bound.exponents[0])
    other = next(solution for solution in solutions if solution is not lower)
    sign, columns = -1 if place.prime is None else 1, []
    solution, exponent = (lower, bound.exponents[0]) if bound.shifts[0] > lowest else (other, bound.exponents[1])
    # A logarithm's own coefficient is the other solution, which meets its bound already.
    plain, logarithmic = ([[*term, ZERO, ZERO][k] for term in solution.terms] for k in (0, 1))
    derived = [(c * (exponent + n) + logarithmic[n]) * sign for n, c in enumerate(plain)]
    for group, series in zip(expansions, (plain, derived), strict=True):
        columns += [[total(e[i] * series[n - i] for i in range(n + 1)) for n in range(count)] for e in group]
    return place.rows_over_constants(matrices.transposed(columns))


def _from(expansion: tuple[int, list[Element]], valuation: int, count: int) -> list[Element]:
    return [*[ZERO] * (expansion[0] - valuation), *expansion[1]][:count]
