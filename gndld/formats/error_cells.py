"""Cells whose formula has failed. Calamine gives them as empty, so they are turned into text before it reads them."""

import io
import re
import zipfile

_ERROR = re.compile(r"#(?:[A-ZÄÖÜ_/0]{3,12}[!?]|N/A|NV)|(?:Err|Fehler):[0-9]{3}")
_XLSX_ERROR_TYPE = re.compile(rb"""(<(?:\w+:)?c\s[^<>]*?\bt\s*=\s*["'])e(?=["'])""")
_ODS_ERROR_CELL = re.compile(rb"""<table:table-cell\s[^<>]*?calcext:value-type=["']error["'][^<>]*>""")
_ODS_VALUE = re.compile(rb"""\soffice:(?:string-value|value|value-type)=(?:"[^"]*"|'[^']*')""")


def is_error(text: str) -> bool:
    return _ERROR.fullmatch(text) is not None


def with_errors_as_text(data: bytes) -> bytes:
    with zipfile.ZipFile(io.BytesIO(data)) as source:
        changed = {}
        for name in source.namelist():
            if name.endswith(".xml") and (xml := source.read(name)) != (as_text := _as_text(xml)):
                changed[name] = as_text
        if not changed:
            return data
        file = io.BytesIO()
        with zipfile.ZipFile(file, "w") as copy:
            for name in dict.fromkeys(source.namelist()):
                copy.writestr(name, changed.get(name) or source.read(name))
    return file.getvalue()


def _as_text(xml: bytes) -> bytes:
    if b'"e"' in xml or b"'e'" in xml:
        xml = _XLSX_ERROR_TYPE.sub(rb"\1str", xml)
    if b"calcext:value-type" in xml:
        xml = _ODS_ERROR_CELL.sub(lambda cell: _as_string_cell(cell[0]), xml)
    return xml


def _as_string_cell(tag: bytes) -> bytes:
    return _ODS_VALUE.sub(b"", tag).replace(b"table-cell", b'table-cell office:value-type="string"', 1)
