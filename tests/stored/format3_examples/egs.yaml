# How deep should an EGS project drill, how hard should it pump, and when should it drill again?
#   geoptima optimize egs.yaml
# The rock is like that of Fervo's Cape Station, after GEOPHIRES's case study of it.
format: 3
name: An EGS project like Cape Station
price_year: 2024
resource:
  type: egs
  gradient: 74 K/km             # for upper layers with other gradients, add layers: [{thickness, gradient}]
  surface_temperature: 10 degC
  field: known
  fracture_spacing: 18 m
  fracture_area: 70000 m^2      # the area of one face of one fracture
  flow_variation: 30 %          # how unevenly the fractures share the flow; 0 % is optimistic
  impedance: 0.98               # bar lost in the rock, per kg/s of one producer
  well_diameter: 0.244 m
  water_loss: 15 %
  rock_conductivity: 3.05 W/m/K
  rock_density: 2800 kg/m^3
  rock_heat_capacity: 790 J/kg/K
site:
  air_temperature: 10 degC
  seasonal_swing: 12 K
finance:
  price: 165 USD/MWh            # the sale price in 2024 money; it rises with inflation. This example has no tax or loan
design:
  cycle: orc
  capacity: {min: 80 MW, max: 100 MW, step: 2 MW}
  flow_per_well: {min: 30 kg/s, max: 160 kg/s, step: 5 kg/s}
  well_depth: {min: 2000 m, max: 4400 m, step: 100 m}
  lateral_length: 1450 m        # give a range to let the optimizer choose the length
  redrill_years: [8, 10, 15, 20, 30]
  plant_life: [20, 25, 30]
objective: minimize lcoe
