"""The `optimize` study, which finds the best design and explains why it is the best."""

from geoptima.studies.optimize.study import OptimizeResult, optimize

__all__ = ["OptimizeResult", "optimize"]
