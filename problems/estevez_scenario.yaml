# What does Estévez's reference plant cost, item by item?
#   geoptima evaluate estevez_scenario.yaml
format: 3
name: Single flash at 240 °C and 300 kg/s (Estévez, Table 5)
model: power
price_year: 2010
resource:
  temperature: 240 degC
  field: unknown
  drilling_success: 100 %   # Estévez's drilling cost per MW already includes failed wells
  injection_well_ratio: 0.75
  silica_saturation:        # left empty, because Estévez has no silica limit
  standby_wells: 1
  well_life:                # left empty, because Estévez's wells do not wear out
site:
  wet_bulb: 15 degC
  seasonal_swing: 0 K
  transmission: 10 km
plant:                      # Estévez's plants are wet-cooled and tuned for output; he gives no pressures or pinches
  tuning: output
  cooling: wet
  turbine_efficiency: 85 %  # the same efficiencies at every size, and no non-condensable gas in the condenser
  generator_efficiency: 98 %
  condenser_gas_pressure: 0 bar
  cooling_approach: 2.8 K
  condenser_pinch: 4.2 K
  steam_pressure_loss: 0 bar
  max_pump_temperature:
  production_pump_pressure: 20 bar
  injection_pump_pressure: 10 bar
costs:
  model: equipment
  basis: published
  drilling: statistical
  learning_wells: 4.6       # Estévez's extra wells for learning a new field, the same for a plant of any size
  line_cost: estevez        # Estévez's price per km of power line, the same at any voltage
  om: 28 USD/MWh
  om_includes_makeup: true
design:
  cycle: single_flash
  flow: 300 kg/s
  makeup_years: 30
  plant_life: 30
objective: minimize capex_per_kw
