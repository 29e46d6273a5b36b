"""Inputs of the `stage` study."""

from dataclasses import dataclass
from typing import Annotated, Any

from geoptima.errors import InputError
from geoptima.inputs.distributions import Distribution, read_distribution
from geoptima.inputs.schema.kinds import ASSUMED, Context, Kind, Number, Numbers, Section, keys_of
from geoptima.inputs.schema.shared import money, years

MAX_SCENARIOS = 50
_SIZE = Number("", "MW", 0, 5000)
_CHANCE = Number("", "%", 1e-6, 1)


@dataclass(frozen=True, eq=False)
class FieldSize(Kind):
    """A distribution, or scenarios as (size, probability) pairs in rising size."""

    def read(self, raw: Any, context: Context) -> Distribution | tuple[tuple[float, float], ...]:
        if not isinstance(raw, list):
            return read_distribution(raw, _SIZE, context)
        keys = ("size", "probability")
        rows = [keys_of(row, keys, keys) for row in raw]
        pairs = sorted((_SIZE.read(row["size"], context), _CHANCE.read(row["probability"], context)) for row in rows)
        if not 0 < len(dict(pairs)) == len(pairs) <= MAX_SCENARIOS:
            raise InputError(f"give 1 to {MAX_SCENARIOS} scenarios, each of a different size")
        total = sum(chance for _, chance in pairs)
        if abs(total - 1) > 0.002:
            raise InputError(f"the probabilities sum to {total * 100:g} %; make them sum to 100 %")
        return tuple(pairs)

    def write(self, value: Any) -> Any:
        if isinstance(value, Distribution):
            return value.write()
        return [{"size": size, "probability": chance} for size, chance in value]

    def show(self, value: Any, currency: str) -> str:
        if isinstance(value, Distribution):
            return value.show(currency)
        return ", ".join(f"{size:g} MW ({chance * 100:g} %)" for size, chance in value)

    def accepts(self) -> str:
        return "{p90, p50, p10} in MW, or a list of {size, probability}"

    def json_schema(self) -> dict[str, Any]:
        return {"type": ["object", "array"]}


class Stage(Section):
    field_size: Annotated[
        Any | None,
        FieldSize(
            "Uncertain net output that the field can sustain, for the study of building in steps",
            unset="from the distribution of the field's size under `uncertainty:`",
        ),
    ] = None
    unit_sizes: Annotated[
        tuple[float, ...],
        Numbers(
            "Net capacities of the plant units that a step can build",
            Number("", "MW", 0.1, 2000),
            12,
            source="Stefánsson",
        ),
    ] = (20.0, 30.0)
    max_steps: Annotated[
        int, Number("Maximum number of steps, each of which builds one unit", "", 1, 8, integer=True)
    ] = 5
    scenarios: Annotated[
        int,
        Number(
            "Number of equally likely field sizes that represent the distribution of the field's size",
            "",
            1,
            MAX_SCENARIOS,
            integer=True,
        ),
    ] = 20
    exploration_years: Annotated[
        int,
        years(
            "Years of reconnaissance, surface exploration and exploration drilling before the first step",
            0,
            15,
            source="Stefánsson",
        ),
    ] = 3
    monitoring_years: Annotated[
        int,
        years(
            "Years for which a new unit produces, and the field is monitored, before the next step is decided",
            1,
            10,
            source="Stefánsson",
        ),
    ] = 3
    reach: Annotated[
        float,
        Number(
            "Reach of monitoring: production reveals the field's true size if that is below this multiple of the "
            "capacity built or tested",
            "",
            1,
            10,
            source=ASSUMED,
        ),
    ] = 2.0
    test_size: Annotated[
        float | None,
        Number(
            "Size of a long production test, as the capacity whose flow it draws; that of the smallest unit if not "
            "given",
            "MW",
            0.1,
            2000,
        ),
    ] = None
    test_years: Annotated[
        int, years("Duration of a production test before the first unit is built", 1, 10, source=ASSUMED)
    ] = 3
    test_cost: Annotated[
        float | None,
        money(
            "Cost of a production test, including its wells; if not given, the cost of the wells for a plant of "
            "`test_size`"
        ),
    ] = None
    cvar_weight: Annotated[
        float,
        Number(
            "Aversion to risk: the weight that the objective gives to the mean NPV of the worst outcomes (CVaR); "
            "expected NPV gets the rest",
            "%",
            0,
            1,
        ),
    ] = 0.0
    cvar_share: Annotated[
        float,
        Number("Share of the outcomes, counted from the worst, whose mean NPV is the downside (CVaR)", "%", 0.01, 1),
    ] = 0.1
