# A Pyomo model, whose solver proves that the answer is within the gap of the best possible one.
# HiGHS solves the mixed-integer linear programs (MILPs), and SCIP solves model: sanyal.
solver: pyomo
gap: 0.01 %
time_limit: 300 s
threads: 1
# To use any other solver that Pyomo knows, name it and give its own options:
# backend: gurobi_direct
# options: {MIPFocus: 2}
