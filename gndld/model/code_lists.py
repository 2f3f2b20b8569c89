"""The code lists of vocab/. They are read apart from the terms, since few commands need them."""

from functools import cache
from typing import NamedTuple

from gndld.common.resources import vocabulary_file
from gndld.model.description import indexed
from gndld.model.ntriples import GNDLD, text_of
from gndld.model.turtle import triples_in
from gndld.model.vocabulary import CODE_LISTS_FILE


class CodeList(NamedTuple):
    codes: set[str]
    by_other_form: dict[str, str]


@cache
def code_lists() -> dict[str, CodeList]:
    triples = triples_in(vocabulary_file(CODE_LISTS_FILE).read_bytes())
    nodes = indexed((subject, predicate, text_of(value)) for subject, predicate, value in triples)
    lists: dict[str, CodeList] = {}
    for properties in nodes.values():
        code_list = lists.setdefault(properties[GNDLD.codeList][0], CodeList(set(), {}))
        codes = properties[GNDLD.listedCode]
        code_list.codes.update(codes)
        code_list.by_other_form.update(dict.fromkeys(properties[GNDLD.otherForm], codes[0]))
    return lists
