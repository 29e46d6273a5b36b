"""A problem as it is being written, and the account of what became of each line."""

from dataclasses import dataclass, field
from difflib import get_close_matches

from geoptima.inputs.geophires.names import ALIASES, FLAGS, NUMBERS, is_read, left_out
from geoptima.inputs.geophires.reading import Line, Source

CARRIED, APPROXIMATED, LEFT_OUT, IGNORED = FATES = ("carried over", "approximated", "left out", "ignored")


@dataclass(frozen=True)
class Entry:
    """What became of one line. `how` names the inputs that it went into, or says how or why."""

    line: int
    name: str
    value: str
    fate: str
    how: str


@dataclass(frozen=True)
class Setting:
    """An input as YAML text, the names that it comes from, and a remark for its reader."""

    text: str
    names: tuple[str, ...]
    remark: str


def amount(value: float, unit: str = "") -> str:
    """A quantity as a problem file has it. A rate is given as a fraction."""
    return f"{value * (100 if unit == '%' else 1) + 0.0:.8g} {unit}".strip()


def listed(items: list[str]) -> str:
    """A YAML list."""
    return f"[{', '.join(items)}]"


@dataclass
class Draft:
    """The inputs so far, by path."""

    source: Source
    settings: dict[str, Setting] = field(default_factory=dict)
    cautions: list[str] = field(default_factory=list)
    _remarks: dict[str, tuple[str, str]] = field(default_factory=dict)

    def put(self, path: str, text: str, *names: str, remark: str = "") -> None:
        """Set an input from the lines of these names, or from GEOPHIRES's defaults for them."""
        self.settings[path] = Setting(text, names, remark)

    def carry(self, path: str, name: str) -> None:
        """Set an input that means just what a name does."""
        parameter = NUMBERS[name]
        self.put(path, amount(self.source[name], "" if parameter.whole else parameter.unit or "%"), name)

    def approximate(self, how: str, *names: str) -> None:
        """Say how these lines differ here."""
        self._remarks |= dict.fromkeys(names, (APPROXIMATED, how))

    def leave(self, why: str, *names: str) -> None:
        """Say why these lines are not used."""
        self._remarks |= dict.fromkeys(names, (LEFT_OUT, why))

    def _paths(self, name: str) -> list[str]:
        return [path for path, setting in self.settings.items() if name in setting.names]

    def entries(self) -> list[Entry]:
        """One for each parameter line."""
        return [Entry(line.number, line.name, line.value, *self._fate(line)) for line in self.source.lines]

    def _fate(self, line: Line) -> tuple[str, str]:
        name = ALIASES.get(line.name, line.name)
        if not is_read(name):
            if reason := left_out(name):
                return LEFT_OUT, reason[0]
            known = {each.lower(): each for each in (*NUMBERS, *FLAGS)}
            close = get_close_matches(name[:100].lower(), known, n=1, cutoff=0.8)
            hint = f"; did you mean '{known[close[0]]}'?" if close else ""
            return IGNORED, f"GEOPHIRES 3.10 does not know this name{hint}"
        last = self.source.line(name)
        if last and last is not line:
            return LEFT_OUT, f"line {last.number} replaces it"
        if name in self._remarks:
            return self._remarks[name]
        if paths := self._paths(name):
            return CARRIED, ", ".join(paths)
        return LEFT_OUT, "it has no effect with the other options in the file"

    def defaults(self) -> dict[str, str]:
        """GEOPHIRES's defaults that were carried over where the file is silent, but for those that do nothing."""
        found = {}
        for name in (name for setting in self.settings.values() for name in setting.names):
            if self.source.line(name) is not None:
                continue
            if name in FLAGS:
                found[name] = str(FLAGS[name])
            elif name in NUMBERS and (default := NUMBERS[name].default) and not name.endswith("Adjustment Factor"):
                found[name] = amount(default, NUMBERS[name].unit)
        return found

    def warnings(self) -> list[str]:
        """What the user should read before trusting the result."""
        ignored, missing = [], dict[str, list[Entry]]()
        for entry in self.entries():
            reason = left_out(entry.name)
            if entry.fate == IGNORED:
                ignored.append(f"Line {entry.line}, '{entry.name[:80]}', is ignored: {entry.how.rstrip('?')}")
                ignored[-1] += "?" if entry.how.endswith("?") else "."
            elif reason and reason[1] and entry.value.lower() not in ("0", "0.0", "false"):
                missing.setdefault(reason[0], []).append(entry)
        left = [
            f"Left out '{first.name[:80]}' (line {first.line}){f' and {len(more)} more' * bool(more)}: {why}."
            for why, (first, *more) in missing.items()
        ]
        return [*self.source.warnings, *self.cautions, *left, *ignored]
