"""Importing GEOPHIRES input files. Every file here is our own; `tools.geophires` compares GEOPHIRES's examples."""

import contextlib
import math
import re
from pathlib import Path

import pytest
import typer
from hypothesis import given
from hypothesis import strategies as st

import geoptima
from geoptima import InfeasibleError, InputError
from geoptima.cli.importing import import_file
from geoptima.inputs.document import parse_document
from geoptima.inputs.geophires import capital, finance, names, reservoir, scope, writing
from geoptima.inputs.geophires.draft import Draft
from geoptima.inputs.geophires.field import read_field
from geoptima.inputs.geophires.reading import parse, read

ROCK = """\
A study of hot rock, which we made up
*** Below ground, and above ***
Reservoir Model, 1, -- fractures
Reservoir Depth, 3.2
Gradient 1, 55
Number of Production Wells, 3
Number of Injection Wells, 2
Production Flow Rate per Well, 45.5
Reservoir Volume Option, 1
Fracture Shape, 4
Fracture Height, 400
Fracture Width, 600
Number of Fractures, 90
Fracture Separation, 40
Plant Lifetime, 25
"""
AQUIFER = (
    "Reservoir Depth, 2.5\nGradient 1, 60\nProduction Flow Rate per Well, 70\nReservoir Stimulation Capital Cost, 0\n"
)


def imported(text, *more, **options):
    Path("study.txt").write_text(text + "\n".join(more), encoding="utf-8")
    return geoptima.import_geophires("study.txt", **options)


def drafted(text, *more):
    """All that needs no run of the model."""
    draft = Draft(parse(text + "\n".join(more), "study.txt"))
    scope.check(draft.source)
    field = read_field(draft.source)
    reservoir.translate(draft, field)
    capital.translate(draft, field)
    finance.translate(draft)
    return draft


def problem(text, *more):
    return writing.problem_of(drafted(text, *more))


def test_an_egs_file_runs_with_its_own_wells_and_with_the_costs_of_geophires():
    done = imported(ROCK)
    metrics = geoptima.evaluate(done.path).metrics
    assert done.path == Path("study.yaml") and done.problem["format"] == 3
    assert metrics["lcoe_per_mwh"] == done.metrics["lcoe_per_mwh"]
    assert [metrics[key] for key in ("initial_wells", "injection_wells", "well_flow_kg_s")] == [3, 2, 45.5]
    assert 180 < metrics["first_temperature_c"] < 15 + 55 * 3.2
    well = 0.18927 * 3200**2 + 293.45 * 3200 + 1_326_526
    assert metrics["capex_drilling"] == pytest.approx(5 * 1.05 * well)
    assert metrics["capex_stimulation"] == pytest.approx(2 * 1.25e6 * 1.05 * 1.15)
    assert metrics["capex_exploration"] == pytest.approx((1e6 + 0.6 * well) * 1.12 * 1.15)
    assert metrics["capex_transmission"] == metrics["capex_owner"] == metrics["capex_infrastructure"] == 0
    assert done.defaults["Well Drilling Cost Correlation"] == "10" and "Gradient 1" not in done.defaults
    assert "--free" in "".join(done.path.read_text(encoding="utf-8").splitlines()[-2:])


def test_percentage_drawdown_is_a_natural_field_that_cools_as_stated():
    done = imported(AQUIFER, "Ramey Production Wellbore Model, 0", "Drawdown Parameter, 0.01")
    assert done.problem["resource.type"] == "liquid" and done.metrics["first_temperature_c"] == 165 - 5
    assert done.problem["resource.drawdown"] == pytest.approx(0.01 * (165 - 70))
    assert (done.metrics["wells_drilled"], done.metrics["flow_kg_s"]) == (4, 140)


