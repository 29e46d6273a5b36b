"""Numbers as people write them: decimal commas, thousands separators, typographic minus signs."""

import math
import re
from collections.abc import Sequence

from geoptima.errors import InputError, quoted

_GROUPING = " \u00a0\u202f\u2009'’_"
NUMBER = rf"[-+−–]?(?:[0-9]|[.,](?=[0-9]))(?:[0-9.,]|[{_GROUPING}](?=[0-9]{{3}}))*(?:[eE][-+]?[0-9]+)?"
PLAIN = re.compile(r"[0-9]{1,20}(?:\.[0-9]{1,20})?")
"""What most cells of a long table look like. It is read by a short cut."""
_DECORATION = re.compile(rf"^[-+−–]|[{_GROUPING}]")
EITHER = re.compile(r"[1-9][0-9]{0,2}[.,][0-9]{3}")
"""A number whose one mark could be a decimal mark or a thousands separator."""
_GROUPED = {mark: re.compile(rf"[1-9][0-9]{{0,2}}(?:\{mark}[0-9]{{2,3}})*\{mark}[0-9]{{3}}") for mark in ".,"}
_OTHER = {".": ",", ",": "."}


def _digits(text: str) -> str:
    return _DECORATION.sub("", text)


def is_ambiguous(text: str) -> bool:
    """Whether the one mark in a number could be either a decimal mark or a thousands separator."""
    return EITHER.fullmatch(_digits(text)) is not None


def decimal_mark(text: str) -> str | None:
    """The decimal mark that a number proves its writer uses. `1,400` and `12` prove nothing."""
    digits = _digits(text)
    marks = [char for char in digits if char in ".,"]
    if not marks or EITHER.fullmatch(digits):
        return None
    return _OTHER[marks[-1]] if marks.count(marks[-1]) > 1 else marks[-1]


def parse_number(text: str, decimal: str | None = ".") -> float:
    """Read a finite number. `decimal` settles forms such as `1.400`; None leaves them ambiguous.

    A point is the default mark, but does not make `1,400` safe to read: only a table, whose
    other cells show the writer's habit, passes `decimal=",."` to say that commas group thousands.
    """
    if PLAIN.fullmatch(text) and not EITHER.fullmatch(text):
        return float(text)
    if not re.fullmatch(NUMBER, text):
        raise InputError(f"{quoted(text)} is not a number")
    digits = _digits(text)
    mark = decimal_mark(text)
    if EITHER.fullmatch(digits):
        if decimal is None or (decimal == "." and "," in digits):
            plain, fraction = re.sub("[.,]", "", digits), digits.replace(",", ".")
            raise InputError(f"{quoted(text)} could mean {plain} or {fraction}; write {plain} or {fraction}0")
        mark = decimal[-1]
    mark = mark or "."
    integer, _, fraction = digits.partition(mark)
    if _GROUPED[_OTHER[mark]].fullmatch(integer):
        integer = integer.replace(_OTHER[mark], "")
    try:
        value = float(f"{integer}.{fraction}" if fraction else integer)
    except ValueError:
        value = math.nan
    if not math.isfinite(value) or _OTHER[mark] in integer:
        raise InputError(f"{quoted(text)} is not a finite number")
    return -value if text[0] in "-−–" else value


def is_number(text: str) -> bool:
    """Whether some decimal mark makes a number of this. A date such as 1.2.2024 is none."""
    try:
        parse_number(text, ",")
    except InputError:
        return False
    return True


def refuse_split_numbers(items: Sequence[str], gaps: Sequence[str], *, distinct: bool = False) -> None:
    """Refuse a list in which a comma may belong to a number. `gaps` holds the text between the items.

    `10,20,30` is a list. A comma between digits is in doubt if the list's other commas look different,
    or if it leaves pieces that no one would list. `distinct` says that no value would be given twice.
    """
    runs = [[item] for item in items[:1]]
    for item, gap in zip(items[1:], gaps, strict=True):
        if gap == "," and re.search("[0-9]$", runs[-1][-1]) and re.match("[0-9]", item):
            runs[-1].append(item)
        else:
            runs.append([item])
    joined = [(run, _as_one_number(run)) for run in runs if len(run) > 1]
    for run, whole in joined:
        text = ",".join(run)
        numbers = [found[0] for item in run if (found := re.search("[0-9][0-9.]*", item))]
        odd = re.search(r"(?<![0-9.])[1-9],[0-9]{3}(?![0-9])|,0[0-9]", text)
        if distinct and len(set(numbers)) < len(numbers) and "." not in text:
            odd = odd or re.search(r"[0-9]+,[0-9]+", text)
        apart = len(runs) > 1 and all(one for _, one in joined)
        # A unit after the second of two numbers is how one quantity is written, unless they rise like a list.
        lone = whole and len(run) == 2 and not run[1].isdigit() and not _rising(*numbers)
        if odd or apart or lone:
            raise InputError(
                f"the comma in {quoted(odd[0] if odd and odd[0][0] != ',' else text)} could be part of a number or "
                "separate two; write numbers without commas, such as 1200 and 2.5, and a space after each comma "
                "between them"
            )


def _as_one_number(run: Sequence[str]) -> bool:
    start, end = re.search(r"[0-9.]+$", run[0]), re.match(r"[0-9.]+", run[-1])
    whole = start is not None and end is not None and is_number(",".join([start[0], *run[1:-1], end[0]]))
    return whole and not (len(run) == 2 and "." in run[0])


def _rising(first: str, second: str) -> bool:
    return first.isdigit() and second.isdigit() and 10 <= float(first) < float(second)
