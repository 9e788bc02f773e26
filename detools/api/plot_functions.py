"""Plots from Python. Each function takes the arguments of Maple's command, with keywords for its `name = value`."""

import os
from pathlib import Path
from typing import Any

from detools.api.conversion import Converter, Wrapper
from detools.api.options import read_argument, read_keywords, run_command
from detools.api.solution import Solution
from detools.bounds import room
from detools.errors import InputError
from detools.maple.problems import is_unknown
from detools.maple.registry import global_commands, package_command
from detools.maple.traversal import leaves
from detools.plots import showing


class Plot(Wrapper):
    """A plot that has not been drawn yet. A notebook shows it by itself."""

    def show(self) -> None:
        """Show it in the notebook or in a window, or else save it to a new file and print the name."""
        showing.show(self._value.picture, print)

    def save(self, path: str | os.PathLike[str]) -> Path:
        """Write a new file, of the kind that its name says, and return its path. A name that is taken gets a number."""
        if not isinstance(path, str | os.PathLike):
            raise InputError(f"expected the name of a file, but got {type(path).__name__}")
        return showing.save(self._value.picture, showing.Destination(Path(path)))

    def figure(self) -> Any:
        """Return it as a new matplotlib `Figure`."""
        from detools.plots.drawing import draw

        return draw(self._value.picture)

    def __repr__(self) -> str:
        return str(self._value.text)

    def _repr_png_(self) -> bytes:
        return showing.image(self._value.picture, "png")


@room()
def plot(*arguments: object, **options: object) -> Plot:
    """Plot expressions, exact solutions, functions or points: `plot("sin(x)", x=(0, 6), color="red")`."""
    return _run(None, "plot", (*map(_curves, arguments[:1]), *arguments[1:]), options)


@room()
def odeplot(*arguments: object, **options: object) -> Plot:
    """Plot a numeric solution: `odeplot(solution, ["x", "y(x)"], x=(0, 10))`."""
    return _run("plots", "odeplot", arguments, options)


@room()
def DEplot(*arguments: object, **options: object) -> Plot:
    """Plot solutions and their field: `DEplot("y' = x - y", "y(x)", [["y(0) = 1"]], x=(0, 4), y=(-1, 3))`."""
    return _run("DEtools", "DEplot", arguments, options)


@room()
def dfieldplot(*arguments: object, **options: object) -> Plot:
    """Plot a direction field: `dfieldplot("y' = x - y", "y(x)", x=(0, 4), y=(-1, 3))`."""
    return _run("DEtools", "dfieldplot", arguments, options)


@room()
def phaseportrait(*arguments: object, **options: object) -> Plot:
    """Plot the solutions of a system from given initial conditions. The arguments are those of `DEplot`."""
    return _run("DEtools", "phaseportrait", arguments, options)


@room()
def implicitplot(*arguments: object, **options: object) -> Plot:
    """Plot the curve of an equation: `implicitplot("x^2 + y^2 = 1", x=(-1, 1), y=(-1, 1))`."""
    return _run("plots", "implicitplot", arguments, options)


@room()
def pointplot(*arguments: object, **options: object) -> Plot:
    """Plot points, given as pairs or as two sequences of coordinates: `pointplot([(0, 1), (1, 3)])`."""
    return _run("plots", "pointplot", arguments, options)


@room()
def display(*arguments: object, **options: object) -> Plot:
    """Lay plots over each other: `display(p, q, title="Both")`."""
    return _run("plots", "display", arguments, options)


def _curves(given: object) -> object:
    """An exact solution stands for its right sides."""
    if isinstance(given, list):
        return [part for item in given for part in (_right_sides(item) if isinstance(item, Solution) else [item])]
    return _right_sides(given) if isinstance(given, Solution) else given


def _right_sides(solution: Solution) -> list[object]:
    unknowns = dict.fromkeys(leaf for leaf in leaves(solution._value) if is_unknown(leaf))
    return [branch[unknown] for branch in solution.branches for unknown in unknowns]


def _run(package: str | None, name: str, arguments: tuple[object, ...], options: dict[str, object]) -> Plot:
    converter = Converter()
    # A pair after the first argument is a range, but for `pointplot` it may be two coordinates.
    given = [
        read_argument(converter, item, pair_is_range=index > 0 and isinstance(item, tuple) and name != "pointplot")
        for index, item in enumerate(arguments)
    ]
    given += read_keywords(converter, options)
    command = global_commands()[name] if package is None else package_command(package, name)
    return Plot(run_command(lambda evaluator: command.function(evaluator, *given)), converter)
