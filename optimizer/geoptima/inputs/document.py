"""YAML as a tree of text, with the line of every key.

Scalars stay text, so that the schema alone decides what `no`, `1e3` or `2024` mean.
"""

import re
from dataclasses import dataclass, field, replace
from io import StringIO
from itertools import accumulate, pairwise
from pathlib import Path
from typing import Any

from ruamel.yaml import YAML
from ruamel.yaml.error import YAMLError
from ruamel.yaml.nodes import MappingNode, Node, ScalarNode, SequenceNode

from geoptima.errors import InputError, quoted
from geoptima.inputs.numbers import refuse_split_numbers
from geoptima.inputs.text import decode, read_bytes

MAX_FILE_BYTES = 100_000
_MAX_NODES = 50_000  # aliases can make a small file expand without end
_MAX_DEPTH = 12


@dataclass(frozen=True)
class Document:
    """A tree of dicts, lists and text, and where each dotted path in it came from."""

    tree: Any
    label: str
    folder: Path = Path()
    places: dict[str, str] = field(default_factory=dict)
    notes: tuple[str, ...] = ()
    for_sites: bool = False
    """Whether the problem is complete only with a table of sites, as an EGS without a temperature is."""
    weather_hours: dict[Any, Any] = field(default_factory=dict, compare=False, repr=False)
    """The hours of each weather file that was read, by its `WeatherYear`. The tree keeps only that year's figures."""

    def error(self, path: str, message: object) -> InputError:
        """An error that names the file, the nearest known line and the key."""
        known = path
        while known and known not in self.places:
            known = known.rpartition(".")[0]
        place = self.places.get(known, self.label)
        return InputError(f"{place}: {path}: {message}" if path else f"{place}: {message}")


def read_document(path: Path) -> Document:
    """Read a YAML file, however it was saved."""
    text, guessed = decode(read_bytes(path, MAX_FILE_BYTES), path)
    notes = (f"{path} was read as {guessed}; if its text looks wrong, save it as UTF-8.",) if guessed else ()
    return replace(parse_document(text, str(path), path.parent), notes=notes)


def parse_document(text: str, label: str, folder: Path = Path()) -> Document:
    """Parse YAML text. `label` names it in errors."""
    depths = accumulate((char in "[{") - (char in "]}") for char in text)  # deep brackets stall the parser
    if len(text) > MAX_FILE_BYTES or max(depths, default=0) > 100:
        raise InputError(f"{label}: too long or too deeply nested for YAML; close the brackets")
    try:
        root = YAML(typ="safe", pure=True).compose(text.replace("\xa0", " "))
    except (YAMLError, RecursionError, ValueError, AssertionError, OverflowError) as error:
        mark = getattr(error, "problem_mark", None)
        problem = getattr(error, "problem", None) or str(error).partition("\n")[0]
        start = getattr(error, "context_mark", None)
        opened = f" in what starts on line {start.line + 1}" if start and mark and start.line != mark.line else ""
        raise InputError(
            f"{label}{f', line {mark.line + 1}' if mark else ''}: not valid YAML ({problem}{opened}); "
            "indent with spaces, close brackets, and quote text that holds ': '"
        ) from None
    walker = _Walker(label, text)
    return Document(None if root is None else walker.walk(root, "", 0), label, folder, walker.places)


class _Walker:
    def __init__(self, label: str, text: str) -> None:
        self.label, self.text = label, text
        self.places: dict[str, str] = {}
        self.nodes = 0

    def place(self, node: Node) -> str:
        return f"{self.label}, line {node.start_mark.line + 1}"

    def walk(self, node: Node, path: str, depth: int) -> Any:
        self.nodes += 1
        if self.nodes > _MAX_NODES or depth > _MAX_DEPTH:
            raise InputError(f"{self.place(node)}: too many or too deeply nested entries; remove the aliases")
        prefix = f"{path}." if path else ""
        if isinstance(node, SequenceNode):
            self.check_commas(node, path)
            self.places.update({f"{prefix}{at}": self.place(item) for at, item in enumerate(node.value)})
            return [self.walk(item, f"{prefix}{at}", depth + 1) for at, item in enumerate(node.value)]
        if not isinstance(node, MappingNode):
            return None if str(node.tag).endswith(":null") else node.value
        for (_, value), (key_node, _) in pairwise(node.value):  # {min: 2,5 MW} makes a key of "5 MW"
            if self.gap(value, key_node) == "," and re.fullmatch(r".*[0-9],[0-9].*", f"{value.value},{key_node.value}"):
                raise InputError(
                    f"{self.place(value)}: between braces, the comma in {quoted(f'{value.value},{key_node.value}')} "
                    "ends the value; write numbers without commas, such as 1200 and 2.5"
                )
        section: dict[str, Any] = {}
        merged: list[Node] = []
        for key_node, value in node.value:
            if not isinstance(key_node.value, str):
                raise InputError(f"{self.place(key_node)}: a key must be a plain name")
            if str(key_node.tag).endswith(":merge"):
                merged += value.value if isinstance(value, SequenceNode) else [value]
                continue
            key = key_node.value.strip()
            if key in section:
                first = self.places[prefix + key].rpartition(", ")[2]
                raise InputError(
                    f"{self.place(key_node)}: {quoted(prefix + key)} is repeated (first on {first}); keep one"
                )
            self.places[prefix + key] = self.place(key_node)
            section[key] = self.walk(value, prefix + key, depth + 1)
        for other in merged:  # a section's own keys come first, then the earlier of those that `<<` names
            if not isinstance(other, MappingNode):
                raise InputError(f"{self.place(node)}: '<<' merges sections; give it an alias of one, such as *base")
            own = {known: place for known, place in self.places.items() if known.startswith(prefix)}
            section |= {key: item for key, item in self.walk(other, path, depth + 1).items() if key not in section}
            self.places |= own
        return section

    def gap(self, first: Node, second: Node) -> str:
        """What stands between two values that have no quotes."""
        plain = all(isinstance(node, ScalarNode) and not node.style for node in (first, second))
        return self.text[first.end_mark.index : second.start_mark.index] if plain else ""

    def check_commas(self, node: SequenceNode, path: str) -> None:
        items = [item.value if isinstance(item, ScalarNode) else "" for item in node.value]
        choices = re.search(r"design\.(?!schedule)|unit_sizes", path or self.label) is not None
        try:
            refuse_split_numbers(items, [self.gap(*pair) for pair in pairwise(node.value)], distinct=choices)
        except InputError as error:
            raise InputError(f"{self.place(node)}: {f'{path}: ' * bool(path)}{error}") from None


def dump(tree: Any) -> str:
    """A tree as YAML text, in its own order."""
    yaml, out = YAML(typ="safe", pure=True), StringIO()
    yaml.default_flow_style = False
    yaml.representer.sort_base_mapping_type_on_output = False
    yaml.dump(tree, out)
    return out.getvalue()
