# How large a binary plant should I build, if it also heats a town?
#   geoptima optimize cogeneration.yaml
# The site is like those of the Molasse basin south of Munich. Its figures and prices are illustrative.
format: 3
name: Power and district heat near Munich
currency: EUR
exchange_rate: 0.924        # EUR per USD in 2024, for the built-in costs
price_year: 2024
resource:
  temperature: 150 degC
  flow_per_well: 130 kg/s
  well_depth: 4000 m
  max_flow: 400 kg/s        # what the licence allows
  area: 40 km^2
  field: known
site:
  air_temperature: 9 degC
  seasonal_swing: 10 K
network:
  demand: 80 GWh/year       # the weather spreads it over the year; a table's file name also works
  supply_temperature: 85 degC
  return_temperature: 50 degC
  length: 5 km              # the pipeline to the town, which the project pays for
finance:
  discount_rate: 6 %
  feed_in_price: 250 EUR/MWh   # a fixed tariff for the electricity, followed by the market price
  feed_in_years: 20
  price: 90 EUR/MWh
  heat_price: 40 EUR/MWh    # in 2024 money; it rises with inflation
design:
  cycle: orc
  capacity: {min: 2 MW, max: 16 MW, step: 0.5 MW}
  plant_life: 30
objective: maximize npv
