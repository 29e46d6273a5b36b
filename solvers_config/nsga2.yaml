# Optuna's genetic algorithm NSGA-II, for the Pareto front of a grid that is too large to price in full.
solver: nsga2
population: 100
generations: 50
