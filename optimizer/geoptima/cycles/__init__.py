"""The power cycles. Each is one file of this folder, which defines `CYCLE`, and one line here."""

from importlib import import_module

from geoptima.cycles.base import Cycle

# A cycle's place in this list is its number in a batch and in stored studies, so a new one goes last.
_MODULES = (
    "single_flash",  # one to a line
    "double_flash",
    "orc",
    "dry_steam",
    "flash_orc",
    "back_pressure",
)
REGISTRY: tuple[Cycle, ...] = tuple(import_module(f"geoptima.cycles.{name}").CYCLE for name in _MODULES)
BY_NAME = {cycle.name: cycle for cycle in REGISTRY}
