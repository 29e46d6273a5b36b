"""Why no design is feasible, and how near one comes."""

import numpy as np

from geoptima.arrays import Array, rounded
from geoptima.cycles import BY_NAME
from geoptima.errors import InputError
from geoptima.inputs.goals import Measure
from geoptima.inputs.problem import Problem
from geoptima.inputs.schema.kinds import Number
from geoptima.inputs.schema.labels import in_sentence
from geoptima.inputs.space import CYCLE, Decision
from geoptima.inputs.units import show
from geoptima.models.batch_inputs import Batch
from geoptima.models.evaluator import reasons
from geoptima.solvers.judge import INFEASIBLE, INVALID, RULED_OUT, Judge, violation
from geoptima.solvers.search import Search
from geoptima.studies.common import missing

_FACTORS = (1.1, 1.25, 1.5, 2, 3, 5, 10, 25)


def cycle_name(cycle: str) -> str:
    """A cycle as people write it."""
    return BY_NAME[cycle].label if cycle in BY_NAME else cycle


def without_value(judge: Judge, design: Batch, measure: Measure) -> str:
    """Return that a measure of one valid design has no finite value, with the cause."""
    problem, metric = judge.problem, measure.metric
    causes = list(missing.in_samples(problem, design, metric, judge.pricer.samples)) if measure.statistic else []
    if metric.needs_price and not problem.priced and "finance.price" not in (*design, *judge.pricer.samples):
        causes = ["no sale price is given in finance.price"]
    return f"{in_sentence(measure.label)} has no finite value ({'; '.join(causes) or missing.why_undefined(metric)})"


def why_not(judge: Judge, batch: Batch) -> list[str]:
    """For each row, the limit or the constraints that it breaks; empty if it is feasible."""
    problem, verdict = judge.problem, judge(batch)
    all_valid = (verdict.merit < INVALID).all()
    texts = [""] * len(verdict.merit) if all_valid else [text or "" for text in reasons(problem, batch)]
    for row in np.flatnonzero(verdict.merit < INVALID):
        design = {path: values[row : row + 1] if np.ndim(values) else values for path, values in batch.items()}
        broken = []
        for item in problem.constraints:
            value = verdict.values[item.measure.name][row : row + 1]
            if not violation(item, value)[0]:
                continue
            unmet = f"the constraint {item.show(problem.currency)} is not met"
            if np.isfinite(value[0]):
                broken.append(f"{unmet} (the design has {item.measure.show(value[0], problem.currency)})")
            else:
                broken.append(f"{unmet}, as {without_value(judge, design, item.measure)}")
        if not np.isfinite(verdict.score[row]):
            broken.append(without_value(judge, design, problem.objective.measure))
        texts[row] = " and ".join(broken)
    return texts


def join_cycles(problem: Problem, texts: list[str]) -> str:
    """One reason per cycle as one text, with cycles that share a reason together."""
    if problem.space.axis(CYCLE) is None or len(texts) == 1:
        return texts[0]
    cycles = problem.space[CYCLE]
    sharing: dict[str, list[str]] = {}
    for value, text in zip(cycles.values, texts, strict=True):
        sharing.setdefault(text, []).append(cycle_name(cycles.plain(value)))
    return "; ".join(f"{', '.join(names)}: {text}" for text, names in sharing.items())


def reasons_by_cycle(search: Search) -> list[str]:
    """What the best design of each cycle breaks."""
    seen = [best for best in search.by_cycle if best.index and not best.feasible]
    texts = iter(why_not(search.judge, search.space.batch(np.array([best.index for best in seen]).T)) if seen else ())
    unseen = "not reached before the search stopped"
    return ["" if best.feasible else next(texts) if best.index else unseen for best in search.by_cycle]


def _beyond(decision: Decision) -> Array:
    """Return some values that a numeric decision could take outside its range, the nearest first."""
    number, (low, high) = decision.kind.item, decision.values[[0, -1]]
    if not isinstance(number, Number):
        return np.zeros(0)
    values = np.array([rounded(value, 2) for factor in _FACTORS for value in (low / factor, max(high, 1) * factor)])
    values = np.clip(values.round() if number.integer else values, number.low, number.high)
    return np.array([value for value in dict.fromkeys(values) if not low <= value <= high])


def _narrow_ranges(search: Search) -> str:
    """Return a sentence for each range just outside which one of the nearest designs would be feasible."""
    nearest = [best.index for best in search.by_cycle if best.index and best.merit < RULED_OUT]
    sentences = []
    for decision in search.space.decisions if nearest else ():
        if not len(values := _beyond(decision)):
            continue
        batch = search.space.batch(np.tile(np.array(nearest).T, len(values)))
        try:
            merit = search.judge(batch | {decision.path: np.repeat(values, len(nearest))}).merit
        except InputError:  # a series of the user's does not reach that far
            continue
        if (merit < INFEASIBLE).any():
            value, ends = values[(merit < INFEASIBLE).argmax() // len(nearest)], decision.values[[0, -1]]
            low, high, feasible = (show(amount, decision.unit) for amount in (*ends, value))
            allowed = (
                f"allows only {low}" if low == high else f"starts at {low}" if value < ends[0] else f"ends at {high}"
            )
            sentences.append(
                f" Your range of {in_sentence(decision.kind.label)} {allowed}, and a design of {feasible} would be "
                f"feasible; widen {decision.path}."
            )
    return "".join(sentences)


def explain_failure(search: Search, *, proven: bool) -> str:
    """The message for a search that found nothing feasible."""
    problem = search.problem
    start = "No design is feasible" if proven else "The search found no feasible design"
    nearest = "the nearest value that can be reached is" if proven else "the nearest value found is"
    impossible = [
        f"The constraint {item.show(problem.currency)} cannot be met: {nearest} "
        f"{item.measure.show(item.sign * reach, problem.currency)}"
        for item, reach in zip(problem.constraints, search.reach, strict=True)
        if np.isfinite(reach) and violation(item, np.array([item.sign * reach]))[0]
    ]
    if impossible:
        return f"{start}. {'. '.join(impossible)}.{_narrow_ranges(search)}"
    together = (
        " Each constraint can be met, but not all together."
        if len(problem.constraints) > 1 and np.isfinite(search.reach).all()
        else ""
    )
    causes = join_cycles(problem, reasons_by_cycle(search))
    return f"{start}.{together}{_narrow_ranges(search)} What rules out even the closest design: {causes}."
