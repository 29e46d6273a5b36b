# Which of my prospects are best, and what should each one be?
#   geoptima screen prospects.yaml prospects.csv
# The prospects are invented. This file supplies every input that a row of the table does not give.
format: 3
name: Ten prospects
price_year: 2024
resource:
  temperature: 200 degC
  flow_per_well: 80 kg/s
finance:
  discount_rate: 8 %        # the nominal discount rate of the whole project (WACC)
  inflation: 2 %
  price: 145 USD/MWh        # the sale price in 2024 money; it rises with inflation
  equity_share: 35 %
  loan_rate: 6 %
  loan_years: 18
  tax_rate: 25 %
design:
  capacity: {min: 2 MW, max: 150 MW, step: 0.5 MW}
  makeup_years: {min: 0, max: 30}
  plant_life: 30
objective: minimize lcoe
