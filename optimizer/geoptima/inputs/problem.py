"""A validated problem."""

from collections.abc import Mapping
from dataclasses import dataclass, field, replace
from functools import cached_property
from typing import Any

from geoptima.inputs.climate import set_by_weather
from geoptima.inputs.document import Document
from geoptima.inputs.effects import out_of_scope
from geoptima.inputs.goals import Constraint, Measure, Objective
from geoptima.inputs.schema.catalog import inputs_of
from geoptima.inputs.schema.decisions import AUTO, SCHEDULE
from geoptima.inputs.space import MAKEUP, Space
from geoptima.inputs.uncertainty import Uncertainty


@dataclass(frozen=True, eq=False, repr=False)
class Problem:
    """A validated set of inputs. Make one with `geoptima.load`; read an input as `problem[path]`."""

    values: Mapping[str, Any]
    given: frozenset[str]
    objective: Objective
    constraints: tuple[Constraint, ...]
    uncertainty: Uncertainty
    document: Document
    defaults: Mapping[str, Any]
    warnings: tuple[str, ...] = field(default=())

    def __getitem__(self, path: str) -> Any:
        return self.values[path]

    def __repr__(self) -> str:
        return f"<Problem {self.name!r}: model {self.model}, {self.space.size:,} designs, {self.objective}>"

    @property
    def name(self) -> str:
        """The title of the study."""
        return str(self["name"])

    @property
    def model(self) -> str:
        """`power`, `sanyal` or `heat`."""
        return str(self["model"])

    @property
    def currency(self) -> str:
        """The code of the currency that all money is in."""
        return str(self["currency"])

    @cached_property
    def space(self) -> Space:
        """The designs to choose among."""
        return Space.of(self.values)

    @property
    def measures(self) -> list[Measure]:
        """What the objective and the constraints need."""
        return [self.objective.measure, *(constraint.measure for constraint in self.constraints)]

    @property
    def priced(self) -> bool:
        """Whether energy has a price, so that there is an income."""
        return self["finance.price"] is not None or self["finance.price_series"] is not None

    @property
    def free_schedule(self) -> bool:
        """Whether the wells of each year are still to be chosen."""
        return bool(self.values.get(MAKEUP) == SCHEDULE and self["design.schedule"] is None)

    @property
    def from_weather(self) -> frozenset[str]:
        """The inputs whose values come from the weather file."""
        return frozenset(set_by_weather(self.values, self.given))

    def applies(self, path: str) -> bool:
        """Whether an input is within the scope that the schema declares for it. It may still have no effect."""
        return out_of_scope(self.values, path) is None

    def changed(self) -> dict[str, Any]:
        """The inputs that differ from their defaults, by path, as a file gives them."""
        differing = {path: value for path, value in self._written().items() if self[path] != self.defaults[path]}
        return {path: value for path, value in differing.items() if not value == self.defaults[path] == AUTO}

    def _written(self) -> dict[str, Any]:
        """Every input as a file gives it. One without a value is there only if it must withdraw a default."""
        return {
            path: None if self[path] is None else item.kind.write(self[path])
            for path, item in inputs_of(self.model).items()
            if self[path] is not None or (self.defaults[path] is not None and not path.startswith("design."))
        }

    def altered(self, values: Mapping[str, Any]) -> "Problem":
        """A copy with other values, which the caller has validated."""
        return replace(self, values={**self.values, **values})

    def resolved(self) -> dict[str, Any]:
        """The problem as a file's tree, with every default filled in and every table written in place."""
        tree: dict[str, Any] = {}
        staged = any(path.startswith("stage.") for path in self.given)
        from_weather = self.from_weather
        for path, value in self._written().items():
            if (path.startswith("stage.") and not staged) or path in from_weather:
                continue
            *sections, key = path.split(".")
            section = tree
            for name in sections:
                section = section.setdefault(name, {})
            section[key] = value
        tree["objective"] = str(self.objective)
        tree["constraints"] = [constraint.write() for constraint in self.constraints]
        if self.uncertainty.distributions:
            tree["uncertainty"] = self.uncertainty.write()
        return tree
