"""In format 1, every number gives the same result from a batch as from the file."""

import numpy as np
import pytest

import geoptima
from geoptima.inputs.document import read_document
from geoptima.inputs.schema.catalog import inputs_of, value_kind
from geoptima.inputs.schema.decisions import Grid
from geoptima.inputs.schema.kinds import Number
from geoptima.inputs.schema.series import DATA
from geoptima.models.evaluator import evaluate
from support import DOUBLET, FIXED, SANYAL, format1_example

FUNDED = {
    "currency": "EUR",
    "exchange_rate": 0.9,
    "price_year": 2027,
    "constraints": [],
    "finance.price": 120,
    "finance.equity_share": 0.4,
    "finance.tax_rate": 0.2,
    "finance.feed_in_price": 150,
    "finance.feed_in_years": 5,
}
POWER = FIXED | {"resource.temperature": 195, "design.capacity": 40, "costs.om": 20}
NETWORK = {"network.demand": 8e4, "network.length": 2, "site.heat_demand": None, "design.heat_pump": 3}
NETWORK |= {"design.doublets": 1, "finance.feed_in_price": None, "finance.feed_in_years": 0}
NETWORK |= {"finance.certificate_price": 0, "finance.production_credit": 0}
CASES = {
    **{cycle: ("plant_size", POWER | {"design.cycle": cycle}) for cycle in ("double_flash", "orc")},
    "statistical": (
        "plant_size",
        POWER | {"design.cycle": "single_flash", "costs.model": "statistical", "costs.drilling": "statistical"},
    ),
    "sanyal": ("sanyal_figures", SANYAL),
    "doublet": ("heat_doublet", DOUBLET),
    "network": ("heat_doublet", DOUBLET | NETWORK),
    "series": ("heat_series", {"design.plant_life": 20}),
}
_FIRST = " ".join(read_document(DATA / "format1_headers.yaml").tree["power"].values()).split()
# These belong to plants that the defaults of later formats build; test_schema_walk.py tries them there.
ADDED_LATER = {path for path in inputs_of("power") if path.startswith(("resource.", "site.", "plant.", "costs."))} - {
    *_FIRST
}


def npv_of(name, overrides):
    try:
        problem = format1_example(name, overrides)
    except geoptima.InputError:
        return None
    return evaluate(problem, problem.space.design([0] * len(problem.space.shape)), ["npv"]).metrics["npv"][0]


def others(problem, path):
    kind, now = value_kind(problem.model, path), problem[path]
    now = now.values[0] if isinstance(now, Grid) else now
    values = [0.8 * now, 1.2 * now, 0.5 * now] if now else []
    values += [kind.low + share * (min(kind.high, 300) - kind.low) for share in (0.1, 0.7)] + [kind.low, kind.high]
    return [round(value) if kind.integer else value for value in values]


@pytest.mark.parametrize("case", CASES)
def test_any_number_can_come_from_a_batch(case):
    name, base = CASES[case][0], FUNDED | CASES[case][1]
    problem = format1_example(name, base)
    design = problem.space.design([0] * len(problem.space.shape))
    for path in inputs_of(problem.model):
        numeric = isinstance(value_kind(problem.model, path), Number) and not path.startswith(("stage.", "format"))
        if (
            not numeric
            or (problem.model == "power" and path in ADDED_LATER)
            or (path.startswith(("design.", "network.demand")) and problem[path] is None)
        ):
            continue
        values = others(problem, path)[:2]
        batch = evaluate(problem, {**design, path: np.array(values, dtype=float)}, ["npv"]).metrics["npv"]
        for value, batched in zip(values, batch, strict=True):
            alone = npv_of(name, base | {path: value})
            if alone is not None:
                assert batched == pytest.approx(alone, rel=1e-9, nan_ok=True), path
