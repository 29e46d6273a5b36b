# In which years should I drill, with one rig and a price that steps up?
#   geoptima optimize drilling_plan.yaml
format: 2
name: A drilling plan for a contract that steps up in year 11
price_year: 2024
resource:
  temperature: 240 degC
  area: 8 km^2
site:
  max_wells_per_year: 2
finance:
  price_series: [70, 70, 70, 70, 70, 35, 35, 35, 35, 35, 120, 120, 120, 120, 120,
                 120, 120, 120, 120, 120, 90, 90, 90, 90, 90]   # USD/MWh; or the name of a table
  tax_rate: 25 %
design:
  cycle: [single_flash, double_flash]
  capacity: {min: 30 MW, max: 100 MW, step: 5 MW}
  makeup_years: schedule
  plant_life: {min: 20, max: 25}
objective: maximize npv
