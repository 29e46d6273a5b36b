"""`model: power`. Start with `stages.py`, which shows the whole calculation on one screen."""
