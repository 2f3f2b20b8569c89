"""What a store remembers of the harvests of one set."""

import json
from datetime import datetime

from gndld.fetch.windows import OPEN_END, Window, moment, written
from gndld.store.writing import Writer


class Marks:
    """The store has every change before the mark, and those of some later windows. A gap lies before each of these."""

    def __init__(self, writer: Writer, set_name: str) -> None:
        self._writer = writer
        self._mark_setting = f"complete until, {set_name}"
        self._later_setting = f"also complete, {set_name}"
        mark = writer.recall(self._mark_setting)
        self.mark = moment(mark) if mark else OPEN_END
        later = json.loads(writer.recall(self._later_setting) or "[]")
        self._later = [Window(moment(start), moment(end)) for start, end in later]

    @property
    def is_known(self) -> bool:
        return self.mark != OPEN_END

    def missing(self, before: datetime) -> list[Window]:
        starts = [self.mark, *(window.end for window in self._later)]
        ends = [*(window.start for window in self._later), OPEN_END]
        return [Window(start, min(end, before)) for start, end in zip(starts, ends, strict=True) if start < before]

    def forget_from(self, since: datetime) -> None:
        self.mark = min(self.mark, since)
        self._later = [Window(start, min(end, since)) for start, end in self._later if start < since]
        self._save()

    def add(self, complete: Window) -> None:
        if complete.start >= complete.end:
            return
        later: list[Window] = []
        for window in sorted([*self._later, complete]):
            if window.start <= self.mark:
                self.mark = max(self.mark, window.end)
            elif later and window.start <= later[-1].end:
                later[-1] = Window(later[-1].start, max(later[-1].end, window.end))
            else:
                later.append(window)
        self._later = later
        self._save()

    def _save(self) -> None:
        # In this order, a run that is killed between the two only has more to fetch.
        later = [[written(start), written(end)] for start, end in self._later]
        self._writer.remember(self._later_setting, json.dumps(later))
        self._writer.remember(self._mark_setting, written(self.mark))
