"""What a failed exploration would do to one design, whose own figures assume a proven field."""

from dataclasses import dataclass

from geoptima.arrays import as_float
from geoptima.inputs.problem import Problem
from geoptima.models import default_risks
from geoptima.models.batch_inputs import Batch
from geoptima.models.evaluator import case_of, evaluate
from geoptima.studies.common.designs import Priced


@dataclass(frozen=True)
class ExplorationStake:
    """The `chance` that exploration fails, the overnight cost that is then `lost`, and the NPV over both outcomes."""

    chance: float
    lost: float
    expected_npv: float


def exploration_stake(priced: Priced) -> ExplorationStake | None:
    """Return the stake as `risk` counts it, or None if exploration cannot fail."""
    problem = priced.problem
    if not default_risks.can_fail(problem):
        return None
    chance = 1 - problem[default_risks.SUCCESS]
    lost = as_float(default_risks.lost_if_dry(problem, priced.batch, {}))
    terms = case_of(problem, priced.batch).terms
    npv_if_dry = -lost * default_risks.paid_by_owners(terms, problem["finance.delay_years"], 1)
    return ExplorationStake(chance, lost, (1 - chance) * priced.metrics["npv"] + chance * npv_if_dry)


def least_expected_npv(problem: Problem, batch: Batch) -> float:
    """Return the NPV of a batch's rows together, over both outcomes of exploration, with its losses undiscounted."""
    npv = evaluate(problem, batch, ["npv"]).metrics["npv"]
    if not default_risks.can_fail(problem) and default_risks.SUCCESS not in batch:
        return float(npv.sum())
    success = batch.get(default_risks.SUCCESS, problem[default_risks.SUCCESS])
    success = success if problem.applies(default_risks.SUCCESS) else 1.0
    return float((success * npv - (1 - success) * default_risks.lost_if_dry(problem, batch, {})).sum())
