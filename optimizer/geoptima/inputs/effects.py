"""The scope that the schema declares for an input, such as the cycles that have it.

An input outside its scope has no effect, and that is known without any calculation. Whether an input inside its
scope has one is measured, in `studies/common/idle.py`.
"""

from collections.abc import Mapping
from typing import Any

from geoptima.inputs.schema.catalog import inputs_of
from geoptima.inputs.schema.decisions import Grid

Values = Mapping[str, Any]
_DEMAND = "network.demand"


def out_of_scope(values: Values, path: str) -> str | None:
    """Return why an input is outside its scope, such as "resource.type is liquid", or None if it is inside."""
    if path.startswith("network.") and path != _DEMAND and values[_DEMAND] is None:
        return setting_in_words(values, _DEMAND)
    for setting, allowed in inputs_of(values["model"])[path].kind.only.items():
        value = values[setting]
        if not any(one in allowed for one in (value.values if isinstance(value, Grid) else [value])):
            return setting_in_words(values, setting)
    return None


def setting_in_words(values: Values, path: str) -> str:
    """Return a clause that gives an input's value, such as "finance.equity_share is 100 %"."""
    value, kind = values[path], inputs_of(values["model"])[path].kind
    if isinstance(value, Grid) and len(value.values) > 1:
        return f"{path} ranges over {kind.show(value, values['currency'])}"
    return f"{path} is {'not given' if value is None else kind.show(value, values['currency'])}"
