format: 3
name: A town's heat network
model: heat
currency: EUR
exchange_rate: 0.924
price_year: 2024
production:
  sizing: peak_year
  load_hours: 6000.0
  production_wells: 1
  injection_wells: 1
resource:
  temperature: 72.0
  well_depth: 2000.0
  thickness: 120.0
  net_to_gross: 85 %
  permeability: 350.0
  skin: 0.0
  well_diameter: 0.216
  well_hydraulics: true
  wellbore_loss: true
  exploration_success: 90 %
  porosity: 20 %
  rock_heat_capacity: 2.5
  productivity: 2.0
  injectivity: 1.5
site:
  air_temperature: 9.0
  seasonal_swing: 8.0
  max_injection_pressure: 60.0
  max_production_drawdown: 67 %
  grid_emissions: 210.0
network:
  demand: 100000.0
  base_share: 30 %
  supply_temperature: 80.0
  return_temperature: 40.0
  approach: 4.0
  length: 0.0
plant:
  well_pump_efficiency: 67.5 %
  max_overpressure: 40.0
  availability: 95 %
  heat_pump_efficiency: 50 %
  max_heat_pump_temperature: 90.0
  own_boiler: true
  boiler_efficiency: 85 %
  fuel_emissions: 198.0
costs:
  escalation: 2.5 %
  well_curve: thermogis
  equipment_life: 25
  equipment_om: 2 %
  model_error: true
  contingency: 15 %
  pump_life: 6
  opex_base: 0.0
  decommissioning: 0 %
  scale:
    drilling: 1.0
    plant: 1.0
    om: 1.0
    heat_pump: 1.0
    boiler: 1.0
    network: 1.0
finance:
  discount_rate: 6 %
  gearing_premium: true
  inflation: 2 %
  construction_years: 1
  delay_years: 0
  price: 75.0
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
  electricity_price: 120.0
  fuel_price: 70.0
design:
  flow:
    min: 40.0
    max: 140.0
    step: 5.0
  well_spacing:
    min: 800.0
    max: 2000.0
    step: 200.0
  injection_temperature:
  - 15.0
  - 20.0
  - 25.0
  - 30.0
  - 35.0
  - 44.0
  heat_pump:
    min: 0.0
    max: 16.0
    step: 2.0
  doublets:
  - 1
  - 2
  plant_life: 30
objective: minimize lcoe
constraints: []
uncertainty:
  resource.permeability:
    distribution: lognormal
    mean: 350.0
    sd: 150.0
  resource.thickness:
    distribution: normal
    mean: 120.0
    sd: 20.0
  search_samples: 256
