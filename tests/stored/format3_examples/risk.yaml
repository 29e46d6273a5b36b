# How likely is this plant to lose money?
#   geoptima risk risk.yaml
# Besides the inputs under uncertainty, the study samples the error of the built-in costs.
# A cost for which you give your own quote, such as costs.well_cost, gets no such error.
format: 3
name: The risk in a 60 MW double flash plant
price_year: 2024
resource:
  temperature: 215 degC
  area: 9 km^2
  flow_per_well: 80 kg/s
  well_depth: 2000 m
  field: unknown            # exploration can fail on an unknown field; write known once wells have proven it
  exploration_success: 60 %
site:
  transmission: 15 km
finance:
  discount_rate: 8 %        # the nominal discount rate of the whole project (WACC)
  inflation: 2 %
  price: 145 USD/MWh        # the sale price in 2024 money; it rises with inflation
  equity_share: 35 %
  loan_rate: 6 %
  loan_years: 18
  tax_rate: 25 %
design:
  cycle: double_flash
  capacity: 60 MW
  makeup_years: 24
  plant_life: 30
uncertainty:
  preset: stefansson        # Stefánsson's published spreads of plant cost, well yield and learning wells
  resource.temperature: {distribution: triangular, min: 195 degC, mode: 215 degC, max: 230 degC}
  resource.area: {p90: 5 km^2, p50: 9 km^2, p10: 15 km^2}
  finance.price: {distribution: normal, mean: 145 USD/MWh, sd: 10 USD/MWh}
  correlations:
    - {between: [resource.area, resource.flow_per_well], rank: 0.5}
