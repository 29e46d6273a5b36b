# How hard should I pump a heat doublet, and how far apart should its wells be?
#   geoptima optimize heat_doublet.yaml
format: 3
name: A doublet for a heat network
model: heat
currency: EUR
exchange_rate: 0.92         # the euros that one USD buys; it converts only the built-in well cost
price_year: 2024
resource:
  temperature: 75 degC
  well_depth: 2200 m
  thickness: 80 m
  productivity: 0.8 kg/s/bar
  injectivity: 1.2 kg/s/bar
site:
  heat_demand: 20 MW
  max_injection_pressure: 90 bar
costs:
  base: 3 MEUR              # the fixed cost of the surface plant, as in the defaults of TNO ThermoGIS
  per_kw: 300 EUR/kW
  pump: 500 kEUR
  opex_base: 100 kEUR/year
  opex_per_kw: 50 EUR/kW/year
finance:
  construction_years: 1
  price: 70 EUR/MWh         # the sale price in 2024 money; it rises with inflation
  electricity_price: 160 EUR/MWh
  equity_share: 30 %
  tax_rate: 25 %
design:
  flow: {min: 20 kg/s, max: 140 kg/s, step: 1 kg/s}
  well_spacing: {min: 600 m, max: 2500 m, step: 50 m}
  injection_temperature: {min: 35 degC, max: 50 degC, step: 5 degC}   # no colder than the heat network's return
  plant_life: {min: 20, max: 40}                                      # years; no longer than the permit allows
objective: maximize npv
