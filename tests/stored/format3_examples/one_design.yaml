# What does the plant that I have in mind cost and earn?
#   geoptima evaluate one_design.yaml
format: 3
name: A 25 MW binary plant at 165 °C
price_year: 2024
resource:
  temperature: 165 degC
  flow_per_well: 100 kg/s
  well_depth: 1500 m
  area: 6 km^2
  field: known              # the field is proven, so no exploration is left to pay for
  min_injection_temperature: 70 degC   # keeps the brine warm enough to avoid silica scaling
plant:
  orc_fluid: isobutane
finance:
  discount_rate: 8 %        # the nominal discount rate of the whole project (WACC)
  inflation: 2 %
  price: 185 USD/MWh        # the sale price in 2024 money; it rises with inflation
  equity_share: 35 %
  loan_rate: 6 %
  loan_years: 18
  tax_rate: 25 %
design:
  cycle: orc
  capacity: 25 MW
  makeup_years: 20
  plant_life: 30
