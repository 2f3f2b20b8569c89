"""Reports for programs and spreadsheets: JSON Lines, CSV, DVRF, and a list of ids."""

from collections.abc import Iterable, Iterator, Sequence

from gndld.common.errors import Notice, Place
from gndld.common.messages import translate_message
from gndld.model.finding import FIELDS, Finding
from gndld.reports.context import Context
from gndld.reports.lines import catalogue_number, csv_lines, json_line, printable
from gndld.reports.spooling import spooled_text


def jsonl_report(findings: Iterable[Finding], context: Context) -> Iterator[str]:
    return (json_line({name: getattr(finding, name) for name in FIELDS}) for finding in findings)


def csv_report(findings: Iterable[Finding], context: Context) -> Iterator[str]:
    def rows() -> Iterator[Sequence[object]]:
        yield FIELDS
        yield from ([getattr(finding, name) for name in FIELDS] for finding in findings)

    return csv_lines(rows(), ";" if context.language == "de" else ",")  # as a German Excel expects


def ids_report(findings: Iterable[Finding], context: Context) -> Iterator[str]:
    """GND ids, else record numbers. A record that has neither is in no catalogue to load it from."""
    seen = set()
    has_unlisted = False
    for finding in findings:
        number = catalogue_number(finding.record)
        if not number:
            has_unlisted = True
        elif number not in seen:
            seen.add(number)
            yield printable(number) + "\n"
    if has_unlisted:
        context.run.report(Notice("some records with findings are not listed, since they have no id and no number"))


def dvrf_report(findings: Iterable[Finding], context: Context) -> Iterator[str]:
    run = context.run
    with spooled_text(_dvrf_errors(findings)) as errors:
        yield f'{{"partial": true, "totalSkipped": {run.errors}, "errors": [' if run.errors else '{"errors": ['
        yield ",".join(
            "\n" + _dvrf_error(translate_message(context.language, error.cause), "unreadable", "error", error.place)
            for error in run.first_errors
        )
        if run.errors and context.counts:
            yield ","
        yield from errors
        yield f'\n], "totalErrors": {context.counts.total() + len(run.first_errors)}}}\n'


def _dvrf_errors(findings: Iterable[Finding]) -> Iterator[str]:
    for index, finding in enumerate(findings):
        place = Place(finding.file, finding.line)
        yield ",\n" if index else "\n"
        yield _dvrf_error(finding.message, finding.rule, finding.severity, place, record=finding.record)


def _dvrf_error(message: str, kind: str, level: str, place: Place, record: str = "") -> str:
    position = {"id": record, "file": place.file, "line": place.line}
    error = {
        "message": f"{place.detail}: {message}" if place.detail else message,
        "types": [kind],
        "level": level,
        "position": {dimension: str(address) for dimension, address in position.items() if address},
    }
    return json_line(error).removesuffix("\n")
