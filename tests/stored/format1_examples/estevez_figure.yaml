# Can I redraw Estévez's Figure 7, capital cost per kW by cycle, at each of his flows?
#   geoptima sweep estevez_figure.yaml --vary resource.temperature=100:340:25 --vary design.cycle=single_flash,double_flash,orc
#   geoptima sweep estevez_figure.yaml --vary resource.temperature=100:340:25 --vary design.cycle=single_flash,double_flash,orc --set design.flow=600
#   geoptima sweep estevez_figure.yaml --vary resource.temperature=100:340:25 --vary design.cycle=single_flash,double_flash,orc --set design.flow=1000
format: 1
name: Capital cost per kW, after Estévez
price_year: 2010
resource:
  temperature: 240 degC
site:
  transmission: 0 km        # his ranges leave the line out
plant:
  orc_max_temperature: 180 degC
  production_pump_pressure: 0 bar   # he has no well pumps
  injection_pump_pressure: 0 bar
costs:
  basis: published
  drilling: statistical
design:
  flow: 300 kg/s
  makeup_years: 30
  plant_life: 30
objective: minimize capex_per_kw
