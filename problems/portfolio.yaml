# Which of my prospects should I build, and when, with the money that I have?
#   geoptima portfolio portfolio.yaml prospects.csv --budget "900 MUSD" --yearly-budget "200 MUSD"
#   geoptima portfolio portfolio.yaml prospects.csv --target "4=100 MW" --target "8=250 MW"
# A target such as "4=100 MW" is the mean power to deliver in year 4, after outages.
# The NPVs assume that every prospect proves to be as the table describes it.
format: 3
name: A portfolio of ten prospects
price_year: 2024
resource:
  temperature: 200 degC
finance:
  discount_rate: 8 %        # the nominal discount rate of the whole project (WACC)
  inflation: 2 %
  price: 145 USD/MWh        # the sale price in 2024 money; it rises with inflation
  equity_share: 35 %
  loan_rate: 6 %
  loan_years: 18
  tax_rate: 25 %
design:
  capacity: {min: 5 MW, max: 150 MW, step: 5 MW}
  makeup_years: {min: 0, max: 30, step: 5}
  plant_life: 30
