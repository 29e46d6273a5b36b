# How large should the first step be, when the field could be almost any size?
#   geoptima stage stage_steps.yaml
format: 3
name: Steps on a field of very uncertain size
price_year: 2024
resource:
  temperature: 260 degC
  exploration_success: 60 %
finance:
  price: 125 USD/MWh        # the sale price in 2024 money; it rises with inflation. This example has no tax or loan
design:
  plant_life: 30
stage:
  field_size: {p90: 20 MW, p50: 55 MW, p10: 150 MW}
  unit_sizes: [20 MW, 30 MW, 60 MW, 90 MW]
  max_steps: 5
  scenarios: 20