@pytest.mark.parametrize(
    ("lines", "lifted", "kept"),
    [
        (["Gradient 1, 80"], "plant.max_pump_temperature", "plant.max_pump_depth"),
        (["Power Plant Type, 3", "Productivity Index, 0.5"], "plant.production_pump_pressure", "resource.productivity"),
    ],
)
def test_a_limit_that_geophires_lacks_is_lifted_only_where_needed_and_with_a_warning(lines, lifted, kept):
    done = imported(AQUIFER, *lines)
    assert done.metrics["initial_wells"] == 2
    assert lifted in done.problem.given and kept not in done.problem.given
    assert any(lifted in warning for warning in done.warnings)


def test_the_rocks_limit_is_lifted_no_further_than_the_file_needs():
    tight = "Productivity Index, 0.2", "Injectivity Index, 0.2"
    done = imported(ROCK, *tight)
    limit = done.problem["plant.max_overpressure"]
    assert limit > 100
    with pytest.raises(InfeasibleError):
        geoptima.evaluate(geoptima.load(done.problem, {"plant.max_overpressure": limit / 1.5}))


def test_a_royalty_rises_from_its_start_year():
    lines = "Economic Model, 5", "Royalty Rate, 0.02", "Royalty Rate Escalation, 0.02", "Royalty Rate Maximum, 0.04"
    schedule = problem(ROCK, *lines, "Royalty Rate Escalation Start Year, 11")["finance.royalty_schedule"]
    assert list(schedule) == pytest.approx([0.02] * 10 + [0.04])


def test_a_file_without_injectors_is_pointed_out():
    done = imported(AQUIFER, "Number of Injection Wells, 0")
    assert "2 + 0 production" in done.summary
    assert any("no injection wells" in warning for warning in done.warnings)


def test_a_design_that_cannot_run_is_not_written():
    with pytest.raises(InfeasibleError, match=r"study\.txt was not imported"):
        imported(ROCK, "Reservoir Impedance, 3")
    assert not Path("study.yaml").exists()


@pytest.mark.parametrize(
    ("lines", "path", "expected"),
    [
        (["Reservoir Depth, 10000 feet"], "design.well_depth", 3048),
        (["Reservoir Depth, 3, ---[feet]"], "design.well_depth", 3000),
        (["Maximum Temperature, 125"], "design.well_depth", 2000),
        (["Gradient 1, 0.06"], "resource.gradient", 60),
        (["Production Well Diameter, 0.25"], "resource.well_diameter", 0.25),
        (["Production Well Diameter, 10"], "resource.well_diameter", 0.254),
        (["Ambient Temperature, 50 degF"], "site.air_temperature", 10),
        (["Exploration Capital Cost, 2500 KUSD"], "costs.replace.exploration", 2.5e6),
        (["Water Loss Fraction, 0.25"], "resource.water_loss", 0.2),
        (["Number of Doublets, 5"], "design.flow", 227.5),
        (["Fracture Shape, 2", "Number of Injection Wells, 3"], "resource.fracture_area", math.pi * 200**2),
        ([], "resource.fracture_area", 400 * 600 * 3 / 2),  # two injectors reach two thirds of it here
        (["Reservoir Volume Option, 2", "Reservoir Volume, 4.8e8 m**3"], "design.fractures", 51 / 3),
        (["Reservoir Volume Option, 3", "Reservoir Volume, 2.136e9"], "resource.fracture_spacing", 100),
        (["Number of Fractures, 2", "Number of Injection Wells, 3"], "resource.fracture_area", 160_000),
        (["Number of Fractures per Stimulated Well, 30"], "design.fractures", 20),
        (["Reservoir Impedance, 0.1"], "resource.impedance", 3.19),
        (["Ramey Production Wellbore Model, no"], "resource.surface_temperature", 10),
        ([f"{names.WELL_COST}, 5", f"Injection {names.WELL_COST}, 10"], "costs.well_cost", 7e6),
        ([f"{names.WELL_COST}, -1"], "costs.well_cost", 0),
        (["Surface Plant Capital Cost Adjustment Factor, 2"], "costs.scale.plant", 2.3),
        (["Surface Plant Capital Cost, 30", f"{names.PLANT_COST}{names.FACTOR}, 2"], "costs.scale.plant", 1),
        (["Well Geometry Configuration, 4", f"{names.LATERALS}, 10"], "design.lateral_length", 2000),
        ([f"{names.LATERALS}, 10"], "design.lateral_length", 0),
        (
            ["Closed-loop Configuration, 4", f"{names.LATERALS}, 5", "All-in Nonvertical Drilling Costs, 800"],
            "costs.lateral_per_m",
            800 / 2 * 1.05,
        ),
        (["Fixed Internal Rate, 9"], "finance.discount_rate", 0.09),
        (["Economic Model, 3", "Combined Income Tax Rate, 0.2"], "finance.discount_rate", 0.07),
        (["Economic Model, 5"], "finance.equity_rate", 1.07 * 1.02 - 1),
        (["Economic Model, 5", "Construction Years, 2"], "costs.contingency", (1.02 + 1.02**2) / 2 - 1),
        (["Combined Income Tax Rate, 0.3"], "finance.tax_rate", 0),
        (["One-time Grants Etc, 3", "Other Incentives, 1"], "finance.grant", 4e6),
    ],
)
def test_a_line_means_what_it_means_in_geophires(lines, path, expected):
    value = problem(ROCK, *lines)[path]
    assert (value.values[0] if path.startswith("design.") else value or 0) == pytest.approx(expected, rel=2e-3)


