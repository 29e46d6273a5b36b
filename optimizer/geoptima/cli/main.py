"""The commands. Each passes its options to one function of the API."""

import io
import json
import sys
from pathlib import Path
from typing import Annotated, Any

import typer
from typer import Argument, Option

import geoptima
from geoptima.cli import options as o
from geoptima.cli.running import Run, own_process, plain_errors
from geoptima.errors import InputError, quoted

app = typer.Typer(no_args_is_help=True, add_completion=False, pretty_exceptions_enable=False)


def _version(wanted: bool) -> None:
    if wanted:
        print(f"geoptima {geoptima.__version__}")  # type: ignore[attr-defined]
        raise typer.Exit


@app.callback()
def _app(version: Annotated[bool, Option("--version", callback=_version, help="Print the version.")] = False) -> None:
    """Find the best geothermal plant for a resource, and how sure that is. Start with 'geoptima init'."""


@app.command()
def init(
    example: Annotated[str, Argument(metavar="EXAMPLE", help="Which example to start from.")] = "plant_size",
    out: Annotated[Path, Option(metavar="DIR", help="The folder to write it to.")] = Path(),
    listing: Annotated[bool, Option("--list", help="List the examples.")] = False,
) -> None:
    """Write a commented problem file to start from."""
    from geoptima.inputs import examples

    with plain_errors():
        if listing:
            print("\n".join(f"{name:22} {question}" for name, question in examples.examples().items()))
            return
        path = examples.init(example, out)
        lines = [line.lstrip("# ") for line in path.read_text(encoding="utf-8").splitlines()]
        command = next(line for line in lines if line.startswith("geoptima "))
        print(f"Wrote {path}. Edit it, then run{f' in {out}' * (out != Path())}:\n  {command}")


@app.command()
def evaluate(
    problem: o.ProblemFile,
    settings: o.Settings = None,
    out: o.Out = None,
    seed: o.Seed = 0,
    as_json: o.Json = False,
    xlsx: o.Xlsx = False,
    full: o.Full = False,
) -> None:
    """Break down one fixed design."""
    Run("evaluate", problem, settings, out, as_json, xlsx, full)(lambda loaded: geoptima.evaluate(loaded, seed=seed))


@app.command()
def optimize(
    problem: o.ProblemFile,
    solver: Annotated[
        str | None, Option(metavar="NAME", help="exhaustive, scipy, optuna, pyomo, or the name or file of a preset.")
    ] = None,
    storage: Annotated[
        str | None, Option(metavar="FILE|URL", help="Keep the Optuna study here, to resume, share or browse it.")
    ] = None,
    settings: o.Settings = None,
    out: o.Out = None,
    seed: o.Seed = 0,
    as_json: o.Json = False,
    xlsx: o.Xlsx = False,
    full: o.Full = False,
) -> None:
    """Find the best design, and why it wins."""
    run = Run("optimize", problem, settings, out, as_json, xlsx, full)
    run(lambda loaded: geoptima.optimize(loaded, solver=solver, storage=storage, seed=seed))


@app.command()
def pareto(
    problem: o.ProblemFile,
    objectives: Annotated[
        list[str] | None,
        Option("--objective", "-o", metavar="TEXT", help='Two to four times, such as -o "minimize capex".'),
    ] = None,
    solver: Annotated[
        str | None, Option(metavar="NAME", help="exhaustive, nsga2, pyomo, or the name or file of a preset.")
    ] = None,
    settings: o.Settings = None,
    out: o.Out = None,
    seed: o.Seed = 0,
    as_json: o.Json = False,
    xlsx: o.Xlsx = False,
    full: o.Full = False,
) -> None:
    """Find the trade-off between objectives."""
    run = Run("pareto", problem, settings, out, as_json, xlsx, full)
    run(lambda loaded: geoptima.pareto(loaded, objectives, solver=solver, seed=seed))


