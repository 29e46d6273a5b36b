"""The `uncertainty:` section, and samples from it."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import Any

import numpy as np

from geoptima.arrays import Array
from geoptima.errors import InputError, quoted
from geoptima.inputs.distributions import Distribution, read_distribution
from geoptima.inputs.document import Document
from geoptima.inputs.implied import implied
from geoptima.inputs.schema.catalog import numeric_input, sections_of
from geoptima.inputs.schema.kinds import Choice, Context, Number, keys_of

_SEARCH_SAMPLES = Number("", "", 16, 10_000, integer=True)
_RANK = Number("", "", -0.999, 0.999)


@dataclass(frozen=True)
class Uncertainty:
    """Distributions by path, rank correlations by pair, and how many samples a search uses."""

    distributions: Mapping[str, Distribution] = field(default_factory=dict)
    correlations: Mapping[tuple[str, str], float] = field(default_factory=dict)
    search_samples: int = 256
    fault: str = ""
    """Why these distributions do not fit the problem. Only a study that uses them is refused for that."""

    def require_sound(self) -> None:
        """Raise `InputError` if the distributions do not fit the problem."""
        if self.fault:
            raise InputError(self.fault)

    def mixing(self) -> Array:
        """The Cholesky factor of the Gaussian copula that has these rank correlations."""
        paths = list(self.distributions)
        matrix = np.eye(len(paths))
        for (first, second), rank in self.correlations.items():
            row, column = paths.index(first), paths.index(second)
            matrix[row, column] = matrix[column, row] = 2 * np.sin(np.pi * rank / 6)
        return np.linalg.cholesky(matrix)

    def sample(self, count: int, seed: int | tuple[int, ...], *, stratified: bool = False) -> dict[str, Array]:
        """Independent draws, whose error is easy to state, or a Latin hypercube, which a search prefers."""
        from scipy.special import ndtr, ndtri

        self.require_sound()
        random = np.random.default_rng(seed)
        if stratified:
            from scipy.stats import qmc

            shares = qmc.LatinHypercube(len(self.distributions), rng=random).random(count).T
        else:
            shares = random.random((len(self.distributions), count))
        if self.correlations:
            shares = ndtr(self.mixing() @ ndtri(shares))
        return {path: item.quantile(row) for (path, item), row in zip(self.distributions.items(), shares, strict=True)}

    def write(self) -> dict[str, Any]:
        """The section as a problem file gives it, with any preset spelt out."""
        pairs = [{"between": list(pair), "rank": rank} for pair, rank in self.correlations.items()]
        section: dict[str, Any] = {path: item.write() for path, item in self.distributions.items()}
        return section | ({"correlations": pairs} if pairs else {}) | {"search_samples": self.search_samples}


def read_uncertainty(document: Document, raw: Any, values: Mapping[str, Any], context: Context) -> Uncertainty:
    """Read the section. An input's own distribution replaces the preset's."""
    if raw is None:
        return Uncertainty()
    if not isinstance(raw, dict):
        raise document.error("uncertainty", "expected a section of inputs, or 'preset: stefansson'")
    model = values["model"]
    preset: dict[str, Distribution] = {}
    own: dict[str, Distribution] = {}
    samples = Uncertainty.search_samples
    for path, item in _entries(raw, "", model):
        try:
            if path == "preset":
                Choice("", ("stefansson",)).read(item, context)
                preset = stefansson_preset(values)
            elif path == "search_samples":
                samples = int(_SEARCH_SAMPLES.read(item, context))
            elif path != "correlations":
                number = numeric_input(model, path)
                if path.startswith("design."):
                    raise InputError("a decision is chosen, not uncertain; remove it from the uncertainty section")
                own[path] = read_distribution(item, number, context)
        except InputError as error:
            raise document.error(f"uncertainty.{path}", error) from None
    distributions = preset | own
    try:
        uncertainty = Uncertainty(distributions, _correlations(raw.get("correlations"), distributions), samples)
        uncertainty.mixing()
    except InputError as error:
        raise document.error("uncertainty.correlations", error) from None
    except np.linalg.LinAlgError:
        raise document.error(
            "uncertainty.correlations", "these correlations contradict each other; move their ranks closer to 0"
        ) from None
    return uncertainty


def _entries(section: dict[str, Any], prefix: str, model: str) -> list[tuple[str, Any]]:
    """Entries by dotted path, whether they were written dotted or nested."""
    entries = []
    for key, item in section.items():
        path = f"{prefix}{key}"
        nested = path in sections_of(model) and isinstance(item, dict)
        entries += _entries(item, f"{path}.", model) if nested else [(path, item)]
    return entries


def _correlations(raw: Any, distributions: Mapping[str, Distribution]) -> dict[tuple[str, str], float]:
    form = "write each as '- {between: [PATH, PATH], rank: 0.5}'"
    if not isinstance(raw, list | None):
        raise InputError(f"expected a list; {form}")
    ranks: dict[tuple[str, str], float] = {}
    for entry in raw or []:
        pair = keys_of(entry, ("between", "rank"), ("between", "rank"))["between"]
        if not isinstance(pair, list) or len(pair) != 2 or pair[0] == pair[1]:
            raise InputError(f"'between' needs two different inputs; {form}")
        for path in pair:
            if not isinstance(path, str) or path not in distributions:
                raise InputError(f"{quoted(path)} has no distribution; give it one, or remove the correlation")
        first, second = sorted(pair)
        if (first, second) in ranks:
            raise InputError(f"{first} and {second} are correlated twice; keep one")
        ranks[first, second] = _RANK.read(entry["rank"], Context())
    return ranks


_AQUIFER = ("resource.transmissivity", "resource.permeability")


def stefansson_preset(values: Mapping[str, Any]) -> dict[str, Distribution]:
    """Stefánsson's spreads about the problem's own values.

    Surface cost ±10 % (eq. 1), well yield 3.4 ± 1.4 MW/km and learning wells 4.6 ± 3.0 (Table 2).
    The last two are lognormal: a normal yield comes near zero, where the mean cost has no limit.
    """
    model, values = values["model"], {**values, **implied(values)}
    spreads = {"costs.scale.capital" if model == "sanyal" else "costs.scale.plant": ("normal", 0.1)}
    yields = {"sanyal": "resource.well_output", "heat": "resource.productivity", "power": "resource.flow_per_well"}
    statistical = values.get("costs.drilling") == "statistical"
    if values.get("resource.type") == "egs":  # its flow is chosen, and what it takes to drive that is in doubt
        yields[model] = "resource.productivity" if values["resource.impedance"] is None else "resource.impedance"
    if model == "heat":
        yields[model] = next(path for path in (*_AQUIFER, yields[model]) if values[path] is not None)
    if values.get("production.series") is None:
        spreads["costs.yield_per_km" if statistical else yields[model]] = ("lognormal", 1.4 / 3.4)
    if values.get("resource.field") == "unknown":
        by_size = values["costs.learning_wells"] is None
        spreads["costs.scale.learning" if by_size else "costs.learning_wells"] = ("lognormal", 3.0 / 4.6)
    return {
        path: Distribution(name, (values[path], values[path] * spread), numeric_input(model, path))
        for path, (name, spread) in spreads.items()
        if values[path] > 0
    }