def test_segments_may_be_numbered_or_listed():
    base = ROCK.replace("Gradient 1, 55", "Number of Segments, 3")
    numbered = problem(base, "Gradient 1, 70", "Gradient 2, 50", "Gradient 3, 40", "Thickness 1, 1", "Thickness 2, 500")
    listed = problem(base, "Gradients,70,50,40", "Thicknesses, 1, 0.5, -- km, both")
    for each in (numbered, listed):
        assert (each["resource.layers"], each["resource.gradient"]) == (((1000, 70), (500, 50)), 40)


def test_a_fixed_charge_gives_the_lcoe_of_that_model():
    metrics = imported(AQUIFER, "Economic Model, 1", "Fixed Charge Rate, 0.08", "Drawdown Parameter, 0").metrics
    expected = (0.08 * metrics["capex"] + metrics["annual_om"]) / metrics["annual_energy_mwh"]
    assert metrics["lcoe_per_mwh"] == pytest.approx(expected, rel=1e-4)


def test_prices_royalties_and_credits_are_the_nominal_ones_of_each_year():
    done = imported(
        ROCK,
        *("Economic Model, 5", "Construction Years, 2", "Construction CAPEX Schedule, 0.25,0.75"),
        *("Starting Electricity Sale Price, 0.09", "Ending Electricity Sale Price, 0.105"),
        *("Electricity Escalation Start Year, 1", "Electricity Escalation Rate Per Year, 0.01"),
        *("Royalty Rate, 0.02", "Royalty Rate Escalation, 0.02", "Royalty Rate Maximum, 0.05"),
        *("Production Tax Credit Electricity, 0.03", "Production Tax Credit Inflation Adjusted, True"),
    )
    flow = geoptima.evaluate(done.path).cashflow
    years = flow[2:6]
    assert list(years.income / years.energy_mwh) == pytest.approx([90 * 0.98, 90 * 0.96, 100 * 0.95, 105 * 0.95])
    assert list(years.tax_credits / years.energy_mwh)[:2] == pytest.approx([30, 30.6])
    assert flow.capital_spent[1] == pytest.approx(3 * flow.capital_spent[0])


def test_a_price_that_its_default_cap_cuts_is_warned_of():
    draft = drafted(ROCK, "Starting Electricity Sale Price, 0.12")
    assert writing.problem_of(draft)["finance.price"] == 55 and "caps the price at 55" in draft.warnings()[0]


