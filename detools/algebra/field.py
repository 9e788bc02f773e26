"""Fields, given by their generators over Q.

A generator is a symbol, a transcendental function of symbols, or an algebraic element. A field is a set of generators
that holds everything their minimal polynomials need. Any two fields have a join, the union of the two sets, so
elements of different fields mix freely.

The join does not look for relations between algebraic generators. Whoever makes one names the field over which it is
irreducible (see `roots`). If dependent ones do meet, the result is a product of fields: identities still hold, and
dividing by a zero divisor raises an error.
"""

from __future__ import annotations

from collections.abc import Callable, Iterable, Sequence
from functools import lru_cache
from typing import TYPE_CHECKING, Any, ClassVar, TypeAlias
from weakref import WeakValueDictionary

import symengine
from flint import fmpq_mpoly, fmpq_mpoly_ctx

if TYPE_CHECKING:
    from detools.algebra.element import Element

Expr: TypeAlias = Any
DerivativeRule: TypeAlias = "Callable[[Generator], Element]"


class Generator:
    """One generator. There is one object for each expression, so generators compare by identity."""

    _known: ClassVar[WeakValueDictionary[tuple[Expr, int], Generator]] = WeakValueDictionary()

    def __init__(
        self, expr: Expr, symbols: frozenset[Expr], rule: DerivativeRule | None, relation: Sequence[Element]
    ) -> None:
        self.expr = expr
        self.symbols = symbols
        self.rule = rule
        #: For an algebraic generator, the coefficients of its monic minimal polynomial, without the leading 1.
        self.relation = tuple(relation)
        self.degree = len(self.relation)
        needed = {g for coefficient in self.relation for g in coefficient.field.generators}
        self.depth: int = 1 + max((g.depth for g in needed), default=1) if relation else int(rule is not None)
        # The order depends on the expressions alone, so that results do not depend on what was computed before.
        self.rank = (-self.depth, str(expr), self.degree)
        self.field = Field.of([self, *needed])
        self.derivatives: dict[Generator, Element] = {}
        #: Whether the minimal polynomial is `Z^n - c`.
        self.is_radical = bool(self.degree) and not any(self.relation[1:])
        #: Set by `Element.of`.
        self.element: Element | None = None

    @staticmethod
    @lru_cache(maxsize=1024)
    def symbol(symbol: Expr | str) -> Generator:
        expr = symengine.Symbol(symbol) if isinstance(symbol, str) else symbol
        return Generator._interned(expr, frozenset([expr]), None, ())

    @classmethod
    def transcendental(cls, expr: Expr, symbols: Iterable[Expr], rule: DerivativeRule) -> Generator:
        """Return the generator for `expr`, a function of `symbols` whose derivatives `rule` gives."""
        return cls._interned(expr, frozenset(symbols), rule, ())

    @classmethod
    def algebraic(cls, expr: Expr, relation: Sequence[Element]) -> Generator:
        """Return the root `expr` of `Z^n + ... + relation[1]*Z + relation[0]`, whose coefficients are polynomials."""
        trimmed = [coefficient.trimmed() for coefficient in relation]
        symbols = frozenset(s for c in trimmed for g in c.field.generators for s in g.symbols)
        known = cls._known.get((expr, len(trimmed)))
        if known is not None and list(known.relation) != trimmed:
            # The same expression over other generators, as sqrt(1+exp(x)) is over exp(x) and over exp(x/2).
            del cls._known[expr, len(trimmed)]
        return cls._interned(expr, symbols, None, trimmed)

    @classmethod
    def _interned(
        cls, expr: Expr, symbols: frozenset[Expr], rule: DerivativeRule | None, relation: Sequence[Element]
    ) -> Generator:
        known = cls._known.get((expr, len(relation)))
        if known is None:
            known = cls._known[expr, len(relation)] = cls(expr, symbols, rule, relation)
        return known

    @property
    def is_symbol(self) -> bool:
        return self.depth == 0

    def depends_on(self, variable: Generator) -> bool:
        return variable.expr in self.symbols

    def __repr__(self) -> str:
        return str(self.expr)


