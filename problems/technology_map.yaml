# Which cycle wins at which temperature and flow?
#   geoptima sweep technology_map.yaml --vary resource.temperature=100:340:25 --vary design.flow=100:1000:10
format: 3
name: Technology map
price_year: 2024
resource:
  temperature: 200 degC     # the sweep replaces this temperature, and design.flow below
  well_depth: 2000 m
  sustainable_power: 100 MW
design:
  cycle: [single_flash, double_flash, orc, flash_orc]
  flow: 500 kg/s
  makeup_years: {min: 0, max: 30}
  plant_life: 30
objective: minimize lcoe
