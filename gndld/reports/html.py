"""The report as one self-contained page."""

import tempfile
from collections.abc import Iterable, Iterator

from gndld.common.limits import MEGABYTE
from gndld.model.finding import Finding
from gndld.reports.context import Context, by_record


def html_report(findings: Iterable[Finding], context: Context) -> Iterator[str]:
    # Here, so that the other reports start without Jinja.
    from markupsafe import Markup

    from gndld.pages.templating import template

    row = template("report_record.html", context.language)
    # The chart stands above the findings but counts them, so they wait on disk.
    with tempfile.TemporaryFile("w+", encoding="utf-8") as rows:
        for groups in by_record(findings):
            rows.write(row.render(groups=groups))
        rows.seek(0)
        body = (Markup(block) for block in iter(lambda: rows.read(MEGABYTE), ""))
        yield from template("report.html", context.language).generate(context=context, body=body)
