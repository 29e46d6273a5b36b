# Optuna's Tree-structured Parzen Estimator (TPE), followed by a local search around the best design.
# With --storage, the Optuna study can be resumed, shared and browsed.
solver: optuna
trials: 200
