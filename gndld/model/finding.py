"""A finding, as the reports and the Python API give it."""

from dataclasses import dataclass, field, fields
from typing import NamedTuple

SAFE, UNSAFE = "safe", "unsafe"


class ValidationResult(NamedTuple):
    """What the W3C report says of a finding, as nodes. For a built-in rule the report adds all after the value."""

    focus: str
    shape: str
    component: str
    value: str
    path: str = ""  # in Turtle
    severity: str = ""
    messages: tuple[str, ...] = ()
    constraint: str = ""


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
    repair: str | None = None  # SAFE or UNSAFE, if there is a suggestion
    _results: tuple[ValidationResult, ...] = field(default=(), repr=False, compare=False)
    # The message in each language. Only that tells the constraints of a local shape apart, which share one rule id.
    _wordings: tuple[str, ...] = field(default=(), repr=False, compare=False)


FIELDS = tuple(field.name for field in fields(Finding) if not field.name.startswith("_"))
