"""The sizes past which input is refused. docs/formats.md states them."""

MEGABYTE = 1 << 20

RECORD_BYTES = 4 * MEGABYTE
FIELD_CHARACTERS = 100_000
NESTING = 100
SPREADSHEET_BYTES = 200 * MEGABYTE  # unpacked
SPREADSHEET_CELLS = 10_000_000
SYNTAX_ERRORS = 100  # in one Turtle file
