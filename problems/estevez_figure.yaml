# Can I redraw Estévez's Figure 7, capital cost per kW by cycle, at each of his flows?
#   geoptima sweep estevez_figure.yaml --vary resource.temperature=100:340:25 --vary design.cycle=single_flash,double_flash,orc
#   geoptima sweep estevez_figure.yaml --vary resource.temperature=100:340:25 --vary design.cycle=single_flash,double_flash,orc --set design.flow=600
#   geoptima sweep estevez_figure.yaml --vary resource.temperature=100:340:25 --vary design.cycle=single_flash,double_flash,orc --set design.flow=1000
format: 3
name: Capital cost per kW, after Estévez
price_year: 2010
resource:
  temperature: 240 degC
  drilling_success: 100 %   # Estévez's drilling cost per MW already includes failed wells
  injection_well_ratio: 0.75
  silica_saturation:        # left empty, because Estévez has no silica limit
  standby_wells: 1
  well_life:                # left empty, because Estévez's wells do not wear out
site:
  wet_bulb: 15 degC
  seasonal_swing: 0 K
  transmission: 0 km        # Estévez's cost ranges leave out the power line
plant:                      # Estévez's plants are wet-cooled and tuned for output; he gives no pressures or pinches
  tuning: output
  cooling: wet
  turbine_efficiency: 85 %  # the same efficiencies at every size, and no non-condensable gas in the condenser
  generator_efficiency: 98 %
  condenser_gas_pressure: 0 bar
  cooling_approach: 2.8 K
  condenser_pinch: 4.2 K
  steam_pressure_loss: 0 bar
  flash_min_temperature: 160 degC
  orc_max_temperature: 180 degC
  orc_fluid: isopentane
  orc_type: subcritical
  orc_pinch: 7 K
  orc_recuperator: true
  orc_pressure_loss: 0 %
  max_pump_temperature:
  production_pump_pressure: 0 bar   # Estévez has no well pumps
  injection_pump_pressure: 0 bar
costs:
  model: equipment
  basis: published
  drilling: statistical
  well_curve: estevez
  learning_wells: 4.6       # Estévez's extra wells for learning a new field, the same for a plant of any size
design:
  cycle: [single_flash, double_flash, orc]
  flow: 300 kg/s
  makeup_years: 30
  plant_life: 30
objective: minimize capex_per_kw
