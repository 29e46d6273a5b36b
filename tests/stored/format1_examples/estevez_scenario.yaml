# What does Estévez's reference plant cost, item by item?
#   geoptima evaluate estevez_scenario.yaml
format: 1
name: Single flash at 240 °C and 300 kg/s (Estévez, Table 5)
model: power
price_year: 2010
resource:
  temperature: 240 degC
  field: unknown
  well_depth: 1890 m
site:
  transmission: 10 km
costs:
  model: equipment
  basis: published
  drilling: statistical
  om: 28 USD/MWh
  om_includes_makeup: true
design:
  cycle: single_flash
  flow: 300 kg/s
  makeup_years: 30
  plant_life: 30
objective: minimize capex_per_kw
