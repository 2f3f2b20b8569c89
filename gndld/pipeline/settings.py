"""The options that every command shares."""

from dataclasses import dataclass

from gndld.common.errors import GndldError
from gndld.facts.layout import Assignments, TableOptions
from gndld.formats.detection import INPUT_FORMATS
from gndld.model.ntriples import GND, iri_of
from gndld.model.record_types import TYPE_NAMES
from gndld.model.vocabulary import Vocabulary, load_vocabulary

DEFAULT_BASE = "https://example.org/local/"


@dataclass(frozen=True)
class Settings:
    base: str = DEFAULT_BASE
    input_format: str | None = None
    vocabulary_files: tuple[str, ...] = ()
    jobs: int = 1
    types: tuple[str, ...] = TYPE_NAMES  # records of other types are skipped
    requires_records: bool = False  # input without any record is an error
    columns: Assignments = ()  # of --column: a header of a table, and the column that it is
    values: Assignments = ()  # of --set: a column, and its value in each row that has none
    wanted_tags: frozenset[str] | None = None  # of the kept fields that a job looks at; None for all

    def __post_init__(self) -> None:
        if not self.base.endswith(("/", "#", ":", "=", "-", "_")):
            object.__setattr__(self, "base", self.base + "/")
        if not iri_of(self.base + "key"):
            raise GndldError(f'the base "{self.base}" is no IRI; give one such as {DEFAULT_BASE}')
        if self.base.replace("http:", "https:").startswith(GND.address):
            raise GndldError("the base may not be DNB's namespace: a local record has no GND id")
        if self.input_format not in (None, *INPUT_FORMATS):
            raise GndldError(f'unknown format "{self.input_format}"; choose from {", ".join(INPUT_FORMATS)}')
        if unknown := [name for name in self.types if name not in TYPE_NAMES]:
            raise GndldError(f'unknown type "{unknown[0]}"; choose from {", ".join(TYPE_NAMES)}')
        load_vocabulary(self.vocabulary_files)  # a bad file fails here, before any input is read
        self.table_options()  # and so does an unknown column

    @property
    def vocabulary(self) -> Vocabulary:
        return load_vocabulary(self.vocabulary_files)

    def table_options(self) -> TableOptions:
        return TableOptions.of(self.vocabulary, self.columns, self.values)
