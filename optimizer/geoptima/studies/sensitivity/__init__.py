"""The `sensitivity` study, which finds the inputs that matter most to a design."""

from geoptima.studies.sensitivity.study import SensitivityResult, sensitivity

__all__ = ["SensitivityResult", "sensitivity"]
