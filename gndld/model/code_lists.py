"""The code lists of vocab/. They are read apart from the terms, since few commands need them."""

from collections import defaultdict
from functools import cache
from typing import NamedTuple

import pyoxigraph

from gndld.common.resources import turtle_files
from gndld.model.description import Properties
from gndld.model.ntriples import GNDLD, text_of
from gndld.model.vocabulary import CODE_LISTS_FILE


class CodeList(NamedTuple):
    codes: set[str]
    by_other_form: dict[str, str]


@cache
def code_lists() -> dict[str, CodeList]:
    path = next(path for path in turtle_files("vocab") if path.name == CODE_LISTS_FILE)
    nodes: dict[str, Properties] = defaultdict(lambda: defaultdict(list))
    for quad in pyoxigraph.parse(path=path):
        nodes[str(quad.subject)][str(quad.predicate)].append(text_of(str(quad.object)))
    lists: dict[str, CodeList] = {}
    for properties in nodes.values():
        code_list = lists.setdefault(properties[GNDLD.codeList][0], CodeList(set(), {}))
        codes = properties[GNDLD.listedCode]
        code_list.codes.update(codes)
        code_list.by_other_form.update(dict.fromkeys(properties[GNDLD.otherForm], codes[0]))
    return lists