@pytest.mark.parametrize(
    ("lines", "expected"),
    [
        (["Total Capital Cost, 90", "Total O&M Cost, 2"], {"capex": 90e6, "annual_om": 2e6}),
        (
            ["Total Capital Cost, 40", "Surface Plant O&M Cost, 9", "Wellfield O&M Cost, 6"],
            {"capex": 40e6, "annual_om": 15e6},
        ),
        (
            ["Surface Plant O&M Cost, 1", "Wellfield O&M Cost, 0.5", "Annual License Fees Etc, 0.25"],
            {"annual_om": 1.75e6},
        ),
    ],
)
def test_the_users_own_totals_hold(lines, expected):
    metrics = imported(AQUIFER, "Drawdown Parameter, 0", *lines).metrics
    assert {key: metrics[key] for key in expected} == pytest.approx(expected, rel=1e-5)


def test_a_plant_price_is_per_kw_before_the_well_pumps():
    metrics = imported(ROCK, f"{names.PLANT_PER_KW}, 2000", "Reservoir Impedance, 0.05").metrics
    kw = metrics["net_kj_per_kg"] * metrics["flow_kg_s"]
    assert kw > 1050 * metrics["capacity_mw"] and metrics["capex_plant"] == pytest.approx(2000 * 1.12 * 1.15 * kw)


def test_wells_are_drilled_anew_at_the_maximum_drawdown():
    rock = imported(ROCK, "Number of Fractures, 12", "Maximum Drawdown, 0.05", out="rock.yaml").metrics
    assert rock["redrilled_wells"] >= 5 and rock["least_temperature_c"] >= 0.95 * rock["first_temperature_c"]
    lines = "Ramey Production Wellbore Model, 0", "Drawdown Parameter, 0.01", "Total O&M Cost, 1"
    field = imported(AQUIFER, *lines, "Maximum Drawdown, 0.06").metrics  # 9.6 K, so after 10 years
    assert field["least_temperature_c"] == pytest.approx(160 - 9.5 * 0.95, abs=0.01)
    assert field["annual_om"] == pytest.approx(1e6 + 2 * field["capex_drilling"] / 30)


@pytest.mark.parametrize(
    ("text", "free"),
    [
        (f"{ROCK}{names.WELL_COST}, 6\n{names.PLANT_COST}, 40\n{names.GATHERING}, 3", "design.well_depth"),
        (AQUIFER, "design.cycle"),
    ],
    ids=["egs", "natural"],
)
def test_freed_decisions_hold_the_files_design_at_the_same_cost(text, free):
    fixed, freed = imported(text), imported(text, free=True)
    assert freed.path == Path("study_free.yaml") and len(freed.problem[free].values) > 1
    design = {path: fixed.problem[path].values[0] for path in fixed.problem.given if path.startswith("design.")}
    design |= {"design.redrill_years": 60} if "design.well_depth" in design else {}
    assert all(value in freed.problem[path].values for path, value in design.items())
    same = geoptima.evaluate(geoptima.load(freed.path, design)).metrics
    assert same["lcoe_per_mwh"] == pytest.approx(fixed.metrics["lcoe_per_mwh"], rel=1e-6)
    smaller = geoptima.evaluate(geoptima.load(freed.path, design | {"design.flow": design["design.flow"] / 2})).metrics
    assert smaller["capex_plant"] < 0.8 * same["capex_plant"]


@pytest.mark.slow
def test_optimizing_a_freed_import_gains():
    done = imported(ROCK, free=True)
    assert geoptima.optimize(done.path).metrics["lcoe_per_mwh"] < 0.95 * done.metrics["lcoe_per_mwh"]


