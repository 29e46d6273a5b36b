"""`costs.om` in the unit of a fixed cost stands for the input that has that unit.

Per kW and time it sets `costs.fixed_om`, and in percent it sets `costs.om_share`.
"""

from collections.abc import Iterable
from typing import Any

from geoptima.errors import InputError
from geoptima.inputs.document import Document
from geoptima.inputs.problem import Problem
from geoptima.inputs.spellings import parts_of
from geoptima.inputs.units import per_capacity, split_quantity, unit_in

OM, FIXED_OM, OM_SHARE = "costs.om", "costs.fixed_om", "costs.om_share"
_WRITTEN = {OM: "per MWh", FIXED_OM: "per kW and time", OM_SHARE: "a share of the capital cost"}
_MEANING = {FIXED_OM: "O&M per kW and time is a fixed cost", OM_SHARE: "O&M in percent is a share of the capital cost"}


def meant_path(path: str, unit: str) -> str:
    """The input that a value in `unit` sets when it is given for `path`."""
    if path != OM:
        return path
    if parts_of(unit)[0].startswith(("%", "fraction")):
        return OM_SHARE
    return FIXED_OM if per_capacity(unit) else OM


def meant_by_all(path: str, raws: Iterable[Any]) -> str:
    """The input that values which belong together set when they are given for `path`. They must agree."""
    meant = {meant_path(path, unit_in(raw)) for raw in raws if split_quantity(str(raw))}
    if len(meant) > 1:
        written = _WRITTEN[FIXED_OM if FIXED_OM in meant else OM_SHARE]
        raise InputError(f"some values are {written} and others are not; write the same unit on each")
    return next(iter(meant), path)


def given_twice(meant: str, other: str) -> str:
    """The message for a `costs.om` that stands for `meant`, where `other` says what else sets that input."""
    return f"{_MEANING[meant]}, and {other}; keep one"


def _stands_for(costs: dict[str, Any]) -> str:
    """The input that the `om` of a document's `costs` section sets."""
    return meant_path(OM, unit_in(costs.get("om")))


def _key(path: str) -> str:
    return path.removeprefix("costs.")


def displaced(problem: Problem, meant: str) -> dict[str, float]:
    """The input to set to zero so that a value of `costs.om`, which stands for `meant`, replaces the problem's own."""
    own = _stands_for(problem.document.tree.get("costs") or {})
    return {own: 0.0} if own != meant and problem[own] else {}


def holder_of(problem: Problem, path: str) -> str:
    """The input that holds the problem's value for `path`, since a `costs.om` in another unit is moved to another."""
    return next(iter(displaced(problem, OM)), OM) if path == OM else path


def withdraw_restated(section: dict[str, Any], path: str, value: Any) -> None:
    """Before `value` overrides `path` in its `section`, drop a `costs.om` that stands for the same input."""
    if path != OM and path == _stands_for(section):
        section["om"] = None if value is None else 0


def restate(document: Document, tree: dict[str, Any]) -> None:
    """Move a value or a distribution of `costs.om` to the input that it stands for. Nothing is then paid per MWh."""
    costs = tree["costs"] if isinstance(tree.get("costs"), dict) else {}
    meant = _stands_for(costs)
    stated = None if costs.get("om") in (None, 0) else meant
    if meant != OM:
        if costs.get(_key(meant)) is not None:
            raise document.error(OM, given_twice(meant, f"{meant} is given too"))
        document.places.setdefault(meant, document.places.get(OM, document.label))
        costs[_key(meant)], costs["om"] = costs["om"], 0
    try:
        _restate_distribution(tree.get("uncertainty"), stated)
    except InputError as error:
        raise document.error(f"uncertainty.{OM}", error) from None


def _restate_distribution(section: Any, stated: str | None) -> None:
    """Move a distribution of `costs.om`. `stated` is the input that the problem's own `costs.om` sets, if any."""
    if not isinstance(section, dict):
        return
    nested = section["costs"] if isinstance(section.get("costs"), dict) else {}
    spread = section.get(OM, nested.get("om"))
    if not isinstance(spread, dict):
        return
    meant = meant_by_all(OM, spread.values())
    if stated and stated != meant:
        fix = "write that unit on each value here too" if meant == OM else f"use one unit for both, or name {meant}"
        raise InputError(f"this distribution is {_WRITTEN[meant]}, but {OM} is {_WRITTEN[stated]}; {fix}")
    if meant == OM:
        return
    if meant in section or _key(meant) in nested:
        raise InputError(given_twice(meant, f"{meant} has a distribution too"))
    nested.pop("om", None)
    for entry in section["correlations"] if isinstance(section.get("correlations"), list) else ():
        if isinstance(entry, dict) and isinstance(entry.get("between"), list):
            entry["between"] = [meant if path == OM else path for path in entry["between"]]
    entries = [(meant if key == OM else key, item) for key, item in section.items()]
    section.clear()
    section.update([*entries, (meant, spread)])
