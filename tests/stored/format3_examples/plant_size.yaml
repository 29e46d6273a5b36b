# Which plant should I build on this field?
#   geoptima optimize plant_size.yaml
# You can write other units, such as 464 °F, 1080 t/h or 9 c/kWh. docs/reference.md lists every input and its default.
format: 3
name: What to build on this field
model: power
currency: USD               # for another currency, add exchange_rate and write your amounts in that currency
price_year: 2024            # all amounts are in the money of this year
resource:
  temperature: 215 degC
  area: 8 km^2              # the field's size (or give volume or max_flow); a larger plant depletes it faster
  flow_per_well: 80 kg/s
  well_depth: 2000 m
  field: unknown            # an unknown field pays for exploration and learning wells; write known if it is proven
site:
  transmission: 15 km
finance:
  discount_rate: 8 %        # the nominal discount rate of the whole project (WACC)
  inflation: 2 %
  price: 130 USD/MWh        # the sale price, which rises with inflation; NPV and IRR need it
  equity_share: 35 %        # a loan pays the rest; it raises the owners' discount rate, unless you give equity_rate
  loan_rate: 6 %
  loan_years: 18
  tax_rate: 25 %
  depreciation_years: 15
design:                     # one value fixes a decision; a list or a range lets the optimizer choose
  cycle: [single_flash, double_flash, orc, dry_steam, flash_orc, back_pressure]
  capacity: {min: 5 MW, max: 150 MW, step: 0.5 MW}
  makeup_years: {min: 0, max: 30}
  plant_life: {min: 15, max: 30}  # years; set max to what your permit allows
objective: minimize lcoe    # or: maximize npv
constraints:
  - capex <= 600 MUSD
