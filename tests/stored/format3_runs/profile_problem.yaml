format: 3
name: An EGS map with invented temperatures
model: power
currency: USD
price_year: 2024
resource:
  type: egs
  other_flow: 0.0
  flow_per_well: 80.0
  productivity: 2.0
  injectivity: 2.0
  well_depth: 3000.0
  drilling_success: 95 %
  field: known
  exploration_success: 60 %
  self_flow_temperature: 220.0
  decline: 0 %
  decline_grows_with_size: true
  reserve_margin: 0 %
  standby_wells: 0
  well_life: 30.0
  injection_well_ratio: 1.0
  flow_per_injector: 110.0
  gas_content: 0 %
  h2s: 0.0
  salinity: 0.0
  silica_saturation: 1.0
  finite: true
  recovery: 14 %
  temperature_profile:
  - depth: 0.0
    temperature: 11.0
  - depth: 3000.0
    temperature: 146.0
  - depth: 5000.0
    temperature: 231.0
  profile_scale: 1.0
  usable_share: 20 %
  fracture_spacing: 18.0
  fracture_area: 70000.0
  flow_variation: 30 %
  water_loss: 5 %
  wellbore_loss: true
  rock_conductivity: 3.0
  rock_density: 2700.0
  rock_heat_capacity: 1.0
  fluid_heat_capacity: 4.2
site:
  air_temperature: 11.0
  seasonal_swing: 8.0
  transmission: 10.0
network:
  base_share: 30 %
  supply_temperature: 80.0
  return_temperature: 40.0
  approach: 4.0
  length: 0.0
plant:
  availability: 90 %
  tuning: cost
  pump_efficiency: 75 %
  off_design: true
  generator_margin: 10 %
  cooling: auto
  min_air_approach: 15.0
  cooling_approach: 7.0
  cooling_range: 13.9
  min_condenser_pinch: 4.2
  fouling: 0.176
  gas_removal: auto
  cooling_pump_pressure: 2.0
  fan_power: 0.7 %
  min_flash_pressure: 1.013
  steam_pressure_loss: 0.2
  orc_fluid: auto
  orc_type: auto
  min_orc_pinch: 5.0
  orc_recuperator_pinch: 10.0
  orc_pressure_loss: 5 %
  gas_pressure: 15.0
  lift: auto
  throttle_wells: true
  max_pump_temperature: 190.0
  max_pump_depth: 600.0
  well_pump_efficiency: 67.5 %
  min_output: 25 %
costs:
  escalation: 2.5 %
  om_variable_share: 20 %
  overhaul_interval: 20
  overhaul: 20 %
  decommissioning: 5 %
  model: components
  basis: published
  owner: 3.5 %
  contingency: 10 %
  well_curve: nrel_2025
  heat_premium: 10 %
  drilling: per_well
  learning_wells: 1.0
  line_cost: by_voltage
  ageing: 0.76 %
  yield_per_km: 3.4
  model_error: true
  om_includes_makeup: false
  carbon_price: 0.0
  scale:
    exploration: 1.0
    drilling: 1.0
    stimulation: 1.0
    gathering: 1.0
    plant: 1.0
    transmission: 1.0
    infrastructure: 1.0
    learning: 1.0
    om: 1.0
    network: 1.0
finance:
  discount_rate: 8 %
  gearing_premium: true
  inflation: 2 %
  construction_years: 3
  delay_years: 0
  price: 200.0
  feed_in_years: 0
  feed_in_escalation: 0 %
  certificate_price: 0.0
  royalty: 0 %
  property_tax: 0 %
  equity_share: 100 %
  loan_rate: 6 %
  loan_years: 15
  overhaul_reserve: true
  tax_rate: 0 %
  carry_losses: true
  refund_losses: false
  depreciation: straight_line
  depreciation_years: 15
  depreciation_factor: 2.0
  grant: 0.0
  max_grant_share: 80 %
  investment_credit: 0 %
  investment_credit_eligible: 100 %
  investment_credit_basis: 50 %
  production_credit: 0.0
  production_credit_years: 10
design:
  capacity: 100.0
  flow_per_well: 110.0
  well_depth: auto
  redrill_years:
  - 8
  - 10
  - 15
  - 30
  plant_life: 30
  makeup_years: 0
  cycle: orc
objective: minimize lcoe
constraints: []
