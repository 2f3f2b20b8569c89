"""XLSX date cells before 1900. They are negative numbers, of which calamine keeps only the time of day."""

import datetime
import io
import re
import zipfile
from typing import Any

_STYLES = "xl/styles.xml"
_GREGORIAN = datetime.date(1582, 10, 15)


def restore_early_dates(cells: list[list[Any]], data: bytes, sheet: str) -> None:
    """Read the sheet again without its styles, which gives the numbers."""
    import python_calamine

    bare = io.BytesIO()
    with zipfile.ZipFile(io.BytesIO(data)) as source, zipfile.ZipFile(bare, "w") as copy:
        names = set(source.namelist())
        if not {_STYLES, "xl/workbook.xml"} <= names:
            return
        for name in names - {_STYLES}:
            copy.writestr(name, source.read(name))
        from_1904 = re.search(rb'date1904="(1|true)"', source.read("xl/workbook.xml"))
        # Before 1582, LibreOffice shows a Julian date for the number and other programs a Gregorian one.
        may_be_julian = "docProps/app.xml" in names and b"LibreOffice" in source.read("docProps/app.xml")
    epoch = datetime.date(1904, 1, 1) if from_1904 else datetime.date(1899, 12, 30)
    least = ((_GREGORIAN if may_be_julian else datetime.date.min) - epoch).days
    bare.seek(0)
    numbers = python_calamine.CalamineWorkbook.from_filelike(bare).get_sheet_by_name(sheet)
    for row, plain_row in zip(cells, numbers.to_python(skip_empty_area=False), strict=True):
        for index, number in enumerate(plain_row):
            if isinstance(row[index], datetime.time) and isinstance(number, int | float) and least <= number < 0:
                row[index] = epoch + datetime.timedelta(days=number // 1)