@app.command()
def sweep(
    problem: o.ProblemFile,
    vary: Annotated[
        list[str], Option(metavar="PATH=LOW:HIGH:COUNT", help="An input and its values, or PATH=A,B,C. Once or twice.")
    ],
    workers: o.Workers = None,
    scheduler: o.Scheduler = None,
    resume: o.Resume = False,
    settings: o.Settings = None,
    out: o.Out = None,
    seed: o.Seed = 0,
    as_json: o.Json = False,
    xlsx: o.Xlsx = False,
    full: o.Full = False,
) -> None:
    """Find the best design over a range of one or two inputs."""
    from geoptima.inputs.axes import parse_vary

    run = Run("sweep", problem, settings, out, as_json, xlsx, full, resume)
    run(lambda loaded: geoptima.sweep(loaded, parse_vary(vary), compute=run.compute(workers, scheduler), seed=seed))


@app.command()
def sensitivity(
    problem: o.ProblemFile,
    inputs: Annotated[
        list[str] | None,
        Option(
            "--input", metavar="PATH", help="An input to vary; by default the uncertain or the usual ones. Repeatable."
        ),
    ] = None,
    metric: Annotated[
        str | None, Option(metavar="NAME", help="The metric to follow; by default the objective's.")
    ] = None,
    span: Annotated[str, Option(metavar="RATE", help="How far inputs without a distribution move each way.")] = "20 %",
    samples: Annotated[int, Option(metavar="N", help="Base sample of the Sobol analysis, a power of two.")] = 1024,
    settings: o.Settings = None,
    out: o.Out = None,
    seed: o.Seed = 0,
    as_json: o.Json = False,
    xlsx: o.Xlsx = False,
    full: o.Full = False,
) -> None:
    """Find which inputs matter, and how far they must move to change the answer."""
    run = Run("sensitivity", problem, settings, out, as_json, xlsx, full)
    run(
        lambda loaded: geoptima.sensitivity(loaded, inputs=inputs, metric=metric, span=span, samples=samples, seed=seed)
    )


@app.command()
def risk(
    problem: o.ProblemFile,
    samples: Annotated[int, Option(metavar="N", help="How many samples to draw.")] = 10_000,
    workers: o.Workers = None,
    scheduler: o.Scheduler = None,
    resume: o.Resume = False,
    settings: o.Settings = None,
    out: o.Out = None,
    seed: o.Seed = 0,
    as_json: o.Json = False,
    xlsx: o.Xlsx = False,
    full: o.Full = False,
) -> None:
    """Find the spread of outcomes, and the chance of a loss."""
    run = Run("risk", problem, settings, out, as_json, xlsx, full, resume)
    run(lambda loaded: geoptima.risk(loaded, samples=samples, compute=run.compute(workers, scheduler), seed=seed))


def _reading(columns: list[str] | None, sheet: str | None, encoding: str | None, decimal: str | None) -> dict[str, Any]:
    from geoptima.inputs.sites.columns import parse_assignments

    return {"columns": parse_assignments(columns or []), "sheet": sheet, "encoding": encoding, "decimal": decimal}


@app.command()
def screen(
    problem: o.ProblemFile,
    table: o.TableFile,
    columns: o.Columns = None,
    sheet: o.Sheet = None,
    encoding: o.Encoding = None,
    decimal: o.Decimal = None,
    workers: o.Workers = None,
    scheduler: o.Scheduler = None,
    resume: o.Resume = False,
    settings: o.Settings = None,
    out: o.Out = None,
    seed: o.Seed = 0,
    as_json: o.Json = False,
    xlsx: o.Xlsx = False,
    pypsa: o.Pypsa = False,
    full: o.Full = False,
) -> None:
    """Find the best design for each site of a table or a map."""
    run = Run("screen", problem, settings, out, as_json, xlsx, full, resume, pypsa)
    run(
        lambda loaded: geoptima.screen(
            loaded,
            table,
            **_reading(columns, sheet, encoding, decimal),
            compute=run.compute(workers, scheduler),
            seed=seed,
        )
    )


def _targets(texts: list[str] | None) -> dict[Any, str]:
    targets = {}
    for text in texts or []:
        year, equals, size = (part.strip() for part in text.partition("="))
        if not equals or year in targets:
            raise InputError(f"--target {quoted(text)}: write YEAR=CAPACITY, such as '6=100 MW', once for each year")
        targets[year] = size
    return targets


