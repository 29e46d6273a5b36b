"""One design in sentences: its money, its hardware, its field, its site and its risks."""

from collections.abc import Iterator

import numpy as np

from geoptima.arrays import rounded
from geoptima.errors import listed
from geoptima.inputs.implied import FIELD_SIZES
from geoptima.inputs.timeline import year_zero
from geoptima.inputs.units import show
from geoptima.models import default_risks
from geoptima.models.power.caveats import MINING_LOAD
from geoptima.report.design.network import demand_sentence
from geoptima.report.design.verdict import at_price, is_unexplored, percent
from geoptima.report.flowsheet import fluid_name
from geoptima.report.words import Words, capitalized, counted
from geoptima.studies.common.designs import Priced
from geoptima.studies.common.exploration_stake import exploration_stake

_SIZED_BY = dict(zip(FIELD_SIZES, ("", "area", "volume", "maximum flow"), strict=True))
_SUPPORT = {
    "finance.grant": "a grant",
    "finance.investment_credit": "an investment tax credit",
    "finance.production_credit": "a production tax credit",
    "finance.certificate_price": "certificates",
}
_FIELDS = {"liquid": "a liquid-dominated field", "vapour": "a steam field"}


def is_geared(priced: Priced) -> bool:
    """Whether the owners' figures differ from the project's."""
    metrics = priced.metrics
    return bool(metrics["debt_share"] or metrics["equity_rate"] != priced.problem["finance.discount_rate"])


def money_sentence(words: Words, priced: Priced) -> str:
    """What a design costs and earns."""
    problem, shown = words.problem, {key: words.headline(key, value) for key, value in priced.metrics.items()}
    financed = shown.get("capex_with_interest", shown["capex"]) != shown["capex"]
    interest = f", or {shown['capex_with_interest']} with interest during construction" if financed else ""
    energy = "heat" if problem.model == "heat" else "electricity"
    text = (
        f"The project costs about {shown['capex']} to build ({shown['capex_per_kw']}){interest}. Its levelised cost "
        f"of {energy} is {shown['lcoe_per_mwh']}{' by Sanyal’s eq. 7' * (problem.model == 'sanyal')}, in "
        f"{problem['price_year']} money."
    )
    if not problem.priced:
        return text
    irr = f" and the return on equity is {shown['irr']}" if shown["irr"] else ""
    if (zero := year_zero(problem.__getitem__)) != problem["price_year"]:
        shown |= {key: f"{shown[key]} (in money of {zero:.0f})" for key in ("npv", "project_npv")}
    price = capitalized(at_price(words))
    if not is_geared(priced):
        return f"{text} {price}, NPV is {shown['npv']}{irr}."
    own = f" and its IRR is {shown['project_irr']}" if shown["project_irr"] else ""
    rate = show(round(priced.metrics["equity_rate"], 3), "%")
    return (
        f"{text} {price}, the owners' NPV is {shown['npv']} at {rate}{irr}. With no loan, "
        f"the project's NPV is {shown['project_npv']} at {show(problem['finance.discount_rate'], '%')}{own}."
    )


def hardware_sentences(priced: Priced) -> Iterator[str]:
    """How a power plant is fed and cooled, and on what it runs."""
    chosen = {path.removeprefix("plant."): value for path, value in priced.hardware.items()}
    if not chosen:
        return
    cooled = {"air": "is air-cooled", "wet": "has a wet cooling tower", "auto": "has a wet tower and an air cooler"}
    fed = {"pumped": "The wells are pumped", "unaided": "The wells flow unaided"}.get(chosen.get("lift", ""))
    cold_end = cooled[chosen["cooling"]] if "cooling" in chosen else "exhausts to the air"
    text = f"{fed or 'Injection pumps drive the water through the rock'}, and the plant {cold_end}."
    flashes = [f"{chosen[name]:.2g}" for name in ("flash_pressure", "second_flash_pressure") if name in chosen]
    if flashes:
        takes = "takes its steam" if priced.design.get("cycle") == "dry_steam" else "flashes the brine"
        text += f" It {takes} at {' and '.join(flashes)} bar."
    if "orc_fluid" in chosen:
        kind = chosen["orc_type"].replace("subcritical", "saturated")
        fluid = fluid_name(chosen["orc_fluid"])
        text += f" Its ORC (binary cycle) runs on {kind} {fluid} at {chosen['orc_pressure']:.2g} bar."
    yield text


def _field_size(priced: Priced) -> str:
    """Say what the field sustains and how we know, or nothing if it has no size."""
    sustainable_mw = priced.metrics.get("sustainable_mw", np.nan)
    if not np.isfinite(sustainable_mw):
        return ""
    given = next((path for path in FIELD_SIZES if priced.problem[path] is not None), None)
    size = show(rounded(sustainable_mw, 2), "MW")
    if not given:
        return f"No size is given for the field, so we rate it at {size}."
    return (
        f"From its {_SIZED_BY[given]}, we rate the field at about {size}."
        if _SIZED_BY[given]
        else f"The field is rated at {size}."
    )


