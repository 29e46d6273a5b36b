# How likely is this plant to lose money?
#   geoptima risk risk.yaml
format: 2
name: The risk in a 60 MW double flash plant
price_year: 2024
resource:
  temperature: 215 degC
  max_flow: 900 kg/s
  flow_per_well: 80 kg/s
  well_depth: 2000 m
  decline: 4 %
site:
  transmission: 15 km
finance:
  discount_rate: 8 %
  inflation: 2 %
  price: 105 USD/MWh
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
  preset: stefansson        # plant cost, well yield and learning wells
  resource.temperature: {distribution: triangular, min: 195 degC, mode: 215 degC, max: 230 degC}
  resource.max_flow: {p90: 500 kg/s, p50: 900 kg/s, p10: 1500 kg/s}
  finance.price: {distribution: normal, mean: 105 USD/MWh, sd: 10 USD/MWh}
  correlations:
    - {between: [resource.max_flow, resource.flow_per_well], rank: 0.5}
