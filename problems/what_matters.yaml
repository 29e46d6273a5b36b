# Which inputs matter, and how far can they move before the answer changes?
#   geoptima sensitivity what_matters.yaml
#   geoptima sensitivity what_matters.yaml --metric npv --input finance.price --input resource.temperature
format: 3
name: What matters on a 190 °C field
price_year: 2024
resource:
  temperature: 190 degC
  area: 8 km^2
finance:
  discount_rate: 8 %        # the nominal discount rate of the whole project (WACC)
  inflation: 2 %
  price: 165 USD/MWh        # the sale price in 2024 money; it rises with inflation
  equity_share: 35 %
  loan_rate: 6 %
  loan_years: 18
  tax_rate: 25 %
design:
  cycle: [double_flash, orc]
  capacity: {min: 15 MW, max: 65 MW, step: 5 MW}
  makeup_years: {min: 0, max: 30, step: 6}
  plant_life: 30
