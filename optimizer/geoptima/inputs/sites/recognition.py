"""Which input one header stands for, and in which unit."""

import re
from dataclasses import dataclass
from difflib import get_close_matches
from functools import lru_cache

from geoptima.errors import InputError, quoted
from geoptima.inputs import rock_units
from geoptima.inputs.fixed_costs import meant_path
from geoptima.inputs.points import kind_of
from geoptima.inputs.schema.catalog import SCHEMAS, inputs_of, sections_of, unknown_key
from geoptima.inputs.schema.kinds import Choice, Number, Switch
from geoptima.inputs.sites.names import names_of
from geoptima.inputs.spellings import TIMES, UnitInDoubt, is_unit, is_unit_word, parts_of, written_parts
from geoptima.inputs.tables.headers import (
    SIGNS,
    Mention,
    bracketed,
    mentions,
    readings,
    squeezed,
    tokens,
    with_gradient_unit,
    words,
)
from geoptima.inputs.tables.table import MISSING
from geoptima.inputs.temperature_profile import PROFILE
from geoptima.inputs.units import by_volume, convert, refuse_other_energy, same_unit

_FILLERS = {"average", "avg", "mean", "reservoir", "resource", "brine", "estimated", "est", "total", "aquifer", "the"}
_MORE_FILLERS = _FILLERS | {"ave", "av"}
# In brackets after a name, these leave it the same quantity.
_REMARKS = _MORE_FILLERS | {
    "in",
    "measured",
    "corrected",
    "approx",
    "tvd",
    "md",
    "vertical",
    "bgl",
    "bgs",
    "below",
    "ground",
}
_LABELS = ("zone", "well", "site", "unit", "layer", "case", "type", "class", "option", "scenario", "column", "col")
_MULTIPLE = re.compile(
    r"(?i)thousand|million|billion|(?<![0-9.,])(1,?000|000s?)(?![0-9])|[x×*] ?10|10\^|10[²³⁶]|1e[0-9]"
)
_HIDDEN_UNIT = re.compile(
    r"usd|eur(?!op)|[km]wh|gpm|deg[fk]|fahr|feet|bbl|m3|tph|lbs|kelvin|percent|\bt[fk]\b|(?<![aeiou])ft\b|\bft"
    r"|\b(r|in|inch|inches)$|['′]$|monthly|daily|hourly"
)


@dataclass(frozen=True)
class Column:
    """A header, the input that it sets if any, and the unit that it gives.

    `plain` headers are a name with at most a unit after it. `doubt` says why one that looks like ours is not used.
    """

    header: str
    path: str | None = None
    unit: str = ""
    plain: bool = True
    doubt: str = ""


