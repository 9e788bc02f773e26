"""The search through the methods, and what is done with each result: fit, isolate y, absorb the constants, check."""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from itertools import count, product

import symengine

from detools.calculus.parts import is_finite
from detools.errors import UnsupportedError
from detools.functions.differentiation import differentiate
from detools.functions.measure import size
from detools.functions.nodes import Expr
from detools.functions.substitution import substitute
from detools.functions.table import apply
from detools.functions.variables import depends_on
from detools.limits import TimeLimitError, time_limit
from detools.solve.assumptions import Assumptions
from detools.solve.linear import Trace
from detools.solve.nonlinear.check import is_general_solution
from detools.solve.nonlinear.conditions import Conditions, Fitter
from detools.solve.nonlinear.constants import absorbed
from detools.solve.nonlinear.equation import CONSTANT_PREFIX, Curve, Equation, Start
from detools.solve.nonlinear.isolation import isolate
from detools.solve.nonlinear.registry import Method, methods_for
from detools.solve.nonlinear.values import has_integral, has_value, is_defined_at, is_smooth, vanishes
from detools.solve.nonlinear.writing import real_near, tidy, tidy_curve

_SECONDS_PER_METHOD = 10
_GREATEST_DEPTH = 8


class Search:
    def __init__(self, assumptions: Assumptions, trace: Trace) -> None:
        self.assumptions = assumptions
        self._trace = trace
        self._numbers = count(1)
        self._pending: list[Equation] = []
        #: The method that solved the outermost equation. Equilibria and the like need none.
        self.method = "inspection"

    def constant(self) -> Expr:
        # Names of one length, since constants are sorted by them and forms are chosen by length.
        return symengine.Symbol(CONSTANT_PREFIX + chr(0x100 + next(self._numbers)))

    def names(self, count: int) -> tuple[Expr, ...]:
        return tuple(symengine.Symbol("@" + chr(0x100 + next(self._numbers))) for _ in range(count))

    def solve(self, equation: Equation) -> list[Curve]:
        if len(self._pending) > _GREATEST_DEPTH or not depends_on(equation.form, equation.jets[-1]):
            return []
        if equation.order == 0:
            return self._finished([Curve(equation.form, symengine.Integer(0))], equation)
        evident = self._evident(equation)
        if evident and _is_regular_start(equation) and equation.methods is None:
            return evident
        self._pending.append(equation)
        try:
            method, found = self._by_methods(equation)
        finally:
            self._pending.pop()
        if found and not self._pending:
            self.method = method
        if evident and (found or equation.methods is None):
            return _without_repeats(self._fitter(equation).chosen([*evident, *found]), equation)
        return found

    def meet(self, equation: Equation, conditions: Conditions) -> list[Curve]:
        """Solve with conditions of any kind, by way of the general solution."""
        general = replace(equation, start=None)
        fitter = Fitter(general, conditions, self.assumptions)
        families = self.solve(general)
        levels = [Curve(equation.y, value) for place, value in conditions.given().items() if place.order == 0]
        found = [member for family in families for member in self._members(family, general, fitter)]
        return _without_repeats(fitter.chosen([*(levels[:1] if families else ()), *found]), general)

    def on_both_sides(self, curve: Curve, equation: Equation) -> Curve:
        """Where a formula has a branch point at a regular start, solve the mirrored problem for the left side."""
        x, y = equation.x, equation.y
        if equation.start is None or not curve.is_explicit(y) or is_defined_at(curve.right, x, equation.start.point):
            return curve
        if not _is_regular_start(equation) or self._fitter(equation).serves_on_the_left(curve):
            return curve
        point, values = equation.start
        mirror = {x: -x, **{jet: (-1) ** k * jet for k, jet in enumerate(equation.jets)}}
        start = Start(-point, tuple((-1) ** k * value for k, value in enumerate(values)))
        for other in self.solve(replace(equation, form=substitute(equation.form, mirror), start=start)):
            if other.is_explicit(y):
                right = apply("piecewise", apply("@<=", x, point), values[0], curve.right)
                return Curve(y, apply("piecewise", apply("@<", x, point), substitute(other.right, {x: -x}), right))
        return curve

    def _fitter(self, equation: Equation) -> Fitter:
        assert equation.start is not None
        return Fitter(equation, Conditions.of(equation.start), self.assumptions)

    def _evident(self, equation: Equation) -> list[Curve]:
        """Return equilibria, lines and powers through the start. The general solution often lacks them."""
        if equation.start is None:
            return []
        (x0, (y0, *slopes)), x = equation.start, equation.x
        guesses = [y0]
        slope = slopes[0] if slopes else equation.solved and equation.at_start(equation.solved)
        if slope is not None and has_value(slope) and slope != 0:
            guesses += [y0 + slope * (x - x0), *([y0 * (x / x0) ** (x0 * slope / y0)] if x0 * y0 != 0 else [])]
        curves = self._fitter(equation).chosen([Curve(equation.y, guess) for guess in guesses])
        return [Curve(equation.y, tidy(curve.right, x)) for curve in curves[:1]]

    def _by_methods(self, equation: Equation) -> tuple[str, list[Curve]]:
        """Return the first result in the form that was asked for, or else the best of the others, after its method."""
        reserves: list[tuple[str, list[Curve]]] = []
        for method in methods_for(equation, is_original=len(self._pending) == 1):
            if reserves and method.is_last_resort:
                continue
            curves = self._attempt(method, equation)
            is_closed = not any(has_integral(curve.relation) for curve in curves)
            if curves and (is_closed if equation.implicit else all(c.is_explicit(equation.y) for c in curves)):
                return method.name, curves
            reserves += [(method.name, curves)] if curves else []
            if curves and method.is_final:
                break
        return min(reserves, key=lambda reserve: _rank(reserve[1]), default=("", []))

    def _attempt(self, method: Method, equation: Equation) -> list[Curve]:
        depth = len(self._pending) - 1
        indent = "   " * depth
        self._trace(3 + depth, f"{indent}-> Trying {method.name}")
        try:
            with time_limit(_SECONDS_PER_METHOD):
                found = method.solve(equation, self)
                curves = self._finished(found, equation)
        except (TimeLimitError, UnsupportedError) as error:
            self._trace(2 + depth, f"{indent}<- {method.name} gave up: {error}")
            return []
        if equation.start is None and all(len(equation.constants_in(curve)) < equation.order for curve in curves):
            curves = []
        if found:
            outcome = f"{method.name} successful" if curves else f"the answer of {method.name} was rejected"
            self._trace(2 + depth, f"{indent}<- {outcome}")
        return curves

    def _finished(self, curves: Sequence[Curve], equation: Equation) -> list[Curve]:
        curves = [curve for curve in dict.fromkeys(curves) if depends_on(curve.relation, equation.y)]
        if not curves:
            return []
        if equation.start is None:
            return _without_repeats([form for curve in curves for form in self._general(curve, equation)], equation)
        fitter = self._fitter(equation)
        members = [member for curve in curves for member in self._members(curve, equation, fitter)]
        return _without_repeats(fitter.chosen(members) if len(members) > 1 else members, equation)

    def _general(self, curve: Curve, equation: Equation) -> list[Curve]:
        x, y, constants = equation.x, equation.y, equation.constants_in(curve)

        def first_right(*forms: Curve) -> list[Curve]:
            passing = (form for form in dict.fromkeys(forms) if is_general_solution(form, equation, self.assumptions))
            return [form] if (form := next(passing, None)) else []

        explicit = [
            form
            for root in _roots(curve, equation, False)
            for form in first_right(Curve(y, absorbed(root, constants, x)), Curve(y, root))
        ]
        return explicit or ([] if curve.is_explicit(y) else first_right(tidy_curve(curve, x, y, constants), curve))

    def _members(self, family: Curve, equation: Equation, fitter: Fitter) -> list[Curve]:
        x, y, found = equation.x, equation.y, []
        for member in fitter.fitted(family):
            roots = fitter.chosen([Curve(y, root) for root in _roots(member, equation, True)])
            # Where the turn of an angle depends on a name in the conditions, only the relation covers all cases.
            if any(root.right.has(symengine.pi) != roots[0].right.has(symengine.pi) for root in roots):
                roots = []
            tidied = [Curve(y, absorbed(root.right, equation.constants_in(root), x)) for root in roots]
            if is_finite(fitter.point):
                forms = [real_near(curve.right, x, fitter.point, self.assumptions) for curve in tidied]
                tidied += [Curve(y, tidy(form, x)) for form in forms if Curve(y, form) not in tidied]
            if not roots and not member.is_explicit(y):
                tidied = [tidy_curve(member, x, y, equation.constants_in(member))]
            found += fitter.chosen(tidied) or roots
        if found or family.is_explicit(y) or not equation.constants_in(family):
            return found
        # The relation may be singular at the point where its branches are not.
        branches = (Curve(y, absorbed(r, equation.constants_in(family), x)) for r in _roots(family, equation, False))
        return [member for branch in branches for member in self._members(branch, equation, fitter)]


