# Which plant should I build on this field?
#   geoptima optimize plant_size.yaml
# Other units convert (464 °F, 1080 t/h, 9 c/kWh). docs/reference.md lists every input and its default.
format: 2
name: What to build on a 215 °C field
model: power
currency: USD
price_year: 2024            # all money is in this year's terms
resource:
  temperature: 215 degC
  area: 8 km^2              # or volume, or max_flow; decline and cooling follow the load on this
  flow_per_well: 80 kg/s
  well_depth: 2000 m
  field: unknown            # pays for exploration and learning wells; or: known
site:
  transmission: 15 km
finance:
  discount_rate: 8 %        # nominal, of the whole project
  inflation: 2 %
  price: 105 USD/MWh        # rises with inflation; NPV and IRR need it
  equity_share: 35 %        # the owners' own rate follows from these, unless you give equity_rate
  loan_rate: 6 %
  loan_years: 18
  tax_rate: 25 %
  depreciation_years: 15
design:                     # one value fixes a decision; a list or a range frees it
  cycle: [single_flash, double_flash, orc, dry_steam, flash_orc]
  capacity: {min: 5 MW, max: 150 MW, step: 0.5 MW}
  makeup_years: {min: 0, max: 50}
  plant_life: {min: 15, max: 50}
objective: minimize lcoe    # or: maximize npv
constraints:
  - capex <= 600 MUSD
