"""Has the shapes judge the links whose targets are in the input, and of a type that their field does not suggest."""

from collections.abc import Iterator

from gndld.model.description import Description
from gndld.model.ntriples import GND, GNDLD, literal, text_of
from gndld.validation.checker import Breach, Checker
from gndld.validation.extract import OddLink, Row


def wrong_targets(links: list[OddLink], checker: Checker) -> Iterator[tuple[Row, Breach]]:
    descriptions = []
    for index, link in enumerate(links):
        subject, node = f"<urn:gndld:link:{index}>", f"_:link{index}"
        pairs = [(GNDLD.tag, literal(link.tag)), *((GNDLD.targetKind, literal(kind)) for kind in link.kinds)]
        descriptions.append(Description(subject, {subject: [(GNDLD.linkIntoInput, node)], node: pairs}))
    breaches = checker.check_across(descriptions)
    for link, description in zip(links, descriptions, strict=True):
        for breach in breaches.get(description.subject, ()):
            target = link.number or GND.name_of(link.target) or text_of(link.target)
            yield link.row, breach._replace(value=literal(f"{link.tag} {target} (T{min(link.kinds)})"))
