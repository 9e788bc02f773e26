"""Running Lark's LALR tables on the scanner's tokens.

Lark's own loop wants tokens of its own class, and calls back at each of the eight rules that a name passes through on
its way to being an expression. This one only changes state there, and takes a third of the time.
"""

from collections.abc import Callable, Sequence
from typing import Any, NamedTuple

from lark import Lark
from lark.grammar import Rule

from detools.maple.scanner import Token

_END = "$END"


class StuckError(Exception):
    """The grammar allows no such token at `index`, which may be the end."""

    def __init__(self, index: int) -> None:
        self.index = index


class _Reduction(NamedTuple):
    size: int
    name: str
    #: None where the rule passes its only part on.
    build: Callable[[list[Any]], Any] | None


class Automaton:
    def __init__(self, parser: Lark) -> None:
        self._tables: Any = parser.parse_interactive().parser_state.parse_conf
        self._terminals = {terminal.pattern.value: terminal.name for terminal in parser.terminals}
        #: For each state and symbol, the next state or a reduction. They are copied from Lark's when first needed.
        self._steps: dict[int, dict[str, Any]] = {state: {} for state in self._tables.states}

    def parse(self, tokens: Sequence[Token]) -> Any:
        steps, terminals = self._steps, self._terminals
        states = [self._tables.start_state]
        values: list[Any] = []
        for index, token in enumerate((*tokens, Token(_END, "", 0))):
            symbol = terminals.get(token.text, token.kind) if token.kind == "SYMBOL" else token.kind
            while type(step := steps[states[-1]].get(symbol) or self._step(states[-1], symbol, index)) is not int:
                size, name, build = step
                if build is None:
                    states.pop()
                else:
                    start = len(values) - size
                    values[start:] = [build(values[start:])]
                    del states[start + 1 :]
                states.append(steps[states[-1]].get(name) or self._step(states[-1], name, index))
                if symbol is _END and states[-1] == self._tables.end_state:
                    return values[-1]
            states.append(step)
            values.append(token)
        raise StuckError(len(tokens))

    def _step(self, state: int, symbol: str, index: int) -> Any:
        if symbol not in self._tables.states[state]:
            raise StuckError(index)
        _, target = self._tables.states[state][symbol]
        if isinstance(target, Rule):
            build = None if _passes_on(target) else self._tables.callbacks[target]
            target = _Reduction(len(target.expansion), str(target.origin.name), build)
        self._steps[state][symbol] = target
        return target


def _passes_on(rule: Rule) -> bool:
    if len(rule.expansion) != 1 or rule.alias or not rule.options.expand1:
        return False
    return not rule.expansion[0].is_term and not rule.expansion[0].name.startswith("_")
