"""The power model's five stages, in order. Each works on a whole batch of designs that share a cycle."""

from dataclasses import replace

from geoptima.cycles import REGISTRY
from geoptima.inputs.space import CYCLE
from geoptima.models import financing
from geoptima.models.batch_inputs import FRACTIONAL_WELLS, BatchInputs
from geoptima.models.power.inputs import Deviations, ProjectInputs, read_heat, read_site, read_size, unique_projects
from geoptima.models.power.plant_design.generate import generate_candidates
from geoptima.models.power.plant_design.select import REFERENCE_LIFE, select_plant
from geoptima.models.power.project import Outturn, Project
from geoptima.models.power.site import describe_site
from geoptima.models.power.years import Plan, Years


def run_stages(designs: BatchInputs) -> Years:
    """Take designs from their inputs to their wells, output and costs in each year."""
    # Designs that differ only in make-up drilling and life share one row of the first four stages.
    actual, project_of_design = unique_projects(designs)
    planned, plan = replace(actual, actual={}), Plan.of(designs)
    cycle, inputs = REGISTRY[int(designs[CYCLE])], planned.read(ProjectInputs)
    terms = financing.terms_of(planned, REFERENCE_LIFE)

    site = describe_site(read_site(planned))
    candidates = generate_candidates(site, cycle, planned.count)
    plant = select_plant(candidates, read_size(planned), inputs, terms)
    heat, fractional = read_heat(planned), planned.batch.get(FRACTIONAL_WELLS, 0.0)
    project = Project(plant, inputs, plan.longest_life, _outturn(actual), heat=heat, fractional_wells=fractional)
    return Years(project, project_of_design, plan)


def _outturn(actual: BatchInputs) -> Outturn | None:
    """Return how things turn out once the plant is built, or None if they turn out as planned."""
    if not actual.actual:
        return None
    site = describe_site(read_site(actual))
    return Outturn(site, actual.read(ProjectInputs), Deviations.of(actual), read_heat(actual))
