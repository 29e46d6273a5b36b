# The inputs that a header in words can name in format 1, by model. This list never changes.
# Those under "short" go by the last part of their path too, and those under "whole" only by all of it.
power:
  short: >
    resource.temperature resource.max_flow resource.other_flow resource.flow_per_well resource.well_depth
    resource.self_flow_temperature resource.decline resource.decline_at resource.drawdown resource.reserve_margin
    resource.standby_wells resource.injection_well_ratio resource.gas_content resource.min_injection_temperature
    site.wet_bulb site.transmission site.max_wells_per_year plant.availability plant.turbine_efficiency
    plant.generator_efficiency plant.pump_efficiency plant.cooling_approach plant.cooling_range plant.condenser_pinch
    plant.cooling_pump_pressure plant.fan_power plant.min_flash_pressure plant.flash_min_temperature
    plant.flash_max_temperature plant.orc_pinch plant.orc_recuperator_pinch plant.orc_min_temperature
    plant.orc_max_temperature plant.production_pump_pressure plant.injection_pump_pressure plant.well_pump_efficiency
    finance.discount_rate finance.inflation finance.construction_years finance.delay_years finance.price
    finance.price_escalation finance.feed_in_price finance.feed_in_years finance.feed_in_escalation
    finance.certificate_price finance.royalty finance.equity_share finance.loan_rate finance.loan_years
    finance.tax_rate finance.depreciation_years
  whole: >
    resource.field resource.decline_grows_with_size plant.orc_fluid plant.orc_recuperator costs.price_index
    costs.escalation costs.well_cost costs.om costs.om_variable_share costs.overhaul_interval costs.overhaul
    costs.decommissioning costs.model costs.basis costs.drilling costs.learning_wells costs.yield_per_km
    costs.om_includes_makeup costs.carbon_price costs.scale.exploration costs.scale.drilling costs.scale.gathering
    costs.scale.plant costs.scale.transmission costs.scale.om costs.replace.exploration costs.replace.drilling
    costs.replace.gathering costs.replace.plant costs.replace.transmission costs.replace.exploration_per_kw
    costs.replace.drilling_per_kw costs.replace.gathering_per_kw costs.replace.plant_per_kw
    costs.replace.transmission_per_km finance.price_series design.capacity design.flow design.plant_life
    design.makeup_years design.cycle design.schedule
sanyal:
  short: >
    resource.well_output resource.decline resource.decline_at resource.reserve_margin resource.standby_wells
    plant.availability finance.discount_rate finance.inflation finance.construction_years finance.delay_years
    finance.price finance.price_escalation finance.feed_in_price finance.feed_in_years finance.feed_in_escalation
    finance.certificate_price finance.royalty finance.equity_share finance.loan_rate finance.loan_years
    finance.tax_rate finance.depreciation_years finance.interest_rate finance.amortization_years
  whole: >
    resource.decline_grows_with_size costs.price_index costs.escalation costs.well_cost costs.om
    costs.om_variable_share costs.overhaul_interval costs.overhaul costs.decommissioning costs.economy_of_scale
    costs.capital costs.scale.capital costs.scale.om costs.scale.drilling finance.price_series design.capacity
    design.plant_life design.makeup_years
heat:
  short: >
    production.load_hours production.production_wells production.injection_wells resource.temperature
    resource.well_depth resource.thickness resource.porosity resource.rock_heat_capacity resource.brine_heat_capacity
    resource.brine_density resource.productivity resource.injectivity site.heat_demand site.max_injection_pressure
    site.max_production_drawdown plant.well_pump_efficiency finance.discount_rate finance.inflation
    finance.construction_years finance.delay_years finance.price finance.price_escalation finance.feed_in_price
    finance.feed_in_years finance.feed_in_escalation finance.certificate_price finance.royalty finance.equity_share
    finance.loan_rate finance.loan_years finance.tax_rate finance.depreciation_years finance.electricity_price
  whole: >
    production.series costs.price_index costs.escalation costs.wells costs.base costs.per_kw costs.contingency
    costs.pump costs.pump_life costs.opex_base costs.opex_per_kw costs.decommissioning costs.scale.drilling
    costs.scale.plant costs.scale.om finance.price_series design.flow design.well_spacing design.injection_temperature
    design.plant_life
