"""How an XLS sheet shows its cells."""

from io import StringIO

import xlrd

from geoptima.inputs.tables.cells import Display
from geoptima.inputs.tables.number_formats import apply_format


def display_of(data: bytes, name: str) -> Display:
    """Formats, errors and hidden rows, which only xlrd tells."""
    display = Display()
    with xlrd.open_workbook(file_contents=data, formatting_info=True, on_demand=True, logfile=StringIO()) as book:
        sheet = book.sheet_by_name(name)
        display.hidden_rows = {at for at, info in sheet.rowinfo_map.items() if info.hidden}
        display.hidden_columns = {at for at, info in sheet.colinfo_map.items() if info.hidden}
        for row in range(sheet.nrows):
            for column, cell in enumerate(sheet.row(row)):
                if cell.ctype == xlrd.XL_CELL_ERROR:
                    display.error((row, column), xlrd.error_text_from_code.get(cell.value, "#N/A"))
                elif cell.ctype == xlrd.XL_CELL_NUMBER:
                    style = book.format_map[book.xf_list[cell.xf_index].format_key]
                    apply_format(display, (row, column), style.format_str or "General", cell.value)
    return display
