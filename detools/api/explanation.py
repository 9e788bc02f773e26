"""Explaining an equation and its answer from Python."""

from typing import NamedTuple

from detools.api.conversion import Converter
from detools.api.expression import Expression
from detools.api.odes import python_problem
from detools.api.solution import Solution
from detools.bounds import room
from detools.maple.printers.prose import as_markdown, as_text, phrase_text
from detools.solve.answer import Answer
from detools.solve.explanation import account, report
from detools.solve.explanation.findings import Findings, findings


class SingularPoint(NamedTuple):
    location: Expression
    #: `regular`, `apparent`, `logarithmic` or `irregular`.
    kind: str
    exponents: tuple[Expression, ...]


class Explanation:
    """What `explain` returns. Print it, or show it in a notebook; its wording may change, unlike its attributes."""

    @room()
    def __init__(self, facts: account.Account, converter: Converter) -> None:
        self._facts, self._converter = facts, converter
        self._sections = report.sections(facts)
        is_solved = facts.solution.remainder is None
        self._findings = Findings((), ()) if is_solved else findings(facts.route.attempts)

    @room()
    def __str__(self) -> str:
        return as_text(self._sections)

    def __repr__(self) -> str:
        return str(self)

    def _repr_markdown_(self) -> str:
        return as_markdown(self._sections)

    @property
    @room()
    def solution(self) -> Solution:
        """The general solution that is explained."""
        return Solution([Answer.of(self._facts.solution)], self._converter)

    @property
    @room()
    def singular_points(self) -> tuple[SingularPoint, ...] | None:
        """The points with their generalized exponents, or None unless the coefficients are rational."""
        found = self._facts.singularities
        if found is None or found.substitution is not None or found.is_normalised:
            return None
        return tuple(
            SingularPoint(
                Expression(point.location, self._converter),
                point.kind,
                tuple(Expression(exponent, self._converter) for exponent in point.exponents),
            )
            for point in found.points
        )

    @property
    @room()
    def exceptional_values(self) -> tuple[str, ...] | None:
        """The conditions on the parameters under which the solution breaks down, or None if they are not known."""
        found = self._facts.breakdowns
        return None if found is None else tuple(phrase_text(breakdown.condition.phrase()) for breakdown in found)

    @property
    @room()
    def proved(self) -> tuple[str, ...]:
        """For an unsolved equation, what is proved for generic parameters."""
        variables = " or ".join(phrase_text((variable,)) for variable in self._findings.variables)
        return tuple(claim + (variables and f" in the variable {variables}") for claim in self._findings.proved)

    @property
    @room()
    def not_found(self) -> tuple[str, ...]:
        """For an unsolved equation, what was looked for in vain but may exist."""
        return self._findings.not_found

    @property
    @room()
    def galois_group(self) -> str | None:
        """The type of the group of the normal form, or None unless that is of order 2 and rational."""
        return None if self._facts.group is None else report.group_name(self._facts.group)


@room()
def explain(ode: object, unknown: object = None) -> Explanation:
    """Solve one linear equation, and say how: its singular points, the standard equation behind the answer, the values
    of the parameters at which that breaks down, what is proved if it is unsolved, and its differential Galois group.

    The arguments are those of `dsolve`. Raises `UnsupportedError` for a system or a nonlinear equation.
    """
    converter = Converter()
    return Explanation(account.explain(python_problem(converter, ode, unknown, None)), converter)
