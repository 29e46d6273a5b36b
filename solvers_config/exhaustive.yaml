# Prices every design on the grid, and so proves which one is best.
solver: exhaustive
max_evaluations: 200000000
