# What is the production that my reservoir simulator predicts worth?
#   geoptima optimize heat_series.yaml
format: 3
name: A heat project from a yearly series
model: heat
currency: EUR
price_year: 2024
production:
  series: heat_series.csv   # yearly heat and pump electricity; the figures are invented
costs:
  wells: 12 MEUR
  base: 3 MEUR              # the fixed cost of the surface plant, as in the defaults of TNO ThermoGIS
  per_kw: 300 EUR/kW
  pump: 500 kEUR
  opex_base: 100 kEUR/year
  opex_per_kw: 50 EUR/kW/year
finance:
  construction_years: 1
  price: 50 EUR/MWh         # the sale price in 2024 money; it rises with inflation
  electricity_price: 160 EUR/MWh
  equity_share: 30 %
  tax_rate: 25 %
design:
  plant_life: {min: 10, max: 25}   # the production series ends after 25 years
objective: maximize npv
