# Can I redraw Sanyal's Figures 2 to 9?
# Figure 2, cost against the years of make-up drilling:
#   geoptima sweep sanyal_figures.yaml --vary design.capacity=10,20,30,50,75,100,125,150 --vary design.makeup_years=0:30:31
# Figure 3, the least cost at each capacity:
#   geoptima sweep sanyal_figures.yaml --vary design.capacity=10:150:15 --set "design.makeup_years={min: 0, max: 30}"
# Figure 4, the three components of the cost (capital, O&M and make-up wells):
#   geoptima sweep sanyal_figures.yaml --vary design.capacity=5:150:30
# Figure 5, sensitivity:
#   geoptima sensitivity sanyal_figures.yaml --span "50 %"
# Figure 6, inflation and interest. The paper's text does not give its pairs of rates, so each rate is varied alone:
#   geoptima sweep sanyal_figures.yaml --vary finance.inflation=-2,3,10,25% --vary design.capacity=5:150:30
#   geoptima sweep sanyal_figures.yaml --vary finance.interest_rate=2,7,15,30% --vary design.capacity=5:150:30
# Figure 7, a longer life:
#   geoptima sweep sanyal_figures.yaml --vary design.plant_life=30,50 --vary design.capacity=5:150:30
# Figure 8, decline that does not grow with size:
#   geoptima sweep sanyal_figures.yaml --vary resource.decline_grows_with_size=true,false --vary design.capacity=5:150:30
# Figure 9, no economy of scale:
#   geoptima sweep sanyal_figures.yaml --vary design.capacity=10,20,30,50,75,100,125,150 --vary design.makeup_years=0:30:31 --set costs.economy_of_scale=false
format: 3
name: Sanyal's base case
model: sanyal
design:
  capacity: 50 MW
  makeup_years: 20
  plant_life: 30
