# Pyomo with a wider gap and a shorter time limit: it ends sooner, but proves only that the answer is within 0.5 %.
solver: pyomo
gap: 0.5 %
time_limit: 20 s
threads: 1
