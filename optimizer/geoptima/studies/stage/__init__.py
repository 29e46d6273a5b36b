"""The `stage` study, which plans the stepwise development of a field whose size is uncertain."""

from geoptima.studies.stage.study import StageResult, stage

__all__ = ["StageResult", "stage"]
