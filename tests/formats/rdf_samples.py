"""Three made-up persons in the forms that RDF comes in."""

import json

from gndld.common.errors import InputError
from gndld.jobs.headings import list_headings
from gndld.pipeline.running import Run
from gndld.pipeline.settings import Settings
from tests.support import as_bytes, numbered_id

GND = "https://d-nb.info/gnd/"
GNDO = "https://d-nb.info/standards/elementset/gnd#"
RDF = "http://www.w3.org/1999/02/22-rdf-syntax-ns#"
LOBID = "https://lobid.org/gnd/context.jsonld"
FORENAMES = ["Pia", "Udo", "Jörg"]
NAMES = [f"Probe, {forename}" for forename in FORENAMES]


def iri(number):
    return GND + numbered_id(number)


def lobid(number=0, **more):
    return {
        "@context": LOBID,
        "id": iri(number),
        "type": ["Person", "AuthorityResource", "DifferentiatedPerson"],
        "gndIdentifier": numbered_id(number),
        "preferredName": NAMES[number % 3],
        "preferredNameEntityForThePerson": {"forename": [FORENAMES[number % 3]], "surname": ["Probe"]},
    } | more


def flattened(number):
    """As DNB writes it, but with the same blank node in every record."""
    return [
        {"@id": "_:b0", f"{GNDO}forename": FORENAMES[number % 3], f"{GNDO}surname": "Probe"},
        {
            "@id": iri(number),
            f"{GNDO}preferredNameForThePerson": NAMES[number % 3],
            f"{GNDO}preferredNameEntityForThePerson": {"@id": "_:b0"},
        },
    ]


def compact(number):
    return {"@id": iri(number), "preferredNameForThePerson": NAMES[number % 3]}


def lines(values):
    return "".join(json.dumps(value, ensure_ascii=False) + "\n" for value in values)


def read(data, input_format=None):
    """The headings, the errors, the notices as text, and the tally."""
    messages = []
    run = Run([as_bytes(data)], Settings(input_format=input_format), messages.append)
    found = [heading.heading for heading, _ in list_headings(run, "gnd")]
    errors = [message for message in messages if isinstance(message, InputError)]
    return found, errors, [str(message) for message in messages if message not in errors], run.tally
