"""What a failed exploration would do to one design, whose own figures assume a proven field."""

from dataclasses import dataclass

from geoptima.arrays import as_float
from geoptima.models import default_risks
from geoptima.models.evaluator import case_of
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
