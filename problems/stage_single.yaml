# Do steps still pay when the field's size is fairly well known?
#   geoptima stage stage_single.yaml
format: 3
name: One plant on a well-surveyed field
price_year: 2024
resource:
  temperature: 260 degC
  exploration_success: 90 %
finance:
  price: 125 USD/MWh        # the sale price in 2024 money; it rises with inflation. This example has no tax or loan
design:
  plant_life: 30
stage:
  field_size:
    - {size: 52 MW, probability: 25 %}
    - {size: 60 MW, probability: 50 %}
    - {size: 70 MW, probability: 25 %}
  unit_sizes: [20 MW, 30 MW, 60 MW]
