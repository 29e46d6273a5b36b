"""The lines of a GEOPHIRES input file, and their values as GEOPHIRES takes them."""

import re
from dataclasses import dataclass, field
from pathlib import Path

from geoptima.errors import InputError, quoted
from geoptima.inputs.currencies import ForeignAmount
from geoptima.inputs.geophires.names import ALIASES, FLAGS, LISTS, NUMBERS, Parameter, is_read, left_out
from geoptima.inputs.text import decode, read_bytes
from geoptima.inputs.units import parse_quantity, split_quantity

MAX_BYTES, MAX_LINES = 1_000_000, 300
_FALSE = ("0", "false", "False", "f", "F", "no", "No", "n", "N")
_TRUE = ("1", "true", "t", "yes", "y")
_COMMENT = re.compile(r"--|#")
_SPELLINGS = {"**": "^", "/sec": "/s", "/yr": "/year"}


@dataclass(frozen=True)
class Line:
    """`Name, value`. `cells` holds the value and whatever follows it, as written."""

    number: int
    name: str
    cells: tuple[str, ...]

    @property
    def items(self) -> list[str]:
        """The cells up to the first comment or gap."""
        cells = [cell.strip().strip('"') for cell in _COMMENT.split("\n".join(self.cells))[0].split("\n")]
        return cells[: [*cells, ""].index("")]

    @property
    def value(self) -> str:
        """The value as text; a list's has commas."""
        return ", ".join(self.items[: None if self.name in LISTS else 1])


@dataclass
class Source:
    """A file's parameter lines. Values are checked when they are asked for, so a line that we leave out cannot fail."""

    label: str
    lines: list[Line] = field(default_factory=list)
    warnings: list[str] = field(default_factory=list)

    def line(self, name: str) -> Line | None:
        """The line that sets a name: its last, or else the last of an older spelling."""
        for spelling in (name, *(old for old, new in ALIASES.items() if new == name)):
            if found := [line for line in self.lines if line.name == spelling]:
                return found[-1]
        return None

    def place(self, *names: str) -> str:
        """The file, and the lines of those names that it has."""
        lines = [f"line {line.number} ({line.name})" for line in map(self.line, names) if line]
        return ", ".join([self.label, *lines])

    def error(self, name: str, message: object) -> InputError:
        """An error at a name's line."""
        return InputError(f"{self.place(name)}: {message}")

    def has(self, name: str) -> bool:
        """Whether the file gives a value. GEOPHIRES writes -1 for a cost that is not given."""
        line = self.line(name)
        optional = name in NUMBERS and NUMBERS[name].default is None
        return line is not None and not (optional and re.fullmatch(r"-1(\.0*)?", line.value))

    def __getitem__(self, name: str) -> float:
        """A number in the unit of `NUMBERS`, or its default."""
        line, parameter = self.line(name), NUMBERS[name]
        if line is None or not self.has(name):
            if parameter.default is None:
                raise InputError(f"{self.label}: {name} is missing; add a line '{name}, VALUE'")
            return parameter.default
        if len(line.cells) > 1 and line.cells[0][-1:].isdigit() and line.cells[1][:1].isdigit():
            written = quoted(",".join(line.cells[:2]).strip())
            raise self.error(name, f"a comma ends the value, so {written} is cut short; write it like 1200 or 2.5")
        return self._number(name, line.value, parameter)

    def _number(self, name: str, text: str, parameter: Parameter) -> float:
        if not text:
            raise self.error(name, "there is no value; give one after the comma, or remove the line")
        try:
            value = _converted(name, text, parameter.unit)
        except ForeignAmount:
            raise self.error(name, "the import reads amounts in USD only; convert this one to USD") from None
        except InputError as error:
            raise self.error(name, error) from None
        unit = f" {parameter.unit}".rstrip()
        if not parameter.low <= value <= parameter.high or (parameter.whole and value != round(value)):
            kind = "a whole number" if parameter.whole else "a value"
            raise self.error(
                name, f"{value:g}{unit} is not valid; give {kind} from {parameter.low:g} to {parameter.high:g}{unit}"
            )
        return value

    def numbers(self, name: str) -> list[float]:
        """The items of a list, if the file has it."""
        line, like = self.line(name), LISTS[name]
        parameter = NUMBERS[like] if like else Parameter("", None, 0, 100)
        return [self._number(name, item, parameter) for item in line.items or [""]] if line else []

    def flag(self, name: str) -> bool:
        """A flag, or its default."""
        line = self.line(name)
        if line is None:
            return FLAGS[name]
        if line.value not in _FALSE and line.value.lower() not in _TRUE:
            raise self.error(name, f"GEOPHIRES takes {quoted(line.value)} as true; write True or False")
        return line.value not in _FALSE


