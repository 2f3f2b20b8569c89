"""What a record says about ids that are no longer in use."""

from typing import NamedTuple

from gndld.model.description import Description
from gndld.model.ntriples import DNBT, OWL, TRUE, text_of, web_address


class Retirement(NamedTuple):
    subject: str
    successor: str  # empty if deleted
    is_own_statement: bool  # else the successor lists it as a former id


def is_retired(description: Description) -> bool:
    """Whether the record is deleted or redirected."""
    properties = description.properties()
    return DNBT.canonicalUri in properties or TRUE in properties.get(OWL.deprecated, ())


def retirements_in(description: Description) -> list[Retirement]:
    if is_retired(description):
        successor = web_address(description.text(DNBT.canonicalUri))
        return [Retirement(description.subject, successor, is_own_statement=True)]
    if not description.values(DNBT.deprecatedUri):  # hot path
        return []
    same_as = description.values(OWL.sameAs)
    formers = [f"<{text_of(value)}>" for value in description.values(DNBT.deprecatedUri)]
    return [
        Retirement(former, description.subject, is_own_statement=False)
        for former in formers
        if former in same_as and former != description.subject
    ]
