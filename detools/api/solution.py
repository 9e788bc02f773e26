"""The result of `dsolve`."""

from collections.abc import Mapping, Sequence
from typing import Any

from detools.api.conversion import Converter
from detools.api.expression import Expression, Result
from detools.bounds import room
from detools.errors import InputError
from detools.maple.problems import answer_value, is_unknown
from detools.maple.values import Relation, is_name, make_sequence
from detools.solve.answer import Answer
from detools.solve.linear import GeneralSolution


class Solution(Result):
    """What `dsolve` found: an equation `y(x) = ...`, one for each unknown of a system, or several `branches`.

    Its `str` is Maple text, and `solution["y"]` is the expression for one unknown.
    """

    __iter__ = None

    def __init__(self, answers: Sequence[Answer], converter: Converter) -> None:
        super().__init__(make_sequence(map(answer_value, answers)), converter)
        self._answers = tuple(answers)

    @property
    def branches(self) -> tuple["Solution", ...]:
        """The separate solutions. Only a nonlinear problem can have more than one."""
        return tuple(Solution([answer], self._converter) for answer in self._answers)

    def __getitem__(self, unknown: object) -> Expression:
        key = Converter().read(unknown)
        for left, right in self._explicit().items():
            if key == left or (is_name(key) and key.name == left.get_name()):
                return Expression(right, self._converter)
        raise KeyError(unknown)

    @room()
    def to_sympy(self) -> Any:
        """Return an `Eq`; for a system a list of them, and for several branches a list of those results."""
        if len(self._answers) > 1:
            return [branch.to_sympy() for branch in self.branches]
        equations = [self._converter.to_sympy(Relation(*sides)) for sides in self._answers[0].equations]
        return equations[0] if len(equations) == 1 else equations

    def evaluate(self, values: Mapping[Any, object] | None = None, /, **named: object) -> complex:
        """Return the value of the right side, which is NaN where there is none. Every name needs a value."""
        if len(self._explicit()) > 1:
            raise InputError('choose one unknown of the system first, as in solution["y"]')
        return super().evaluate(values, **named)

    @property
    def basis(self) -> tuple[Expression, ...]:
        """The independent solutions that the arbitrary constants multiply."""
        return tuple(Expression(item, self._converter) for item in self._linear().basis)

    @property
    def particular(self) -> Expression:
        """What is left when the arbitrary constants are 0."""
        return Expression(self._linear().particular, self._converter)

    @property
    def remainder(self) -> Expression | None:
        """The term with `DESol` for what no method solved, or None if the solution is complete."""
        linear = self._answers[0].linear
        return None if linear is None or linear.remainder is None else Expression(linear.remainder, self._converter)

    @property
    def method(self) -> str:
        """The name of the method that found the solution."""
        return self._answers[0].method

    def _linear(self) -> GeneralSolution:
        if self._answers[0].linear is None:
            raise AttributeError("only the exact solution of one linear equation has a basis and a particular part")
        return self._answers[0].linear

    def _explicit(self) -> dict[Any, Any]:
        if len(self._answers) > 1:
            raise InputError(f"there are {len(self._answers)} solutions; choose one of the `branches` first")
        equations = dict(self._answers[0].equations)
        if not all(is_unknown(left) and left not in right.atoms(type(left)) for left, right in equations.items()):
            raise InputError("the solution is implicit")
        return equations

    def __eq__(self, other: object) -> bool:
        return bool(self._value == other._value) if isinstance(other, Solution) else NotImplemented

    def __hash__(self) -> int:
        return hash(self._value)
