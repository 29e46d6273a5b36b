# SciPy's differential evolution for each cycle, followed by a local search around the best design.
# Use it for a grid that is too large to price in full.
solver: scipy
population: 20
generations: 60
