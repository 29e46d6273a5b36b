"""The comparison of pinned scenarios as a CSV file."""

from pathlib import Path
from tempfile import TemporaryDirectory
from typing import Self

import pandas as pd
from pydantic import BaseModel, ConfigDict, model_validator

from geoptima.report.sheets import write_csv


class PinTable(BaseModel):
    """`names` heads a column for each scenario. A row holds a label, a unit, and then a cell for each scenario."""

    model_config = ConfigDict(extra="forbid", frozen=True, strict=True, allow_inf_nan=False)

    names: list[str]
    rows: list[list[str | int | float | None]]

    @model_validator(mode="after")
    def _has_full_rows(self) -> Self:
        if any(len(row) != len(self.names) + 2 for row in self.rows):
            raise ValueError("each row needs a label, a unit and a cell for each name")
        return self

    def csv(self) -> str:
        """Return the file's text, written as every other table is, so that a spreadsheet runs none of it."""
        headers = ["Quantity", "Unit"]
        for name in self.names:
            header = name.strip()
            while header in headers or f"'{header}" in headers or header.removeprefix("'") in headers:
                header += " (2)"
            headers.append(header)
        rows = [[cell.strip() if isinstance(cell, str) else cell for cell in row] for row in self.rows]
        with TemporaryDirectory() as folder:
            path = Path(folder) / "pins.csv"
            write_csv(pd.DataFrame(rows, columns=headers, dtype=object), path)
            return path.read_bytes().decode()
