# In which years should I drill, with one rig, and five lean years between two contracts?
#   geoptima optimize drilling_plan.yaml
format: 3
name: A drilling plan for five lean years between two contracts
price_year: 2024
resource:
  temperature: 240 degC
  area: 8 km^2
  field: known
site:
  max_wells_per_year: 2
finance:
  # USD/MWh in each year of operation: a tariff, the open market, then a new contract. A table's file name also works
  price_series: [190, 190, 190, 190, 190, 40, 40, 40, 40, 40, 180, 180, 180, 180, 180,
                 180, 180, 180, 180, 180, 180, 180, 180, 180, 180]
  price_escalation: 0 %     # the prices above are nominal; without this line they would rise with inflation, as costs do
  tax_rate: 25 %
design:
  cycle: [single_flash, double_flash]
  capacity: {min: 30 MW, max: 100 MW, step: 5 MW}
  makeup_years: schedule
  plant_life: 25            # years; the plant runs to the end of the second contract
objective: maximize npv
