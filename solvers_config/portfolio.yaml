# The default settings of the portfolio study. The solver stops once it has proven its plan to be within 0.1 % of
# the best, because closing that last gap takes long and gains little.
solver: pyomo
gap: 0.1 %
time_limit: 300 s
threads: 1
