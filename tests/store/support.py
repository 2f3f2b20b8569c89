"""What the tests of the store share."""

from gndld.jobs.load import load_into
from gndld.jobs.query import answer_to
from gndld.model.ntriples import text_of
from gndld.pipeline.running import Run
from gndld.store.sparql import TABLE, Query, run_query
from tests.support import as_bytes

HEADINGS = "SELECT ?heading ?record { ?record gndld:heading ?heading } ORDER BY ?heading"


def marc(*fields, status="n"):
    return f"=LDR  00000{status}z  a2200000nc 4500\n" + "".join(f"={field}\n" for field in fields) + "\n"


def person(name, *fields, number="1", status="n"):
    return marc(f"001  {number}", *fields, f"100  1\\$a{name}", status=status)


def load(folder, *inputs):
    """Gives the messages."""
    messages = []
    load_into(folder, Run([as_bytes(data) for data in inputs], on_message=messages.append))
    return [str(message) for message in messages]


def iris(folder, as_the_command=False):
    """The graph's records by their heading. The command recovers a graph, and takes a process for it."""
    answer = (answer_to if as_the_command else run_query)(Query(folder, HEADINGS, TABLE, TABLE))
    return {text_of(heading): text_of(record) for heading, record in answer.rows}


def headings(folder, as_the_command=False):
    return list(iris(folder, as_the_command))
