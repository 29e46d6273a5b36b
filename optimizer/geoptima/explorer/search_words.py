"""The words under which the search box finds an input, beyond those of its label, path, description and choices."""

from fnmatch import fnmatchcase

from geoptima.inputs.schema.catalog import inputs_of

_EGS = "EGS enhanced engineered hot dry rock HDR petrothermal"

USUAL_WORDS = {
    _EGS: "resource.type",
    "hydrothermal steam vapor dominated conventional": "resource.type",
    "binary organic Rankine": "design.cycle plant.orc_* plant.min_orc_pinch",
    "district heating DH CHP cogeneration town load": "network.demand finance.heat_price",
    "gas boiler peak backup": "finance.fuel_price plant.boiler_efficiency costs.boiler_per_kw",
    "technology": "design.cycle",
    "WACC cost of capital": "finance.discount_rate finance.equity_rate finance.interest_rate",
    "hurdle ROE cost of equity": "finance.equity_rate",
    "PPA tariff offtake revenue electricity": "finance.price finance.price_* finance.feed_in_*",
    "FiT CfD subsidy": "finance.feed_in_*",
    "escalator indexation": "*escalation",
    "CPI": "finance.inflation costs.price_index",
    "REC green guarantee of origin": "finance.certificate_price",
    "opex O&M operating maintenance running cost": "costs.om* costs.fixed_om costs.opex_* costs.scale.om costs.ageing",
    "capex capital investment cost": "costs.replace.* costs.scale.plant costs.scale.drilling costs.scale.capital "
    "costs.capital costs.well_cost* costs.wells costs.base costs.per_kw costs.contingency costs.owner costs.model",
    "EPC": "costs.replace.plant* costs.scale.plant",
    "capex budget limit": "constraints",
    "gearing leverage debt financing": "finance.equity_share finance.debt_cover finance.loan_* finance.gearing_premium",
    "DSCR coverage": "finance.debt_cover",
    "tenor maturity": "finance.loan_years",
    "ITC IRA incentive": "finance.investment_credit*",
    "PTC IRA incentive": "finance.production_credit*",
    "subsidy incentive": "finance.grant finance.max_grant_share",
    "corporate CIT": "finance.tax_rate",
    "NOL": "finance.carry_losses finance.refund_losses",
    "COD schedule lead time": "finance.construction_years finance.start_year finance.delay_years",
    "FX forex": "currency exchange_rate",
    "euro dollar": "currency exchange_rate",
    "NCG non-condensable noncondensable gas": "resource.gas_content resource.h2s plant.gas_* "
    "plant.condenser_gas_pressure",
    "emissions GHG": "resource.gas_content costs.carbon_price",
    "sulfide": "resource.h2s",
    "TDS brine chemistry": "resource.salinity resource.silica*",
    "scaling SSI": "resource.silica* resource.min_injection_temperature",
    "reinjection": "*inject*",
    "PI permeability deliverability": "resource.productivity resource.injectivity resource.impedance",
    "flow rate flowrate": "*flow_per_well design.flow",
    "TVD": "*.well_depth",
    "BHT": "resource.temperature resource.gradient",
    "thermal drawdown decline": "resource.drawdown resource.temperature_series",
    "dry hole": "resource.drilling_success",
    "greenfield brownfield": "resource.field",
    "frac fracking": "costs.stimulation costs.scale.stimulation design.fractures",
    "horizontal": "design.lateral_length costs.lateral_per_m",
    "makeup infill": "design.makeup_years design.schedule site.max_wells_per_year",
    "climate weather ambient": "site.air_temperature site.wet_bulb site.seasonal_swing",
    "dry bulb": "site.air_temperature",
    "humidity": "site.wet_bulb",
    "ACC air-cooled condenser": "plant.cooling plant.air_approach plant.min_air_approach",
    "ESP LSP downhole": "plant.lift plant.max_pump_* plant.well_pump_efficiency costs.pump*",
    "parasitic auxiliary": "plant.*pump_efficiency plant.*pump_pressure plant.fan_power",
    "capacity factor uptime": "plant.availability production.load_hours",
    "grid interconnection connection": "*transmission* costs.line_cost",
    "size MW nameplate": "design.capacity",
    "lifetime": "design.plant_life",
    "abandonment abex decommissioning": "costs.decommissioning",
    "risk Monte Carlo P90 P50 P10": "uncertainty",
}
"""The field's usual words, and the paths that they find. A path may hold `*`."""


def usual_words(model: str, path: str) -> str:
    """Return the field's usual words for an input. An input that only an EGS has is found by the words for that."""
    found = [
        words for words, patterns in USUAL_WORDS.items() if any(fnmatchcase(path, one) for one in patterns.split())
    ]
    item = inputs_of(model).get(path)
    if item and item.kind.only.get("resource.type") == ("egs",):
        found.append(_EGS)
    return " ".join(found)
