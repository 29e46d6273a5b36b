# How large should I build on a field that is proven, but whose size I do not know?
#   geoptima optimize robust_design.yaml
#   geoptima pareto robust_design.yaml -o "maximize mean(npv)" -o "maximize cvar10(npv)"
format: 3
name: Sizing a plant for an uncertain field
price_year: 2024
resource:
  temperature: 215 degC
  area: 9 km^2
  flow_per_well: 80 kg/s
  well_depth: 2000 m
  field: known
site:
  transmission: 15 km
finance:
  discount_rate: 8 %        # the nominal discount rate of the whole project (WACC)
  inflation: 2 %
  price: 160 USD/MWh        # the sale price in 2024 money; it rises with inflation
  equity_share: 35 %
  loan_rate: 6 %
  loan_years: 18
  tax_rate: 25 %
design:
  cycle: [single_flash, double_flash]
  capacity: {min: 10 MW, max: 100 MW, step: 2 MW}
  makeup_years: {min: 0, max: 30, step: 6}
  plant_life: 30
objective: maximize p10(npv)   # the NPV that nine outcomes in ten exceed
uncertainty:
  preset: stefansson        # Stefánsson's published spreads of plant cost and well yield
  resource.temperature: {distribution: triangular, min: 195 degC, mode: 215 degC, max: 230 degC}
  resource.area: {p90: 5 km^2, p50: 9 km^2, p10: 15 km^2}
  finance.price: {distribution: normal, mean: 160 USD/MWh, sd: 10 USD/MWh}
  correlations:
    - {between: [resource.area, resource.flow_per_well], rank: 0.5}