def _roots(curve: Curve, equation: Equation, every_branch: bool) -> list[Expr]:
    if curve.is_explicit(equation.y):
        return [curve.right]
    if equation.implicit:
        return []
    return list(filter(has_value, isolate(curve.relation, equation.y, every_branch=every_branch, cubics=True) or ()))


def _rank(curves: list[Curve]) -> tuple[bool, int]:
    return any(has_integral(curve.relation) for curve in curves), sum(size(curve.relation) for curve in curves)


def _is_regular_start(equation: Equation) -> bool:
    """Whether the initial value problem has just one solution."""
    if equation.solved is None or not is_smooth(equation.form):
        return False
    parts = [equation.solved, *(differentiate(equation.solved, jet) for jet in equation.jets[:-1])]
    return all(has_value(equation.at_start(part)) for part in parts)


def _without_repeats(curves: Sequence[Curve], equation: Equation) -> list[Curve]:
    """Drop each solution that another one gives for other signs or phases of its constants, or for 0."""
    kept: list[Curve] = []
    for curve in sorted(dict.fromkeys(curves), key=lambda curve: -len(equation.constants_in(curve))):
        if not any(vanishes(curve.relation - case) for other in kept for case in _cases(other, curve, equation)):
            kept.append(curve)
    return [curve for curve in dict.fromkeys(curves) if curve in kept]


def _cases(family: Curve, curve: Curve, equation: Equation) -> Iterator[Expr]:
    own, others = equation.constants_in(family), equation.constants_in(curve)
    if len(own) == len(others):
        choices = [(other, -other, other + symengine.pi) for other in others]
    else:
        choices = [(symengine.Integer(0), *others)] * len(own)
    for values in product(*choices) if own and len(own) <= 3 and not has_integral(family.relation) else ():
        if has_value(case := substitute(family.relation, dict(zip(own, values, strict=True)))):
            yield case
