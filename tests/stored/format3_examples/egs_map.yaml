# Where on a map is an EGS cheapest, how deep should each cell be drilled, and how much does it hold?
#   geoptima screen egs_map.yaml egs_map.csv
# The temperatures in egs_map.csv are invented. They say nothing about the real places at those coordinates.
format: 3
name: An EGS map with invented temperatures
price_year: 2024
resource:
  type: egs                 # the table gives each cell's temperatures by depth, so this file needs none
  field: known
  usable_share: 20 %        # of each cell's area; the rest is taken to be towns, water and protected land
finance:
  price: 200 USD/MWh
design:
  cycle: [double_flash, orc]
  capacity: 100 MW          # of one plant; a cell may hold many
  well_depth: auto          # 500 to 7,000 m, but no deeper than the cell's temperatures reach
  flow_per_well: {min: 40 kg/s, max: 160 kg/s, step: 5 kg/s}
  redrill_years: [8, 10, 15, 30]
objective: minimize lcoe
