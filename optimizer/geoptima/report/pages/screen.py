"""The report of `screen`."""

from collections.abc import Iterator
from dataclasses import replace

import numpy as np
import pandas as pd

from geoptima.errors import listed
from geoptima.inputs.implied import FIELD_SIZES
from geoptima.inputs.units import show
from geoptima.report import charts
from geoptima.report.design.assumptions import assumptions_of
from geoptima.report.design.figures import summary_figures
from geoptima.report.design.sentences import design_risks, site_paragraph
from geoptima.report.design.tiles import design_tiles
from geoptima.report.design.verdict import beside_others, is_unexplored, recommending, verdict_of, with_statistics
from geoptima.report.page import Figure, Page, Summary, Table, Verdict
from geoptima.report.pages.design import HEADLINE
from geoptima.report.pages.sweep import DISCLOSED, disclosure_note
from geoptima.report.words import Words, counted
from geoptima.studies.common.designs import design_keys
from geoptima.studies.common.infeasible import cycle_name
from geoptima.studies.common.point_design import price_point
from geoptima.studies.common.ties import is_tie
from geoptima.studies.screen import ScreenResult

MOST_SITES = 2000
MARK = " *"
_MOST_NOTES = 5
_NAME_WIDTH, _NAME_HEIGHT = 0.12, 0.07  # of a site's name, as shares of a chart
_MOST_NAMED = 20  # sites whose names fit on a chart
_TEMPERATURE = "resource.temperature"


def columns_sentence(words: Words, columns: pd.DataFrame) -> str:
    """Say which columns of a site table set an input, and which set none."""
    is_used = columns["input"].notna()
    used = [
        f"'{row.column}' as {words.phrase(row.input)}{f' in {row.unit}' * (row.unit not in row.column)}"
        for row in columns[is_used].itertuples()
    ]
    unused = [f"'{header}'" for header in columns.loc[~is_used, "column"]]
    if len(unused) > _MOST_NOTES:
        unused = [*unused[: _MOST_NOTES - 1], f"{len(unused) - _MOST_NOTES + 1} more"]
    text = (
        f"The table's columns were read as follows: {listed(used)}."
        if used
        else "No column of the table sets an input."
    )
    return text + f" These set no input: {listed(unused)}." * bool(unused and used)


def columns_table(words: Words, columns: pd.DataFrame) -> Table:
    """How each column of a site table was read."""
    rows = [
        (row.column, "carried through" if pd.isna(row.input) else f"{words.label(row.input)} ({row.input})", row.unit)
        for row in columns.itertuples()
    ]
    note = 'To use a column that is carried through, give --column "HEADER=PATH".' * bool(columns["input"].isna().any())
    return Table("How the table was read", ("Column", "Sets", "Bare numbers are in"), rows, note)


def marked(sites: pd.DataFrame, names: list[str]) -> pd.DataFrame:
    """The sites with their names, and a mark on those whose empty cells took the problem's values."""
    return sites.assign(site=[name + MARK * bool(note) for name, note in zip(names, sites["note"], strict=True)])


def marks_note(sites: pd.DataFrame) -> str:
    """What the mark means for these sites: one by one if they are few."""
    rows = sites[sites["note"] != ""]
    if len(rows) > _MOST_NOTES:
        return f"{MARK.strip()} An empty cell took the problem's value; the column 'note' of the CSV file says which. "
    return "".join(f"{row.site}: {row.note}. " for row in rows[["site", "note"]].itertuples())


def _roomy(widths: np.ndarray) -> list[int]:
    """Return the bars of a supply curve that are wide enough to carry a name."""
    return np.flatnonzero(widths >= widths.sum() / (3 * _MOST_NAMED)).tolist()


def _name_places(x: np.ndarray, y: np.ndarray) -> dict[int, str]:
    """Return `top` or `bottom` for each point whose name fits there without covering another. Early points go first."""
    across, up = ((values - values.min()) / (np.ptp(values) or 1) for values in (x, y))
    places: dict[int, str] = {}
    taken: list[tuple[float, float]] = []
    for row in range(len(x)):
        for side, height in (("top", up[row] + _NAME_HEIGHT / 2), ("bottom", up[row] - _NAME_HEIGHT / 2)):
            is_free = all(
                abs(across[row] - at) > _NAME_WIDTH or abs(height - level) > _NAME_HEIGHT for at, level in taken
            )
            if is_free and len(places) < _MOST_NAMED:
                places[row] = side
                taken.append((across[row], height))
                break
    return places


