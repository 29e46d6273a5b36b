# Which inputs matter, and how far can they move before the answer changes?
#   geoptima sensitivity what_matters.yaml
#   geoptima sensitivity what_matters.yaml --metric npv --input finance.price --input resource.temperature
format: 2
name: What matters on a 190 °C field
price_year: 2024
resource:
  temperature: 190 degC
  area: 8 km^2
finance:
  discount_rate: 8 %
  inflation: 2 %
  price: 105 USD/MWh
  equity_share: 35 %
  loan_rate: 6 %
  loan_years: 18
  tax_rate: 25 %
design:
  capacity: {min: 10 MW, max: 80 MW, step: 1 MW}
  plant_life: 30
