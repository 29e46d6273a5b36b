"""`model: heat` in stages: the doublet's wells, their supply to a network, the prices, and the project's case."""