class Field:
    """A set of generators, with the FLINT ring of polynomials in them.

    Generators come before those that they are algebraic over. In lexicographic order each minimal polynomial is then
    led by the power of its own root, and a remainder by it is a normal form.
    """

    _known: ClassVar[WeakValueDictionary[frozenset[Generator], Field]] = WeakValueDictionary()

    def __init__(self, generators: Iterable[Generator]) -> None:
        self.generators = tuple(sorted(generators, key=lambda g: g.rank))
        self.position = {g: i for i, g in enumerate(self.generators)}
        self.algebraic = tuple(g for g in self.generators if g.degree)
        # FLINT never frees a ring, so fields of one size share one.
        self.ring = fmpq_mpoly_ctx.get(("v", len(self.generators)), "lex")
        self.one = self.ring.constant(1)
        self.variables = self.ring.gens()
        self._minimal = [self._minimal_polynomial(g) for g in self.algebraic]

    @staticmethod
    def of(generators: Iterable[Generator]) -> Field:
        """Return the field of exactly these generators, which must include all that they are algebraic over."""
        return _field(frozenset(generators))

    @staticmethod
    def containing(generators: Iterable[Generator]) -> Field:
        return _containing(tuple(generators))

    def _minimal_polynomial(self, generator: Generator) -> fmpq_mpoly:
        root = self.variable(generator)
        result = self.one
        for coefficient in reversed(generator.relation):
            result = result * root + self.embedded(coefficient.num, coefficient.field)
        return result

    def variable(self, generator: Generator) -> fmpq_mpoly:
        return self.variables[self.position[generator]]

    def embedded(self, polynomial: fmpq_mpoly, source: Field) -> fmpq_mpoly:
        """Carry a polynomial over from `source`. Every generator that it uses must be in this field."""
        if source is self:
            return polynomial
        if len(polynomial) < 2:
            if polynomial.total_degree() < 1:
                return self.ring.constant(polynomial.leading_coefficient())
            if len(source.generators) == 1 and polynomial == source.variables[0]:
                return self.variable(source.generators[0])
        if source.ring is self.ring:
            # FLINT ignores the mapping where the ring stays the same.
            twin = fmpq_mpoly_ctx.get(("w", len(self.generators)), "lex")
            polynomial = polynomial.project_to_context(twin, {i: i for i in range(len(self.generators))})
        return polynomial.project_to_context(self.ring, _embedding(source, self))

    def reduced(self, polynomial: fmpq_mpoly) -> fmpq_mpoly:
        for minimal in self._minimal:
            polynomial %= minimal
        return polynomial

    def join(self, other: Field) -> Field:
        return self if other is self else _join(self, other)

    def varying(self, variable: Generator) -> tuple[Generator, ...]:
        """Return the generators that depend on a variable, without the variable itself."""
        return _varying(self, variable)

    def constants(self, variable: Generator) -> Field:
        return _constants(self, variable)

    def __repr__(self) -> str:
        return f"Q({', '.join(map(repr, self.generators))})"


@lru_cache(maxsize=1024)
def _field(generators: frozenset[Generator]) -> Field:
    known = Field._known.get(generators)
    if known is None:
        known = Field._known[generators] = Field(generators)
    return known


@lru_cache(maxsize=1024)
def _containing(generators: tuple[Generator, ...]) -> Field:
    return Field.of(needed for g in generators for needed in g.field.generators)


@lru_cache(maxsize=1024)
def _varying(field: Field, variable: Generator) -> tuple[Generator, ...]:
    return tuple(g for g in field.generators if g.depth and g is not variable and g.depends_on(variable))


@lru_cache(maxsize=1024)
def _constants(field: Field, variable: Generator) -> Field:
    return Field.of(g for g in field.generators if not g.depends_on(variable))


@lru_cache(maxsize=4096)
def _join(first: Field, second: Field) -> Field:
    return Field.of((*first.generators, *second.generators))


@lru_cache(maxsize=4096)
def _embedding(source: Field, target: Field) -> dict[str | int, str | int]:
    return {i: target.position[g] for g, i in source.position.items() if g in target.position}


RATIONALS = Field.of(())
