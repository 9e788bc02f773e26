"""Linear differential operators, with coefficients on the left of the powers of D."""

from __future__ import annotations

from collections.abc import Iterable
from functools import cached_property
from itertools import zip_longest

from detools.algebra.element import ONE, ZERO, Element, Operand, total
from detools.algebra.expression import oriented
from detools.algebra.field import Field, Generator
from detools.algebra.polynomials import primitive_parts


class Operator:
    """`coefficients[0] + coefficients[1]*D + ...`, where D is the derivative in x. The product is composition."""

    def __init__(self, coefficients: Iterable[Operand], x: Generator) -> None:
        elements = list(map(Element.of, coefficients))
        while elements and not elements[-1]:
            elements.pop()
        self.coefficients = tuple(elements)
        self.x = x

    @classmethod
    def annihilator(cls, rate: Element, x: Generator) -> Operator:
        """Return `D - rate`, whose solution is `exp(int(rate))`."""
        return cls([-rate, ONE], x)

    @property
    def order(self) -> int:
        """The order, which is -1 for the zero operator."""
        return len(self.coefficients) - 1

    @property
    def leading(self) -> Element:
        return self.coefficients[-1]

    @cached_property
    def field(self) -> Field:
        """The smallest field that holds x and the coefficients."""
        return Field.containing([self.x, *{g: None for c in self.coefficients for g in c.generators()}])

    @cached_property
    def is_rational(self) -> bool:
        return all(g is self.x or not g.depends_on(self.x) for g in self.field.generators)

    def __getitem__(self, power: int) -> Element:
        return self.coefficients[power] if 0 <= power <= self.order else ZERO

    def __bool__(self) -> bool:
        return bool(self.coefficients)

    def __eq__(self, other: object) -> bool:
        return isinstance(other, Operator) and self.x is other.x and self.coefficients == other.coefficients

    def __hash__(self) -> int:
        return hash(self.coefficients)

    def __add__(self, other: Operator) -> Operator:
        return Operator((a + b for a, b in zip_longest(self.coefficients, other.coefficients, fillvalue=ZERO)), self.x)

    def __neg__(self) -> Operator:
        return Operator((-c for c in self.coefficients), self.x)

    def __sub__(self, other: Operator) -> Operator:
        return self + -other

    def __mul__(self, other: Operator) -> Operator:
        result, derived = Operator((), self.x), other
        for i, coefficient in enumerate(self.coefficients):
            derived = derived.derived() if i else derived
            if coefficient:
                result += derived.scaled(coefficient)
        return result

    def __call__(self, function: Element) -> Element:
        derivatives = [function]
        for _ in range(self.order):
            derivatives.append(derivatives[-1].diff(self.x))
        return total(c * d for c, d in zip(self.coefficients, derivatives, strict=False) if c)

    def scaled(self, factor: Operand) -> Operator:
        """Return the product with a function on the left."""
        return Operator((c * factor if c else c for c in self.coefficients), self.x)

    def derived(self) -> Operator:
        """Return the product with D on the left."""
        return Operator((self[i].diff(self.x) + self[i - 1] for i in range(self.order + 2)), self.x)

    def monic(self) -> Operator:
        return self if not self or self.leading == 1 else self.scaled(self.leading.inverse())

    def primitive(self) -> Operator:
        """Return the multiple whose coefficients are coprime polynomials, the leading one starting with a plus sign."""
        return self._primitive

    @cached_property
    def _primitive(self) -> Operator:
        if not self:
            return self
        parts = primitive_parts([c.lifted(self.field) for c in self.coefficients])
        flip = (oriented(parts[-1], self.x).num.leading_coefficient() > 0) != (parts[-1].num.leading_coefficient() > 0)
        return Operator((-part if flip else part for part in parts), self.x)

    def __repr__(self) -> str:
        return f"Operator({list(self.coefficients)}, {self.x})"
