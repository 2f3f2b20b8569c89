"""The findings of an earlier run, which a later one counts as known."""

import json
from collections import defaultdict
from collections.abc import Iterator

from gndld.common import encoding
from gndld.common.errors import GndldError, InputError
from gndld.formats.inputs import expand, opened
from gndld.mapping.to_graph import is_made_up
from gndld.model.finding import Finding

_Key = tuple[str, str, str, str]


def _key(record: str, heading: str, rule: str, severity: str, value: str | None) -> _Key:
    """Neither file, line nor language counts. The address of a record with no id changes with any of its fields."""
    return heading if is_made_up(record) else record, rule, severity, value or ""


class Baseline:
    def __init__(self, file: str | None) -> None:
        self.known = 0  # of the findings so far
        self._waiting: dict[_Key, list[str]] = defaultdict(list)
        for key, message in _findings_in(file) if file else ():
            self._waiting[key].append(message)

    def is_known(self, finding: Finding) -> bool:
        """Each finding of the baseline answers for one, so that a second like it is new."""
        if not self._waiting:
            return False
        key = _key(finding.record, finding.heading, finding.rule, finding.severity, finding.value)
        messages = self._waiting.get(key, [])
        for position, message in enumerate(messages):
            if not finding._wordings or message in finding._wordings:
                del messages[position]
                self.known += 1
                return True
        return False


def _findings_in(file: str) -> Iterator[tuple[_Key, str]]:
    """The key and the message of each."""
    for number, line in enumerate(_text_of(file).split("\n"), 1):
        if line.strip():
            try:
                finding = json.loads(line)
                key = _key(
                    finding["record"], finding["heading"], finding["rule"], finding["severity"], finding["value"]
                )
                hash(key)
            except (ValueError, LookupError, TypeError, RecursionError):
                raise GndldError(f"{file}:{number}: this is no finding; make a baseline with --format jsonl") from None
            yield key, str(finding.get("message"))


def _text_of(file: str) -> str:
    texts = []
    for item in opened(expand([file])):
        if isinstance(item, InputError):
            raise item
        _, stream = item
        texts.append(encoding.decode(b"".join(stream.blocks()))[0])
        if stream.failure:
            raise GndldError(f"{file}: {stream.failure}")
    return "\n".join(texts)