def _figures(words: Words, sites: pd.DataFrame) -> Iterator[Figure]:
    ranked = sites[sites["rank"].notna()].sort_values("lcoe_per_mwh", kind="stable")
    ranked = charts.thinned(ranked.assign(supply=ranked["capacity_mw"].cumsum()), MOST_SITES)
    inputs = [key for key in sites if key in words.problem.values and "." in key]
    ranked, margin = words.with_margins(ranked)
    design = [*design_keys(words.problem), *HEADLINE, *DISCLOSED, "runner_up_cycle", margin]
    picks = words.table("", ranked, ["site", "note", *inputs, *design])
    cost, title = words.axis("lcoe_per_mwh", ranked["lcoe_per_mwh"])
    width = np.diff(ranked["supply"], prepend=0)
    middle = (ranked["supply"] - width / 2).to_numpy()
    data = [
        charts.bars(name, middle[rows], cost[rows], width=width[rows], customdata=rows)
        | {
            "marker": {"color": colour, "line": {"width": 0.5 * (len(ranked) < 40), "color": "white"}},
            "hovertext": [charts.safe(name) for name in ranked["site"][rows]],
            "showlegend": "cycle" in ranked,
        }
        for name, colour, _, rows in charts.by_cycle(ranked)
    ]
    top = 3 * float(np.median(cost))
    clipped = {"range": [0, top]} if cost.max() > top else {}
    note = "Each bar is a site, as wide as its capacity." + " The dearest sites run off the top." * bool(clipped)
    names = [charts.site_name(name) for name in ranked["site"]]
    upright = {"textangle": -90, "yanchor": "bottom", "showarrow": False, "font": {"size": 10}, "bgcolor": "#ffffffb0"}
    on_bars = [{"x": middle[row], "y": 0, "yshift": 3, "text": names[row]} | upright for row in _roomy(width)]
    if len(on_bars) < len(ranked):
        note += " Only the wider bars are named."
    yield charts.figure(
        "Supply curve",
        data,
        "Cumulative capacity [MW]",
        title,
        note=f"{note} {charts.CLICK}",
        picks=picks,
        barmode="overlay",
        annotations=on_bars,
        yaxis=clipped,
    )
    if _TEMPERATURE in ranked:
        x, x_title = words.axis(_TEMPERATURE, ranked[_TEMPERATURE])
        data = charts.points(ranked, x, cost, text=ranked["site"])
        scale = {"type": "log", "dtick": "D2", "minorloglabels": "complete"} if clipped else {}
        places = _name_places(x, np.log(cost) if clipped else cost)
        named = list(places)
        text: charts.Trace = {
            "text": [names[row] for row in named],
            "textposition": [f"{side} center" for side in places.values()],
        }
        text |= {"mode": "markers+text", "marker": {"size": 10, "opacity": 0}}
        quiet = {"textfont": {"size": 10}, "showlegend": False, "hoverinfo": "skip", "cliponaxis": False}
        data.append(charts.line("", x[named], cost[named], **text | quiet))
        yield charts.figure(
            "Sites by temperature",
            data,
            x_title,
            title,
            note="Cheaper sites are named first, where there is room. " * (len(named) < len(ranked)) + charts.CLICK,
            picks=picks,
            yaxis=scale,
        )


def _tally(words: Words, sites: pd.DataFrame) -> str:
    """Count the sites by their fate, and say how many pay."""
    answered, counts = sites[sites["rank"].notna()], sites["status"].value_counts()
    unranked = int(sites.loc[sites["rank"].isna(), words.problem.objective.measure.key].notna().sum())
    tally = [f"{len(answered):,} with a technically feasible design"]
    tally += [f"{counts[name]:,} {name}" for name in ("infeasible", "invalid") if name in counts]
    tally += [f"{unranked:,} more with a design but no rank"] if unranked else []
    text = f"Of {counted(len(sites), 'site')}: {', '.join(tally)}."
    if answered.empty:
        return text
    of_heat = " of heat" * (words.problem.model == "heat")
    text += f" Their designs total {show(answered['capacity_mw'].sum(), 'MW')}{of_heat}."
    return text


def _other_sites(words: Words, answered: pd.DataFrame) -> Iterator[str]:
    """Yield how many sites pay, and whether the second is level with the first."""
    if len(answered) < 2:
        return
    best, second, key = answered.iloc[0], answered.iloc[1], words.problem.objective.measure.key
    if is_tie(words.problem, best[key], second[key], best["lifetime_cost"]):
        yield f"{second['site']} is as good, within the model's error."
    if answered["npv"].notna().any():
        paying = answered[answered["npv"] >= 0]
        size = f", with {show(paying['capacity_mw'].sum(), 'MW')} in all" * bool(len(paying))
        yield f"NPV is positive at {len(paying):,} of the {len(answered):,} ranked sites{size}."


