# How large should the doublet and the heat pump of a town's heat network be, with a gas boiler for the rest?
#   geoptima optimize district_heat.yaml
#   geoptima pareto district_heat.yaml -o "minimize lcoe" -o "maximize geothermal_share"
#   geoptima risk district_heat.yaml
format: 3
name: A town's heat network
model: heat
currency: EUR
exchange_rate: 0.924        # the euros that one USD buys; it converts only the built-in costs
price_year: 2024
resource:
  temperature: 72 degC
  well_depth: 2000 m
  thickness: 120 m
  net_to_gross: 85 %
  permeability: 350 mD
site:
  air_temperature: 9 degC
network:
  demand: 100 GWh/year      # or the name of your own table of hours, days or months
  supply_temperature: 80 degC
  return_temperature: 40 degC
finance:
  discount_rate: 6 %
  construction_years: 1
  price: 75 EUR/MWh         # what the network pays for all of its heat
  electricity_price: 120 EUR/MWh
  fuel_price: 70 EUR/MWh    # gas, with its taxes and the price of its CO2
design:
  flow: {min: 40 kg/s, max: 140 kg/s, step: 5 kg/s}
  well_spacing: {min: 800 m, max: 2000 m, step: 200 m}
  injection_temperature: [15 degC, 20 degC, 25 degC, 30 degC, 35 degC, 44 degC]
  heat_pump: {min: 0 MW, max: 16 MW, step: 2 MW}
  doublets: [1, 2]
  plant_life: 30
objective: minimize lcoe
uncertainty:
  resource.permeability: {distribution: lognormal, mean: 350 mD, sd: 150 mD}
  resource.thickness: {distribution: normal, mean: 120 m, sd: 20 m}
