"""Format 1 gives the numbers of commit 0694b4b, under the same keys."""

import json

import pytest

from released import EXAMPLES, answer, commands

# Sentences may be reworded, and a search may take another path to the same answer.
FREE = {"warnings", "limits", "reason", "note", "bound_covers", "evaluations"}
SLOW = {"drilling_plan", "portfolio", "robust_design", "stage_single", "stage_steps", "technology_map", "trade_off"}
# Wrong results of that release, by example and place. The cover of these two fell in the years of a new pump, whose
# cost is now spread over the years that save for it.
CORRECTED = {"heat_doublet": ["/result/metrics/min_dscr"], "heat_series": ["/result/metrics/min_dscr"]}


def differences(then, now, place=""):
    if isinstance(then, dict):
        for key in then.keys() - FREE:
            yield from differences(then[key], now.get(key, "is gone"), f"{place}/{key}")
    elif isinstance(then, list) and isinstance(now, list) and len(then) == len(now):
        for at, pair in enumerate(zip(then, now, strict=True)):
            yield from differences(*pair, f"{place}/{at}")
    elif now != (pytest.approx(then, rel=1e-8, abs=1e-6) if isinstance(then, float) else then):
        yield f"{place}: {then!r} then, {now!r} now"


@pytest.mark.parametrize(
    "path",
    [pytest.param(path, marks=[pytest.mark.slow] * (path.stem in SLOW)) for path in sorted(EXAMPLES.glob("*.yaml"))],
    ids=lambda path: path.stem,
)
def test_every_example_of_the_first_release_gives_its_numbers(path):
    recorded = json.loads(path.with_suffix(".json").read_text(encoding="utf-8"))
    assert list(recorded) == commands(path) != []
    for at, (command, then) in enumerate(recorded.items()):
        found = list(differences(then, answer(command, f"run{at}")))
        assert [text.partition(": ")[0] for text in found] == CORRECTED.get(path.stem, []), (command, found)