@dataclass(frozen=True)
class Recogniser:
    """Reads headers for problems of one model, format and currency."""

    model: str
    version: int
    currency: str

    def misfit(self, unit: str, path: str) -> InputError | None:
        """Why an input cannot be given in a unit."""
        kind = kind_of(self.model, path)
        try:
            if unit and not isinstance(kind, Number):
                raise InputError("that input takes no unit")
            if unit and isinstance(kind, Number):
                refuse_other_energy(unit, self.model, path)
                own = self._unit_of(meant_path(path, unit))
                convert(1.0, unit, by_volume(unit, own) or own, self.currency)
        except InputError as error:
            return error
        return None

    def can_differ(self, path: str) -> bool:
        """Whether each site can have its own value of an input."""
        return isinstance(kind_of(self.model, path), Number | Choice | Switch) and path not in ("model", "format")

    def _unit_of(self, path: str) -> str:
        return getattr(kind_of(self.model, path), "unit", "")

    def _path(self, name: str, fillers: set[str]) -> str | None:
        literal = name.strip().lower()
        if "." in literal and literal in inputs_of(self.model) and not literal.startswith("stage."):
            return literal
        if any(sign in name for sign in SIGNS) or name.endswith(("'", "′")):
            return None
        names = names_of(self.model, self.version)
        path = names.get(squeezed(name)) or names.get("".join(w for w in words(name).split() if w not in fillers))
        return path if path and self.can_differ(path) else None

    def _meant(self, unit: str, path: str) -> bool:
        """Whether a unit is meant for an input, even if we must ask how."""
        error = self.misfit(unit, path)
        if error is None or isinstance(error, UnitInDoubt):
            return True
        known = [is_unit_word(part, self.currency) and part.lower() not in ("a", "min") for part in written_parts(unit)]
        return len(known) > 1 and any(known) and not all(known) and not MISSING.fullmatch(unit)

    @lru_cache(maxsize=4096)  # noqa: B019  (a recogniser is three short values)
    def recognise(self, header: str) -> Column:
        """The input that a header clearly names."""
        split = bracketed(header)
        for name, unit in readings(header):
            path = self._path(name, _FILLERS)
            if path and not unit and header.endswith("_"):  # as in a shapefile, whose names have ten letters
                return Column(header, doubt="its name looks cut off")
            if path and (not unit or (split and name.lower() == path)):
                return Column(header, path, unit)
            is_clear = split or is_unit(unit, self.currency) or len(unit) > 3
            if path and (is_clear or self._unit_of(path) in rock_units.UNITS) and self.misfit(unit, path) is None:
                return Column(header, path, unit)
        return self._loosely(header)

    def _loosely(self, header: str) -> Column:
        """A name whose unit is glued on, comes first or shares its brackets with a remark."""
        inside = " ".join(re.findall(r"[\[(]([^\[\]()]*)[\])]", header))
        spare = _MORE_FILLERS | {"in"} | (_REMARKS & set(words(inside).split()))
        plain = Mention(tokens(header, self.currency) if inside else [], "", [])
        for before, unit, after in (plain, *mentions(header, self.currency)):
            rest = " ".join([*before, *after])
            path = self._path(_MULTIPLE.sub(" ", rest) if unit else rest, spare)
            if not path or (len(unit) == 1 and unit.isalpha() and not before and unit not in inside):
                continue
            if not unit or self._meant(unit, path):
                multiple = _MULTIPLE.search(rest) if unit else None
                return Column(header, path, f"{multiple[0]} {unit}" if multiple else unit, plain=False)
            if parts_of(unit)[0] not in (*TIMES, "t") and not bracketed(header):
                return Column(header, doubt=f"{quoted(unit)} is not a unit of {path}")
        split = bracketed(header)
        path = self._path(split[0], _FILLERS) if split else None
        if split and path and (self._meant(split[1], path) or _MULTIPLE.search(split[1])):
            return Column(header, path, split[1])
        return Column(header, doubt=f"{quoted(split[1])} is not a unit of {path}" if split and path else "")

    def refuse_misspelt(self, header: str) -> None:
        """Stop at a header that is nearly a path. `Site.Name` is only somebody's way to join words."""
        name = (bracketed(header) or (header,))[0].strip()
        if name.rpartition(".")[0].lower() not in sections_of(self.model) or name.lower() in inputs_of(self.model):
            return
        if name.lower().startswith(f"{PROFILE}@"):
            return
        paths = {path for model in SCHEMAS for path in inputs_of(model)}
        if get_close_matches(name.lower(), paths, n=1, cutoff=0.9):
            raise InputError(f"column {quoted(header)}: {unknown_key(self.model, name.lower())}")

    def unit_for(self, header: str, path: str) -> str:
        """The unit of a column that the user assigns. Anything like a unit in its header is used or refused."""
        if not isinstance(kind_of(self.model, path), Number):
            return ""
        own = self.recognise(header)
        if own.path == path:
            return own.unit
        split = bracketed(header)
        found = [one for one in mentions(header, self.currency) if not self._incidental(one, path)]
        if split and split[1] and self.misfit(split[1], path) is None:
            found = [Mention([], split[1], []), *(one for one in found if one.after and one.unit not in split[1])]
        else:
            self._refuse_unknown_brackets(header, path)
        fitting = [one for one in found if self.misfit(one.unit, path) is None]
        if not fitting:
            return found[-1].unit if found else self._unlisted_unit(header, path)
        before, unit, after = fitting[0]
        label = len(unit) == 1 and bool(after) and (not before or before[-1].lower() in _LABELS)
        others = [one.unit for one in fitting if not same_unit(one.unit, unit, self._unit_of(path), self.currency)]
        multiplied = _MULTIPLE.search(with_gradient_unit(header)) and not _MULTIPLE.search(unit)
        if others or label or multiplied:
            raise UnitInDoubt(f"it is not clear that its numbers are in {quoted(unit)}")
        return unit

    def _incidental(self, found: Mention, path: str) -> bool:
        """Whether what could be a unit says nothing of the column's: `3 km` in `T at 3 km`, `min`, a lone letter."""
        if self.misfit(found.unit, path) is None:
            return False
        parts, last = parts_of(found.unit), "".join(found.before[-1:]).lower()
        own = parts_of(self._unit_of(path).replace("%", "%/year").replace("money", self.currency))
        rate = parts[0] in TIMES and found.before and not found.after and re.search("[/%]", self._unit_of(path))
        if rate and last != "per":  # the end of a unit that we do not know, as in Flow_g_s
            return found.unit.lower() == "min" and len(found.before) == 1
        if not self._unit_of(path) or set(parts) <= set(own) or (last.isdigit() and len(parts) == 1):
            return True
        letter = len(found.unit) == 1 and bool(found.after or not found.before or last in _LABELS)
        return last != "per" and len(parts) == 1 and (letter or parts[0] in (*TIMES, "t"))

    def _refuse_unknown_brackets(self, header: str, path: str) -> None:
        """Brackets that hold no unit that we know may hold one that we do not."""
        inside = re.findall(r"[\[(]([^\[\]()]*)[\])]", header)
        if any(mentions(text, self.currency) for text in inside):
            inside = [text for text in inside if "/" in text and not is_unit(text.partition(",")[0], self.currency)]
        for text in inside:
            rest = [word for word in words(text).split() if word not in _REMARKS and not word.isdigit()]
            if rest and (error := self.misfit(text, path)):
                raise error

    def _unlisted_unit(self, header: str, path: str) -> str:
        """An ending that only Pint knows, such as `fathom`."""
        for _, unit in readings(header):
            if len(unit) > 3 and self.misfit(unit, path) is None:
                return unit
        own = self._unit_of(path).replace("money", self.currency).lower()
        for hidden in (*_HIDDEN_UNIT.finditer(header.lower().replace("_", " ")), *_MULTIPLE.finditer(header)):
            if own and hidden[0] not in own:
                raise UnitInDoubt(f"{quoted(hidden[0])} in its header may be a unit")
        return ""
