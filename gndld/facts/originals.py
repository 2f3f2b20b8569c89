from typing import NamedTuple
class OriginalSheet(NamedTuple):
    file: str
def sheets_as_written(*a): ...