def _method(result: ScreenResult, answered: pd.DataFrame) -> Iterator[str]:
    if "cycle" in answered:
        wins = [f"{cycle_name(name)} at {counted(n, 'site')}" for name, n in answered["cycle"].value_counts().items()]
        yield f"The best cycle is {listed(wins)}."
    sized = {"resource.max_flow", "design.flow", "design.capacity", *FIELD_SIZES} & set(answered)
    if result.problem.model == "power" and not sized:
        yield "The table gives no size or flow for the fields, so the plants' sizes rest on the problem file alone."
    if result.status != "optimal":
        yield (
            "Each site was searched from a coarse grid to a fine one, which is no proof that its design is the best. "
            "geoptima optimize proves it for any one site."
        )


def _site_tables(words: Words, answered: pd.DataFrame) -> tuple[Table, Table]:
    """Return the ten best sites, and all of them."""
    answered, margin = words.with_margins(answered)
    objective = words.problem.objective.measure.key
    shown = ["rank", "site", "cycle", "capacity_mw", objective, "npv", "capex"]
    more = ["runner_up_cycle", margin, _TEMPERATURE, "lcoe_per_mwh", "makeup_years", *DISCLOSED, "note"]
    cut = f"The best {MOST_SITES:,} are listed; sites.csv has all. " if len(answered) > MOST_SITES else ""
    best = words.table("The best sites", answered[:10], shown, note=marks_note(answered[:10]).strip(), brief_rows=5)
    every = words.table(
        "All sites, sortable",
        answered[:MOST_SITES],
        [*shown, *more],
        sortable=True,
        terminal_rows=0,
        note=cut + disclosure_note(words),
    )
    return best, every


def _others_table(words: Words, others: pd.DataFrame) -> Table | None:
    if others.empty:
        return None
    has_design = others[words.problem.objective.measure.key].notna().any()
    title = "Sites without a rank" if has_design else "Sites without a design"
    return words.table(title, others[:MOST_SITES], ["row", "site", "status", "reason"], terminal_rows=10, brief_rows=3)


def page(result: ScreenResult, words: Words) -> Page:
    """Whether the best site pays, the supply curve, and every row's fate."""
    sites = marked(result.sites, result._names)
    answered = sites[sites["rank"].notna()].sort_values("rank", kind="stable")
    others, columns = _others_table(words, sites[sites["rank"].isna()]), columns_table(words, result.columns)
    tally, reading = _tally(words, sites), columns_sentence(words, result.columns)
    if answered.empty:
        verdict = Verdict("no_answer", "No site has a design", tally)
        summary = Summary(reading, [], [], [], [others and replace(others, rows=others.rows[:5])])
        return Page("Sites", [reading], [columns, others], verdict=verdict, summary=summary)

    best = answered.iloc[0]
    priced = price_point(result.problem, result._best_inputs, best)
    own = Words(priced.problem)  # a site may have its own price or rates
    measure, plant = result.problem.objective.measure, own.plant(priced.design, priced.metrics)
    objective = words.phrase(measure.key)
    verdict = with_statistics(verdict_of(own, priced, "the best site"), own, {measure: best[measure.key]})
    if best["npv"] < 0:
        verdict = beside_others(
            verdict, f"at the site with the best {objective}", int((answered["npv"] >= 0).sum()), "sites"
        )
    recommendation = [
        f"The best site is {best['site']}, by its {objective}.",
        recommending(verdict, plant, "Its design is", unexplored=is_unexplored(priced)),
    ]
    assumptions = assumptions_of(own, priced, "Main assumptions at the best site")
    figures, method, (top, every) = (
        list(_figures(words, sites)),
        list(_method(result, answered)),
        _site_tables(words, answered),
    )
    own_figures = [replace(one, title=f"{one.title}, best site") for one in summary_figures(own, priced)]
    return Page(
        "Sites",
        [tally, reading, *method],
        [*figures, top, others, columns, assumptions.table, every],
        verdict=verdict,
        recommendation=" ".join([*recommendation, *_other_sites(words, answered), marks_note(answered[:1])]).rstrip(),
        tiles=design_tiles(own, priced),
        assumptions=assumptions,
        summary=Summary(
            site_paragraph(own, priced),
            [figures[0], *own_figures],
            list(design_risks(own, priced)),
            [tally, *method],
            [top],
        ),
    )
