"""Which of the inputs that a study varies change nothing."""

from collections.abc import Iterable, Mapping
from typing import Any

from geoptima.errors import InputError
from geoptima.inputs.effects import inert_with
from geoptima.inputs.loading import load
from geoptima.inputs.problem import Problem


def without_effect(problem: Problem, points: Iterable[Mapping[str, Any]]) -> dict[str, str]:
    """The paths that apply at none of the points that set them, each with the end of a sentence that says so."""
    kinds: dict[tuple[Any, ...], Mapping[str, Any]] = {}
    for point in points:  # which inputs apply depends on choices and on what is given, not on amounts
        kinds.setdefault(tuple((path, isinstance(value, str | bool) and value) for path, value in point.items()), point)
    applies: dict[str, bool] = {}
    for point in kinds.values():
        if all(map(applies.get, point)):
            continue
        try:
            own = load(problem, point)
        except InputError:
            continue  # the study gives this point's reason
        applies |= {path: applies.get(path, False) or own.applies(path) for path in point}
    idle = [path for path in applies if not applies[path]]
    return {path: f"has no effect {inert_with(problem.values, path) or 'with this problem'}" for path in idle}
