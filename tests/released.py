"""What a release answered for each of its examples. To record them, run this file with that release installed.

python tests/released.py FORMAT
"""

import json
import os
import re
import shlex
import sys
import tempfile
from pathlib import Path

import pandas as pd
from typer.testing import CliRunner

from geoptima.cli.main import app

STORED = Path(__file__).resolve().parent / "stored"
ROWS = 12


def commands(path):
    return re.findall(r"^#\s+geoptima (.*)", path.read_text(encoding="utf-8"), re.MULTILINE)


def answer(folder, command, out):
    """`result.json`, and evenly spaced rows of each table."""
    words = [str(folder / word) if (folder / word).is_file() else word for word in shlex.split(command)]
    done = CliRunner().invoke(app, [*words, "--json", "--out", str(out)], catch_exceptions=False)
    assert done.exit_code == 0, done.stderr
    tables = {}
    for path in sorted(Path(out).glob("*.csv")):
        table = pd.read_csv(path)
        if path.stem == "details":  # it may gain rows
            tables["details"] = {f"{row.group}: {row.item} [{row.unit}]": row.value for row in table.itertuples()}
            continue
        rows = table.iloc[:: -(-len(table) // ROWS) or 1].astype(object)
        tables[path.stem] = {"rows": len(table), "sample": rows.where(rows.notna(), None).to_dict("list")}
    return {"result": json.loads(done.stdout), "tables": tables}


if __name__ == "__main__":
    os.chdir(tempfile.mkdtemp())
    for example in sorted(STORED.glob(f"format{sys.argv[1]}_examples/*.yaml")):
        answers = {
            command: answer(example.parent, command, f"{example.stem}{at}")
            for at, command in enumerate(commands(example))
        }
        lines = [f"{json.dumps(command)}: {json.dumps(found)}" for command, found in answers.items()]
        text = "{\n" + ",\n".join(lines).replace(f"{example.parent}/", "") + "\n}\n"  # warnings name their files
        example.with_suffix(".json").write_text(text, encoding="utf-8")
        print(example.name, file=sys.stderr)