def test_every_line_is_accounted_for():
    draft = drafted(
        ROCK,
        *("Gradient 1, 56", "Reservoir depth, 9", "AddOn CAPEX 1, 4", "AddOn OPEX 1, much"),
        *("Fixed Charge Rate, 0.2", "Injectivity Index, 4"),
    )
    entries = {entry.line: (entry.fate, entry.how) for entry in draft.entries()}
    assert list(entries) == list(range(3, 22))
    assert entries[5] == ("left out", "line 16 replaces it") and entries[16] == ("carried over", "resource.gradient")
    assert [entries[line][0] for line in (17, 18, 20, 21)] == ["ignored", "left out", "left out", "approximated"]
    add_ons, unknown = draft.warnings()
    assert "'AddOn CAPEX 1' (line 18) and 1 more" in add_ons and "did you mean 'Reservoir Depth'?" in unknown


@pytest.mark.parametrize(
    ("line", "message"),
    [
        ("Is AGS, True", r"a closed loop \(line 16"),
        ("Reservoir Model, 8", "closed loop"),
        ("Reservoir Model, 7", "thermal storage"),
        ("Reservoir Model, 2", "heat sweep"),
        ("End-Use Option, 2", "direct use of heat"),
        ("End-Use Option, 41", "cogeneration"),
        ("Power Plant Type, 6", "heat pump"),
        ("Gradient 1, 118", "superhot rock, at 393 °C"),
        ("ITERATIONS, 100", "Monte Carlo"),
        ("Reservoir Depth, 3200", r"line 16 \(Reservoir Depth\): 3200 km is not valid; give a value from 0.1 to 15"),
        ("Reservoir Depth,3,2", "line 16.*'3,2' is cut short"),
        ("Fracture Height;1.200", "line 16.*may mark thousands"),
        ("Reservoir Depth, deep", "line 16.*not a finite number"),
        ("Reservoir Depth, 3 kg", "line 16.*not a unit"),
        ("Reservoir Depth,", "line 16.*no value"),
        ("Reservoir Depth = 3", "line 16.*without a comma"),
        ("Number of Production Wells, 2.5", "line 16.*whole number"),
        ("Ramey Production Wellbore Model, FALSE", "line 16.*takes 'FALSE' as true"),
        ("Number of Segments, 2", "Thickness 1 is missing"),
        ("Plant Lifetime, 80", r"line 16 \(Plant Lifetime\).*60"),
        ("Number of Injection Wells, 0", r"line 16 \(Number of Injection Wells\).*needs injectors"),
    ],
)
def test_what_cannot_be_imported_is_named(line, message):
    with pytest.raises(InputError, match=rf"^study\.txt.*{message}"):
        problem(ROCK, line)


def test_the_command_warns_and_overwrites_nothing(capsys):
    Path("study.txt").write_text(f"{ROCK}Has Lateral, True\n", encoding="utf-8")
    import_file(Path("study.txt"), None, free=False)
    printed, written = capsys.readouterr(), Path("study.yaml").read_bytes()
    assert "all 14 parameter lines" in printed.out and "geoptima evaluate study.yaml" in printed.out
    assert "Warning: Line 16, 'Has Lateral', is ignored" in printed.err
    for file, out in (("study.txt", None), ("study.txt", Path("study.txt")), ("study.yaml", Path("other.yaml"))):
        with pytest.raises(typer.Exit) as stop:
            import_file(Path(file), out, free=False)
        assert stop.value.exit_code == 2
    assert Path("study.yaml").read_bytes() == written and not Path("other.yaml").exists()


SAVED = {
    "utf-16": lambda text: text.replace("\n", "\r\n").encode("utf-16"),
    "mark": lambda text: text.split("\n", 2)[2].encode("utf-8-sig"),
    "code page": lambda text: text.replace("fractures", "fractures at 190 °C").replace("\n", "\r").encode("cp1252"),
    "padded": lambda text: text.replace("\n", ",,\n").replace(", ", " ,\xa0").encode(),
    "quoted": lambda text: re.sub(r"(?m)^(.*?), ([^,\n]*)", r'"\1","\2"', text).encode(),
    "one cell": lambda text: re.sub(r"(?m)^(.+)$", r'"\1"', text).encode(),
    "semicolons": lambda text: text.replace(", ", ";").encode(),
    "tabs": lambda text: text.replace(", ", "\t").encode(),
    "comments": lambda text: text.replace("\n", " # as measured, twice\n").encode(),
}


