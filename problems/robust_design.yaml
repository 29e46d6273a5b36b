# How large should I build when I do not know the field?
#   geoptima optimize robust_design.yaml
#   geoptima pareto robust_design.yaml -o "maximize mean(npv)" -o "maximize cvar10(npv)"
format: 2
name: Sizing a plant for an uncertain field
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
  cycle: [single_flash, double_flash]
  capacity: {min: 10 MW, max: 100 MW, step: 2 MW}
  makeup_years: {min: 15, max: 30, step: 3}
  plant_life: 30
objective: maximize p10(npv)   # the NPV that nine outcomes in ten exceed
uncertainty:
  preset: stefansson        # plant cost, well yield and learning wells
  resource.temperature: {distribution: triangular, min: 195 degC, mode: 215 degC, max: 230 degC}
  resource.max_flow: {p90: 500 kg/s, p50: 900 kg/s, p10: 1500 kg/s}
  finance.price: {distribution: normal, mean: 105 USD/MWh, sd: 10 USD/MWh}
  correlations:
    - {between: [resource.max_flow, resource.flow_per_well], rank: 0.5}
