"""A finding, as the reports and the Python API give it."""

from dataclasses import dataclass, field, fields


@dataclass(frozen=True)
class Finding:
    """One rule that one record breaks. The fields are those of `validate --format jsonl`."""

    record: str
    heading: str
    rule: str
    severity: str
    message: str
    value: str | None
    file: str | None
    line: int | None
    suggestion: str | None
    # For the W3C report: the shape, its constraint component and the offending RDF term.
    _result: tuple[str, str, str] = field(default=("", "", ""), repr=False, compare=False)


FIELDS = tuple(field.name for field in fields(Finding) if field.name[0] != "_")
