"""Keeps a long table from filling the screen with messages of one kind."""

from collections.abc import Iterator
from dataclasses import dataclass, field

from gndld.common.errors import InputError, Notice, Place

_SHOWN_NOTICES = 3
_SHOWN_ERRORS = 20
_LISTED_ROWS = 10

Message = InputError | Notice


@dataclass
class _Kind:
    first: Message
    count: int = 0
    held_rows: list[int] = field(default_factory=list)  # the first few

    @property
    def shown(self) -> int:
        return _SHOWN_NOTICES if isinstance(self.first, Notice) else _SHOWN_ERRORS


@dataclass
class LikeMessages:
    _kinds: dict[tuple[str | None, str], _Kind] = field(default_factory=dict)

    def holds_back(self, message: Message) -> bool:
        if not message.topic:
            return False
        kind = self._kinds.setdefault((message.place.file, message.topic), _Kind(message))
        kind.count += 1
        if kind.count > kind.shown and len(kind.held_rows) < _LISTED_ROWS:
            kind.held_rows.append(message.place.line or 0)
        return kind.count > kind.shown

    def summaries(self) -> Iterator[Notice]:
        """One for each kind of which some were held back."""
        for (file, _), kind in self._kinds.items():
            if (held := kind.count - kind.shown) > 0:
                rows = ", ".join(map(str, kind.held_rows)) + (" …" if held > _LISTED_ROWS else "")
                what = "notice" if isinstance(kind.first, Notice) else "error"
                text = f"{held} more like the {what} for {kind.first.place.detail}, in row{'s' * (held > 1)} {rows}"
                yield Notice(f"{text}; `gndld headings --explain` shows more", Place(file))
        self._kinds.clear()