def field_sentences(priced: Priced) -> Iterator[str]:
    """The sustainable size beside this one, and how the field fares."""
    metrics, start = priced.metrics, _field_size(priced)
    if not start:
        return
    mines = ", so it mines the field" * (metrics["field_load"] > MINING_LOAD)
    first, last = (f"{metrics[f'{end}_temperature_c']:.0f}" for end in ("first", "least"))
    yield (
        f"{start} The plant draws {metrics['field_load'] * 100:.0f} % of the flow for that rating{mines}. Over its "
        f"life it uses {metrics['heat_used'] * 100:.0f} % of the heat within reach of the wells, and the fluid cools "
        f"from {first} to {last} °C."
    )
    if "reservoir_pressure_bar" in priced.cashflow:
        running = priced.cashflow[priced.cashflow["reservoir_pressure_bar"] > 0]
        (first_bar, last_bar), (first_mwh, last_mwh) = (
            running[key].iloc[[0, -1]] for key in ("reservoir_pressure_bar", "energy_mwh")
        )
        yield (
            f"From the first year to the last, the field's pressure falls from {first_bar:.0f} to {last_bar:.0f} bar, "
            f"and the output falls by {(1 - last_mwh / max(first_mwh, 1e-9)) * 100:.0f} %."
        )


def _resource(words: Words, priced: Priced) -> str:
    problem, metrics = priced.problem, priced.metrics
    if problem.model == "sanyal":
        output = words.value("resource.well_output", problem["resource.well_output"])
        return f"This is Sanyal's generic field, on which each well gives {output} at the start."
    if problem.values.get("production.series") is not None:
        return "The heat and the pumps' electricity of each year are taken from your table."
    depth = show(priced.design.get("well_depth_m", problem["resource.well_depth"]), "m")
    if problem.model == "heat":
        aquifer = [words.value(path, problem[path]) for path in ("resource.temperature", "resource.thickness")]
        rock = "".join(
            f", with a {name} of {words.value(f'resource.{name}', problem[f'resource.{name}'])}"
            for name in ("permeability", "transmissivity")
            if problem[f"resource.{name}"] is not None
        )
        return f"The source is an aquifer at {aquifer[0]}, {depth} deep and {aquifer[1]} thick{rock}."
    temperature = show(round(metrics["first_temperature_c"]), "degC")
    wells = [counted(round(metrics["initial_wells"]), "production well")]
    wells.append(counted(round(metrics["injection_wells"]), "injection well"))
    if problem["resource.type"] == "egs":
        field = f"an engineered reservoir (EGS), {depth} deep, whose water first arrives at {temperature}"
    else:
        field = f"{_FIELDS[problem['resource.type']]} at {temperature}, {depth} deep"
    explored = "It is already explored." if problem["resource.field"] == "known" else "It is not yet explored."
    later = round(metrics["makeup_wells"])
    drilling = f"The plant starts with {listed(wells)}" + f", and later gets {counted(later, 'make-up well')}" * bool(
        later
    )
    return " ".join(filter(None, [f"The resource is {field}.", explored, _field_size(priced), f"{drilling}."]))


def _financing(words: Words, priced: Priced) -> str:
    problem, debt = priced.problem, priced.metrics["debt_share"]
    loan = "There is no loan"
    if debt:
        terms = [words.value(path, problem[path]) for path in ("finance.loan_rate", "finance.loan_years")]
        loan = f"A loan at {terms[0]} over {terms[1]} pays {percent(debt)} of the capital"
        loan += " that the grant leaves" * bool(problem["finance.grant"])
    tax = f"income tax is {show(problem['finance.tax_rate'], '%')}" if problem["finance.tax_rate"] else "no income tax"
    text = f"{loan}, and {'there is ' * (bool(debt) and not problem['finance.tax_rate'])}{tax}."
    if support := [f"{name} of {words.value(path, problem[path])}" for path, name in _SUPPORT.items() if problem[path]]:
        text += f" The project gets {listed(support)}."
    if debt and np.isfinite(priced.metrics["min_dscr"]):
        text += f" The lowest debt service cover is {priced.metrics['min_dscr']:.2f}."
    if is_geared(priced):
        owners = show(round(priced.metrics["equity_rate"], 3), "%")
        wacc = show(problem["finance.discount_rate"], "%")
        cost = words.label("lcoe_per_mwh")
        text += f" {cost} uses the project's rate (WACC) of {wacc}, and NPV the owners' rate of {owners}."
    if problem["finance.price"] is not None:
        growth = problem["finance.price_escalation"]
        rate = problem["finance.inflation"] if growth is None else growth
        rises = f"rises by {show(rate, '%')} a year" if rate else "stays flat"
        text += f" The sale price is in {problem['price_year']} money, and {rises}."
    return text


def site_paragraph(words: Words, priced: Priced) -> str:
    """Describe the resource, the wells and the financing to a reader who has not seen the problem file."""
    return " ".join(filter(None, [_resource(words, priced), demand_sentence(priced), _financing(words, priced)]))


def design_risks(words: Words, priced: Priced) -> Iterator[str]:
    """Yield the large stakes that a design's key figures do not show: a failed exploration, and redrilling."""
    if stake := exploration_stake(priced):
        source = "You put" if default_risks.SUCCESS in priced.problem.given else "We put"
        yield (
            f"{default_risks.failure_of(priced.problem)}, and about {words.headline('capex', stake.lost)} would then "
            f"be lost. {source} that chance at {percent(stake.chance)}. The key figures assume that it succeeds."
        )
    elif is_unexplored(priced):
        yield "The field is not yet explored. All figures assume that exploration succeeds."
    yield from redrilling_sentences(words, priced)


def redrilling_sentences(words: Words, priced: Priced) -> Iterator[str]:
    """Yield when the wells of an engineered reservoir are first drilled anew, and what that costs."""
    flows = priced.cashflow
    if "redrilled_wells" in flows and flows["redrilled_wells"].any():
        first = flows[flows["redrilled_wells"] > 0].iloc[0]
        yield (
            f"The rock cools, so the wells must be drilled anew. The first time is in {first['calendar_year']:.0f}, "
            f"for about {words.headline('capex', first['makeup_cost'])} in that year's money."
        )
