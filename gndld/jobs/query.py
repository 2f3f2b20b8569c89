"""Answers one SPARQL query."""

from gndld.pipeline.workers import Worker
from gndld.store.graph import StaleGraphError
from gndld.store.recovery import recover_from
from gndld.store.sparql import Answer, Query, run_query


def answer_to(query: Query) -> Answer:
    try:
        return _answer_of_worker(query)
    except StaleGraphError as error:
        recover_from(error, query.folder)
    return _answer_of_worker(query)


def _answer_of_worker(query: Query) -> Answer:
    # Oxigraph does not heed Ctrl-C, so it runs in a worker that can be stopped.
    worker = Worker()
    try:
        worker.submit(run_query, query)
        answer: Answer = worker.result()
    finally:
        worker.stop()
    return answer