@pytest.mark.parametrize("form", SAVED)
def test_a_file_reads_the_same_however_it_was_saved(form):
    Path("saved.txt").write_bytes(SAVED[form](ROCK))
    saved, plain = read(Path("saved.txt")), parse(ROCK, "plain")
    assert [(line.name, line.value) for line in saved.lines] == [(line.name, line.value) for line in plain.lines]
    assert saved["Reservoir Depth"] == 3.2


PIECES = [
    *',,,;\t"#*-[{:% ',
    "\u2028",
    "\x85",
    "--",
    "-1",
    "0",
    "1",
    "4",
    "2.5",
    "1e308",
    "nan",
    "feet",
    "MUSD",
    "True",
]
VALUES = st.lists(st.sampled_from(PIECES), max_size=4).map("".join) | st.text(max_size=12)
NAMES = st.sampled_from([*names.NUMBERS, *names.FLAGS, *names.LISTS, *names.ALIASES])
IN_RANGE = st.sampled_from(list(names.NUMBERS.items())).flatmap(
    lambda item: st.floats(item[1].low, item[1].high).map(lambda x: f"{item[0]}, {round(x) if item[1].whole else x}")
)


@given(st.sampled_from([ROCK, AQUIFER, ""]), st.lists(st.tuples(NAMES, VALUES).map(",".join) | IN_RANGE, max_size=4))
def test_any_lines_give_a_problem_or_our_own_error(base, lines):
    try:
        assert problem(base, *lines)["design.flow"].values[0] >= 1
    except InputError as error:
        assert str(error).startswith("study.txt")


@given(st.binary(max_size=200))
def test_any_bytes_give_lines_or_our_own_error(data):
    Path("bytes.txt").write_bytes(data)
    with contextlib.suppress(InputError):
        assert all(line.name for line in read(Path("bytes.txt")).lines)


@given(VALUES.filter(lambda text: not re.search("[,\n]", text)))
def test_users_text_stays_text(text):
    draft, clean = drafted(ROCK, f"Odd{text}: [[, 1{text}"), drafted(ROCK)
    draft.source.label = f"{text}: &a"
    trees = [parse_document(writing.render(each, [text], [text]), "written").tree for each in (draft, clean)]
    assert isinstance(trees[0].pop("name"), str) and trees[1].pop("name") == "study" and trees[0] == trees[1]


def test_fractures_that_cool_faster_by_the_rule_of_geophires_are_warned_of():
    """GEOPHIRES 3.10 ends this file at 108 °C."""
    close = (
        *("Reservoir Depth, 3", "Gradient 1, 62", "Number of Production Wells, 2", "Production Flow Rate per Well, 50"),
        *("Fracture Height, 300", "Fracture Width, 400", "Number of Fractures, 120", "Fracture Separation, 8"),
        *("Productivity Index, 5", "Injectivity Index, 5", "Power Plant Type, 2"),
    )
    result = imported(ROCK, *close)
    (warning,) = (text for text in result.warnings if "GEOPHIRES's rule" in text)
    found = re.search(r"about ([0-9]+) °C.* LCOE would be ([0-9.]+) .*--set '(.*)=(.*)'", warning)
    assert float(found[1]) == pytest.approx(108, abs=3)
    without_rest = geoptima.evaluate(geoptima.load(result.problem, {found[3]: found[4]})).metrics["lcoe_per_mwh"]
    assert result.metrics["lcoe_per_mwh"] < without_rest == pytest.approx(float(found[2]), abs=0.05)
    result.path.unlink()
    assert not any("GEOPHIRES's rule" in text for text in imported(ROCK, "Number of Fractures, 400").warnings)
