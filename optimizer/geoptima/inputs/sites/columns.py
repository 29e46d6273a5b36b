"""Which input each column of a site table sets."""

from collections import Counter
from collections.abc import Collection, Iterable

from geoptima.errors import InputError, quoted
from geoptima.inputs.brine import TEMPERATURE
from geoptima.inputs.problem import Problem
from geoptima.inputs.schema.catalog import inputs_of, unknown_key
from geoptima.inputs.sites.depth_headers import depth_in, without_depth
from geoptima.inputs.sites.profiles import with_profile
from geoptima.inputs.sites.recognition import Column, Recogniser
from geoptima.inputs.tables.headers import bracketed, readings, squeezed
from geoptima.inputs.temperature_profile import DEPTH, PROFILE, point_key

_INSTEAD_OF_FILES = {
    "site.weather": "columns of site.air_temperature and site.seasonal_swing",
    "network.profile": "a column of network.demand, which scales the problem's profile",
}


def parse_assignments(texts: Iterable[str]) -> dict[str, str]:
    """Read `--column "HEADER=PATH"` options."""
    assignments: dict[str, str] = {}
    for text in texts:
        header, equals, path = (part.strip() for part in text.rpartition("="))
        if not equals or not header:
            raise InputError(
                f"--column {quoted(text)}: write HEADER=PATH, or HEADER=ignore to copy the column to the results unread"
            )
        if assignments.setdefault(header, path) != path:
            raise InputError(f"--column {quoted(text)}: this column is assigned twice; keep one")
    return assignments


def assigned_to(header: str, assignments: Collection[str]) -> str | None:
    """The key of `assignments` that names this header, with or without its unit."""
    if header in assignments:
        return header
    spellings = [squeezed(header), squeezed(readings(header)[0][0])]
    return next((key for spelling in spellings for key in assignments if spelling and squeezed(key) == spelling), None)


def map_columns(
    headers: list[str], assignments: dict[str, str], recogniser: Recogniser, unfit: dict[int, str], problem: Problem
) -> tuple[list[Column], str]:
    """Return every header's input, and any warning about a temperature by depth that is not used.

    The user's assignments come first, and `unfit` says why some columns need one.
    """
    loose = [key for key in assignments if key not in headers]
    keys = [header if header in assignments else assigned_to(header, loose) for header in headers]
    for unmatched in assignments.keys() - set(keys):
        raise InputError(
            f"--column {quoted(unmatched)}: there is no such column; the headers are {quoted(', '.join(headers), 200)}"
        )
    assigned = {
        at: _assign(headers[at], assignments[key], recogniser) for at, key in enumerate(keys) if key is not None
    }
    found = {at: recogniser.recognise(header) for at, header in enumerate(headers) if at not in assigned}
    for at, column in found.items():
        if column.path is None:
            recogniser.refuse_misspelt(column.header)
        elif column.path in {other.path for other in assigned.values()}:
            found[at] = Column(column.header)
        elif at in unfit:
            found[at] = Column(column.header, doubt=unfit[at])
    counts = Counter(column.path for column in found.values())
    plain = {column.path for column in found.values() if column.plain}
    for at, column in found.items():
        needed = column.path == TEMPERATURE and TEMPERATURE not in plain  # so the user must choose
        if column.path and counts[column.path] > 1 and not column.plain and not needed:
            found[at] = Column(column.header, doubt=f"another column could set {column.path} too")
    columns = [column for _, column in sorted((assigned | found).items())]
    columns, warning = with_profile(columns, assigned, unfit, recogniser, problem)
    _check(columns, recogniser)
    return columns, warning


def _assign(header: str, target: str, recogniser: Recogniser) -> Column:
    split = bracketed(target)
    path = split[0] if split else target.strip()
    if path.lower() in ("", "ignore"):
        return Column(header)
    name, read_as = header, path
    if path.partition("@")[0] == PROFILE and PROFILE in inputs_of(recogniser.model):
        name, read_as, path = without_depth(header), TEMPERATURE, _point_in(header, path)
    elif path not in inputs_of(recogniser.model):
        raise InputError(f"--column {quoted(header)}: {quoted(path)}: {unknown_key(recogniser.model, path)}")
    try:
        return Column(header, path, split[1] if split else recogniser.unit_for(name, read_as))
    except InputError as error:
        raise _unit_error(header, path, error) from None


def _point_in(header: str, path: str) -> str:
    """Return the key of the depth that follows the profile's path."""
    depth_m = depth_in(path.partition("@")[2])
    if depth_m is None or depth_m > DEPTH.high:
        raise InputError(
            f"--column {quoted(header)}: give the column's depth, from {DEPTH.accepts()}, as in {point_key(3000)}"
        )
    return point_key(depth_m)


def _unit_error(header: str, path: str, error: InputError) -> InputError:
    return InputError(
        f"column {quoted(header)} would set {path}, but {error}; mend the header, or "
        f'give --column "{header[:60]}={path} [UNIT]" or --column "{header[:60]}=ignore"'
    )


def _check(columns: list[Column], recogniser: Recogniser) -> None:
    seen: dict[str, str] = {}
    for column in columns:
        if column.path is None:
            continue
        ignore = f'--column "{column.header[:60]}=ignore"'
        if column.path in seen:
            raise InputError(
                f"columns {quoted(seen[column.path])} and {quoted(column.header)} both set {column.path}; "
                f"remove one, or give {ignore}"
            )
        if column.path in _INSTEAD_OF_FILES:
            raise InputError(
                f"column {quoted(column.header)}: a site table cannot name a file for each site; give "
                f"{_INSTEAD_OF_FILES[column.path]}, or run each site with --set {column.path}=FILE, or give {ignore}"
            )
        if column.path == PROFILE:
            raise InputError(f"column {quoted(column.header)}: name its depth too, as in {point_key(3000)}")
        if not recogniser.can_differ(column.path):
            raise InputError(
                f"column {quoted(column.header)}: {column.path} cannot differ between sites; give {ignore}"
            )
        if error := recogniser.misfit(column.unit, column.path):
            raise _unit_error(column.header, column.path, error)
        seen[column.path] = column.header
