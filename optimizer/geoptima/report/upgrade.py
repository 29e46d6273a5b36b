"""What `geoptima upgrade` prints."""

from geoptima.inputs.schema.shared import FORMAT
from geoptima.report.design.sentences import money_sentence
from geoptima.report.page import Page, Table
from geoptima.report.words import Words, counted
from geoptima.studies.convert.upgrade import Upgrade
from geoptima.studies.optimize import OptimizeResult


def _answer(result: OptimizeResult | str) -> str:
    if isinstance(result, str):
        return result
    words = Words(result.problem)
    return f"the best design is {words.plant(result.design, result.metrics)}. {money_sentence(words, result._priced)}"


def page(upgrade: Upgrade) -> Page:
    """The answer in each format, and the defaults that differ."""
    changed = f"It changes {counted(len(upgrade.changes), 'default')}" if upgrade.changes else "No default changes"
    lead = [
        f"Wrote {upgrade.path}. {changed}; every value that the file gives is kept.",
        f"Before: {_answer(upgrade.before)}",
        f"After: {_answer(upgrade.after)}",
    ]
    note = "To keep an old value, write it into the new file. docs/reference.md says what each input means."
    table = Table(
        "Defaults that change",
        ("Input", f"Format {upgrade.old_format}", f"Format {FORMAT}"),
        upgrade.changes,
        note,
        terminal_rows=200,
    )
    return Page(f"Upgrade to format {FORMAT}", lead, [table] if upgrade.changes else [])