def _converted(name: str, text: str, unit: str) -> float:
    for theirs, ours in _SPELLINGS.items():
        text = re.sub(re.escape(theirs) + r"(?![a-z])", ours, text)
    number, given = split_quantity(text) or (text, "")
    value = parse_quantity(number, "")
    if given == unit or (unit, given) == ("percent", "%"):
        return value
    if given and unit.startswith("MUSD"):
        return parse_quantity(text, unit.replace("MUSD", "money")) / 1e6
    if given and unit.startswith("USD"):
        return parse_quantity(text, unit.replace("USD", "money"))
    if given and unit in ("percent", "GPa.s/m^3", "1/year"):
        raise InputError(f"{quoted(given)} is not understood here; give a bare number in {unit}")
    if given:
        return parse_quantity(text, unit)
    if name.startswith("Gradient") and value <= 1:  # GEOPHIRES guesses the unit: K/m
        return value * 1000
    if name.endswith("Well Diameter") and value <= 2:  # metres
        return value / 0.0254
    return value / 1000 if name.startswith("Thickness") and value >= 100 else value  # metres


def _is_known(name: str) -> bool:
    return is_read(name) or left_out(name) is not None


def _name(text: str) -> str:
    return " ".join(text.replace("\u200b", "").replace("\ufeff", "").strip().strip('"').split())


def _split(text: str) -> tuple[str, list[str]]:
    """The separator and the cells. A spreadsheet may have quoted them, or put semicolons or tabs between."""
    for separator in ";\t":
        name, *cells = text.split(separator)
        if cells and "," not in name and not "".join(cells).lstrip().startswith(",") and _is_known(_name(name)):
            return separator, [name, *(cell for cell in cells if cell.strip())]
    if re.fullmatch(r'"[^",]*,[^"]*",*', text):
        text = text.rstrip(",").strip('"')
    name, comma, rest = text.partition(",")
    first = re.match(r'\s*("[^"]*")(?:,|$)(.*)', rest)
    return ",", [name, *([first[1], *first[2].split(",")] if first else rest.split(",") if comma else [])]


def parse(text: str, label: str) -> Source:
    """Split a file's text. Comments and prose are dropped."""
    source, separators = Source(label), set()
    for number, raw in enumerate(text.replace("，", ",").split("\n"), start=1):
        row = raw.strip()
        if row.lstrip('"').startswith(("#", "--", "*")):
            continue
        separator, (name, *cells) = _split(row)
        line = Line(number, _name(name), tuple(cells))
        if not cells:
            bare = re.fullmatch(r"(.{1,80}?)[ :=]+[-+.]?[0-9][^ ]*( \S+)?( (--|#).*)?", line.name)
            if meant := next((each for each in (line.name, bare and bare[1]) if each and is_read(each)), None):
                raise InputError(
                    f"{label}, line {number}: GEOPHIRES skips a line without a comma; write '{meant}, VALUE', or "
                    "start the line with #"
                )
        elif _is_known(line.name) or (line.name and re.match(r"[-+.]?[0-9]|(?i:true|false|yes|no)$", line.value)):
            if separator == ";" and re.match(r"[1-9][0-9]{0,2}\.[0-9]{3}(?![0-9])", line.value):
                raise InputError(
                    f"{label}, line {number}: between semicolons, the point in {quoted(line.value)} may mark "
                    "thousands; put a comma after the name, and write the number like 1200 or 1.2"
                )
            source.lines.append(line)
            separators.add(separator)
        if len(source.lines) > MAX_LINES:
            raise InputError(
                f"{label}, line {number}: the file has more than {MAX_LINES} parameters; give one study's input file"
            )
    if separators - {","}:
        source.warnings.append("Lines with a semicolon or a tab in place of the comma were read; GEOPHIRES skips them.")
    return source


def read(path: Path) -> Source:
    """Read a file, however it was saved."""
    return parse(decode(read_bytes(path, MAX_BYTES), path)[0], str(path))
