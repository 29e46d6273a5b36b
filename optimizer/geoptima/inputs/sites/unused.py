"""Warnings of columns that set nothing, and of inputs that the answer rests on but no column sets."""

from geoptima.errors import InputError, quoted
from geoptima.inputs.brine import TEMPERATURE, TYPE
from geoptima.inputs.points import input_of
from geoptima.inputs.power_checks import lacks_temperature
from geoptima.inputs.problem import Problem
from geoptima.inputs.schema.catalog import numeric_input
from geoptima.inputs.sites.blanks import DEPTH, GRADIENT, defining_inputs, is_egs
from geoptima.inputs.sites.recognition import Column, Recogniser
from geoptima.inputs.sites.suggestions import USUAL_COLUMNS, likely_options
from geoptima.inputs.tables.table import Table
from geoptima.inputs.temperature_profile import PROFILE, point_key
from geoptima.inputs.units import show


def point_out_unused(
    table: Table, columns: list[Column], recogniser: Recogniser, problem: Problem, unused_profile: str
) -> None:
    """Refuse a table that sets nothing, and warn of columns that the user may have meant to be used.

    `unused_profile` is the warning about columns of temperature by depth that are carried through, if there are any.
    """
    doubts = [
        f"the column {quoted(one.header)} sets no input and is only carried through, since {one.doubt}"
        for one in columns
        if one.doubt
    ]
    paths = {input_of(column.path) for column in columns if column.path}
    defining = list(defining_inputs(problem, {}))
    if not paths:
        advice = likely_options(table, columns, recogniser, [*defining, *USUAL_COLUMNS]) or (
            f"The headers are {quoted(', '.join(table.headers), 200)}. Assign one with an option such as --column "
            f'"HEADER={defining[0]}".'
        )
        causes = "; ".join(["no column names an input", *doubts, *filter(None, [unused_profile.rstrip(".")])])
        raise InputError(f"{table.label}: {causes}. {advice}")
    if lacks_temperature(problem) and paths.isdisjoint([*defining, PROFILE]):
        raise InputError(
            f"{table.label}: {'; '.join(['neither the problem nor a column gives a temperature', *doubts])}. Name "
            f"columns by their depth, as in 'T_3km_degC', or give --column \"HEADER={point_key(3000)}\" for each "
            f"depth in m. {likely_options(table, columns, recogniser, defining)}".rstrip()
        )
    if unused_profile:
        table.note(unused_profile)
    for doubt in doubts:
        table.note(f'{doubt}. To use it, give --column "HEADER=PATH [UNIT]".')
    if PROFILE in paths:
        return
    if is_egs(problem, {}) and TEMPERATURE in paths and paths.isdisjoint((GRADIENT, DEPTH, "design.well_depth")):
        _point_out_free_depth(table, columns, problem)
    some_egs_rows = {TYPE, GRADIENT} <= paths
    if paths.isdisjoint(defining) and not some_egs_rows:
        advice = likely_options(table, columns, recogniser, defining)
        table.notes.extend(_same_for_all(path, problem, advice) for path in defining if problem[path] is not None)
        if is_egs(problem, {}) and problem[PROFILE]:
            table.notes.append(
                f"No column sets the temperature, so every site has the problem's {PROFILE}. {advice}".rstrip()
            )
    if is_egs(problem, {}) and paths.isdisjoint((DEPTH, "design.well_depth")) and problem["design.well_depth"] is None:
        advice = likely_options(table, columns, recogniser, [DEPTH])
        if advice or TEMPERATURE in paths:  # with a gradient alone, one depth for all sites is a fair comparison
            table.notes.append(_same_for_all(DEPTH, problem, advice))


def _point_out_free_depth(table: Table, columns: list[Column], problem: Problem) -> None:
    depths = problem["design.well_depth"]
    if depths is not None and len(depths.values) > 1:
        header = next(column.header for column in columns if column.path == TEMPERATURE)
        table.note(
            f"the problem searches the depth, but the column {quoted(header)} does not say how deep its temperature "
            f'is. If that is 5,000 m, say, give --column "{header[:60]}={point_key(5000)}", or --set '
            "design.well_depth=5000."
        )


def _same_for_all(path: str, problem: Problem, advice: str) -> str:
    name = path.removeprefix("resource.").replace("_", " ")
    value = show(problem[path], numeric_input(problem.model, path).unit, exact=True)
    advice = advice or f'If a column holds it, give --column "HEADER={path}".'
    return f"No column sets the {name}, so every site has the problem's {value}. {advice}"
