# What is the best plant in Sanyal's base case?
#   geoptima optimize sanyal_base.yaml
format: 1
name: Plant size and make-up drilling in Sanyal's base case
model: sanyal
resource:
  well_output: 5 MW
  decline: 5 %            # initial harmonic decline per year...
  decline_at: 50 MW       # ...at this capacity
  decline_grows_with_size: true
costs:
  well_cost: 2 MUSD
  economy_of_scale: true
finance:
  interest_rate: 7 %
  inflation: 3 %
  amortization_years: 30
design:
  capacity: {min: 5 MW, max: 150 MW, step: 0.5 MW}
  makeup_years: {min: 0, max: 30}
  plant_life: 30
objective: minimize lcoe
