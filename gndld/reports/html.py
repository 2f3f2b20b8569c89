"""The report as one self-contained page."""

from collections.abc import Iterable, Iterator

from gndld.model.finding import Finding
from gndld.reports.context import Context, by_record
from gndld.reports.spooling import spooled_text


def html_report(findings: Iterable[Finding], context: Context) -> Iterator[str]:
    # Here, so that the other reports start without Jinja.
    from markupsafe import Markup

    from gndld.pages.templating import template

    row = template("report_record.html", context.language)
    with spooled_text(row.render(groups=groups) for groups in by_record(findings)) as rows:
        body = map(Markup, rows)
        yield from template("report.html", context.language).generate(context=context, body=body)
