"""The `pareto` study, which finds the trade-off between two to four objectives."""

from geoptima.studies.pareto.study import ParetoResult, pareto

__all__ = ["ParetoResult", "pareto"]