@app.command()
def portfolio(
    problem: o.ProblemFile,
    table: o.TableFile,
    budget: Annotated[
        str | None, Option(metavar="MONEY", help="Most overnight cost in all, such as '800 MUSD'.")
    ] = None,
    yearly_budget: Annotated[
        list[str] | None,
        Option(metavar="MONEY", help="Most spending in a year. Repeat it year by year; the last holds on."),
    ] = None,
    target: Annotated[
        list[str] | None, Option(metavar="YEAR=MW", help="Mean power to deliver in a year, at least cost. Repeatable.")
    ] = None,
    years: Annotated[int | None, Option(metavar="N", help="Years in which building may start.")] = None,
    solver: o.PyomoPreset = None,
    columns: o.Columns = None,
    sheet: o.Sheet = None,
    encoding: o.Encoding = None,
    decimal: o.Decimal = None,
    settings: o.Settings = None,
    out: o.Out = None,
    seed: o.Seed = 0,
    as_json: o.Json = False,
    xlsx: o.Xlsx = False,
    full: o.Full = False,
) -> None:
    """Choose which sites to build, how, and when."""
    limits: dict[str, Any] = {"budget": budget, "yearly_budget": yearly_budget, "years": years}
    run = Run("portfolio", problem, settings, out, as_json, xlsx, full)
    run(
        lambda loaded: geoptima.portfolio(
            loaded,
            table,
            **limits,
            targets=_targets(target),
            **_reading(columns, sheet, encoding, decimal),
            solver=solver,
            seed=seed,
        )
    )


@app.command()
def stage(
    problem: o.ProblemFile,
    solver: o.PyomoPreset = None,
    settings: o.Settings = None,
    out: o.Out = None,
    seed: o.Seed = 0,
    as_json: o.Json = False,
    xlsx: o.Xlsx = False,
    full: o.Full = False,
) -> None:
    """Plan the steps in developing a field of uncertain size."""
    Run("stage", problem, settings, out, as_json, xlsx, full)(
        lambda loaded: geoptima.stage(loaded, solver=solver, seed=seed)
    )


@app.command()
def explore(
    problem: Annotated[
        Path | None, Argument(metavar="[PROBLEM]", help="A problem file; by default the example plant_size.")
    ] = None,
    port: Annotated[int, Option(min=0, max=65535, metavar="N", help="The port on 127.0.0.1; 0 is any free one.")] = 0,
    browser: Annotated[bool, Option(help="Open the page in your browser.")] = True,
    settings: o.Settings = None,
) -> None:
    """Open a local page on which the best design follows each change."""
    from geoptima.cli.exploring import explore_file

    explore_file(problem, settings, port, browser)


@app.command()
def upgrade(
    problem: o.ProblemFile,
    out: Annotated[
        Path | None, Option(metavar="FILE", help="The new file; by default NAME_format3.yaml beside the old one.")
    ] = None,
) -> None:
    """Write a copy of a problem file in the newest format, and show what that changes."""
    from geoptima.cli.upgrading import upgrade_file

    upgrade_file(problem, out)


@app.command("import")
def import_(
    file: Annotated[Path, Argument(metavar="FILE", help="A GEOPHIRES input file.")],
    out: Annotated[
        Path | None, Option(metavar="FILE", help="The new problem; by default NAME.yaml, or NAME_free.yaml.")
    ] = None,
    free: Annotated[bool, Option("--free", help="Free the decisions about the file's design.")] = False,
) -> None:
    """Write a GEOPHIRES study as a problem file."""
    from geoptima.cli.importing import import_file

    import_file(file, out, free=free)


@app.command()
def schema() -> None:
    """Print a JSON Schema of problem files, for editors."""
    from geoptima.inputs.schema.json_schema import json_schema

    print(json.dumps(json_schema(), indent=1))


def main() -> None:
    """Run the command line."""
    for stream in (sys.stdout, sys.stderr):
        if isinstance(stream, io.TextIOWrapper):
            stream.reconfigure(errors="replace")  # a legacy console must not fail on ° or on a site's name
    own_process()
    app(prog_name="geoptima")
