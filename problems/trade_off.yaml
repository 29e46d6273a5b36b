# How much NPV does each extra dollar of capital buy?
#   geoptima pareto trade_off.yaml -o "minimize capex" -o "maximize npv"
#   geoptima pareto trade_off.yaml -o "minimize lcoe" -o "minimize wells_drilled"
format: 3
name: Capital against NPV on a 215 °C field
price_year: 2024
resource:
  temperature: 215 degC
  area: 8 km^2
  flow_per_well: 80 kg/s
  well_depth: 2000 m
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
  capacity: {min: 10 MW, max: 150 MW, step: 1 MW}
  makeup_years: {min: 0, max: 30}
  plant_life: 30
