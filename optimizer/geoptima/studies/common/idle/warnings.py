"""The warnings that name idle inputs and distributions."""

from collections.abc import Collection, Iterable, Mapping, Sequence

import numpy as np

from geoptima.inputs.distributions import Extent
from geoptima.inputs.effects import out_of_scope
from geoptima.inputs.goals import DEFAULT_OBJECTIVE, Objective
from geoptima.inputs.metrics import METRICS
from geoptima.inputs.problem import Problem
from geoptima.inputs.schema.catalog import inputs_of, numeric_input
from geoptima.inputs.schema.labels import in_sentence
from geoptima.inputs.units import show
from geoptima.models.batch_inputs import Batch
from geoptima.studies.common.designs import Priced
from geoptima.studies.common.idle.causes import STRUCTURAL, cause
from geoptima.studies.common.idle.trials import Subject, differ, every_metric, has_effect, outcomes, without_effect

_NOT_OF_ONE_DESIGN = ("costs.model_error", "resource.exploration_success")
"""They act only in `risk` and `stage`, as does the `stage` section. One file serves all studies, so they may wait."""

_WRITTEN_OUT = 20
"""A file that states this many defaults was written out by a program, as a run folder's `problem.yaml` is."""


def idle_inputs(
    problem: Problem, subjects: Iterable[Subject], varied: Mapping[str, str] | None = None, used: Collection[str] = ()
) -> list[str]:
    """Return a warning for each input that the user gave and that has no effect on any of the `subjects`.

    `varied` holds the inputs that a table or a sweep sets, each with how a sentence names it. `used` are inputs that
    the answer is known to rest on.
    """
    names = {path: path for path in chosen_inputs(problem) if not path.startswith("stage.")} | dict(varied or {})
    idle = [path for path in names if path not in used and path not in STRUCTURAL]
    holders: dict[str, Subject] = {}
    for subject in _with_uncertain_values(subjects):
        held = [path for path in idle if _is_held(subject, path, varied or {})]
        in_scope = [path for path in held if subject.problem.applies(path)]
        tried = [path for path in in_scope if path not in _NOT_OF_ONE_DESIGN and not path.startswith("design.")]
        acting = set(in_scope) - set(without_effect(subject, tried))
        idle = [path for path in idle if path not in acting]
        holders = dict.fromkeys(held, subject) | holders
        if not idle:
            break
    return [_sentence(names[path], cause(holders[path], path)) for path in idle if path in holders]


def idle_in_design(priced: Priced) -> list[str]:
    """Return those warnings for a study whose answer is one design. The hardware that it has is known to count.

    Distributions are tried too if the objective or a constraint samples them.
    """
    problem = priced.problem
    sampled = idle_distributions(problem, priced.batch) if any(item.statistic for item in problem.measures) else []
    return idle_inputs(problem, [Subject(problem, priced.batch)], used=priced.hardware) + sampled


def idle_objective(problem: Problem, own: Objective, study: str) -> list[str]:
    """Return the warning about an objective that the user gave to a study which follows its `own`."""
    is_default = str(problem.objective) == DEFAULT_OBJECTIVE
    stated = problem.document.tree.get("objective") is not None and not (is_default and _is_written_out(problem))
    if not stated or problem.objective == own:
        return []
    return [f"The objective '{problem.objective}' has no effect, because {study} chooses its designs to {own}."]


def chosen_inputs(problem: Problem) -> list[str]:
    """Return the inputs that the user gave, as opposed to defaults that a program wrote out."""
    written_out = _is_written_out(problem)
    # A zero that is also the default says that there is no such thing, and then nothing is lost.
    return [
        path
        for path in _given(problem)
        if problem[path] != problem.defaults[path] or (problem[path] and not written_out)
    ]


def _given(problem: Problem) -> list[str]:
    return [path for path in inputs_of(problem.model) if path in problem.given and problem[path] is not None]


def _is_written_out(problem: Problem) -> bool:
    return sum(problem[path] == problem.defaults[path] for path in _given(problem)) >= _WRITTEN_OUT


def _is_held(subject: Subject, path: str, varied: Collection[str]) -> bool:
    """Return whether the subject has the user's value of an input, which a rival may have replaced."""
    return subject.problem[path] is not None and (path in subject.problem.given or path in varied)


def _with_uncertain_values(subjects: Iterable[Subject]) -> Iterable[Subject]:
    """Yield each subject, then its like at the middle and the ends of the distributions. Some inputs act only there."""
    for subject in subjects:
        yield subject
        distributions = subject.problem.uncertainty.distributions
        extents = {path: item.extent() for path, item in distributions.items() if path not in subject.designs}
        if not extents:
            continue
        low, central, high = ({path: extent[at] for path, extent in extents.items()} for at in range(3))
        yield Subject(subject.problem.altered(central), subject.designs)
        yield from filter(None, map(subject.altered, (low, high)))


def _sentence(name: str, reason: str | None) -> str:
    if reason:
        return f"{name} has no effect, because {reason}."
    return f"{name} has no effect: with this problem's other inputs, no other value of it changes a result."


def idle_distributions(
    problem: Problem, design: Batch, metrics: Sequence[str] | None = None, extents: Mapping[str, Extent] | None = None
) -> list[str]:
    """Return a warning for each uncertain input that gives one design no spread in `metrics`, or else in any metric.

    Each input goes to its two ends while the others are all low, all central, and all high. `extents` holds those
    three values of each input, if they are not those of the problem's distributions.
    """
    if extents is None:
        extents = {path: item.extent() for path, item in problem.uncertainty.distributions.items()}
    paths = [path for path in extents if path not in _NOT_OF_ONE_DESIGN]
    idle = [path for path in extents if path in _NOT_OF_ONE_DESIGN and not problem.applies(path)]
    if paths:
        values = np.array(list(extents.values()), dtype=float)  # by input, then low, central and high
        tried = np.broadcast_to(values[:, None, None, :], (len(values), len(paths), 3, 3)).copy()
        for trial, path in enumerate(paths):
            at = list(extents).index(path)
            tried[at, trial] = values[at][:, None]
        actual = dict(zip(extents, tried.reshape(len(values), -1), strict=True))
        found = outcomes(problem, design, metrics or every_metric(problem), actual).reshape(-1, len(paths), 3, 3)
        spread = np.ravel(differ(found[:, :, 1:], found[:, :, :1]).any(axis=(0, 2, 3)))
        idle += [path for path, moved in zip(paths, spread, strict=True) if not moved]
    subject = Subject(problem.altered({path: extent[1] for path, extent in extents.items()}), design)
    return [_no_spread(subject, path, extents[path], metrics) for path in idle]


def _no_spread(subject: Subject, path: str, extent: Extent, metrics: Sequence[str] | None) -> str:
    name, problem = f"The uncertainty of {path}", subject.problem
    if out_of_scope(problem.values, path) or not has_effect(subject, path):
        return _sentence(name, cause(subject, path))
    low, _, high = (show(value, numeric_input(problem.model, path).unit, problem.currency) for value in extent)
    results = f"results ({', '.join(in_sentence(METRICS[name].label) for name in metrics)})" if metrics else "results"
    return f"{name} has no effect: from {low} to {high}, this design's {results} stay the same."
