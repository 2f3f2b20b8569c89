"""Keeps a store current: harvests what its marks say is missing, and moves them after each window."""

from collections.abc import Iterator
from dataclasses import dataclass
from datetime import datetime

from gndld.common.errors import GndldError, Notice
from gndld.fetch.harvest import Harvest
from gndld.fetch.marks import Marks
from gndld.fetch.replies import Page
from gndld.fetch.sets import OaiSet, sets_for
from gndld.fetch.windows import Window, written
from gndld.pipeline.running import Run
from gndld.store.writing import Writer


@dataclass
class Update:
    writer: Writer
    harvest: Harvest
    run: Run  # which loads each page before the next is asked for

    def changes(self, types: tuple[str, ...], since: datetime | None, end: datetime) -> Iterator[Page]:
        """With no types, a store keeps to the sets that it has been harvesting."""
        all_marks = {oai_set: Marks(self.writer, oai_set.name) for oai_set in sets_for(())}
        begun = {oai_set: marks for oai_set, marks in all_marks.items() if marks.is_known}
        if not since and not begun:
            raise GndldError("the store does not know yet how current it is; give --since with the date of its data")
        marks_by_set = {oai_set: all_marks[oai_set] for oai_set in sets_for(types)} if types else begun or all_marks
        for oai_set, marks in marks_by_set.items():
            if since:  # first, so that a run that is interrupted is taken up from here
                marks.forget_from(since)
            elif not marks.is_known:
                marks.forget_from(min(other.mark for other in begun.values()))
                text = f"the store gets its changes from {written(marks.mark)} on; --since goes back further"
                self.run.report(Notice(f"{oai_set.name}: {text}"))
        for oai_set, marks in marks_by_set.items():
            if since:
                for gap in marks.missing(before=since):
                    text = f"the changes {gap} are still missing; a run without --since gets them"
                    self.run.report(Notice(f"{oai_set.name}: {text}"))
                spans = [Window(since, end)]
            else:
                spans = [gap.with_overlap() for gap in marks.missing(before=end)]
            for span in spans:
                yield from self._pages(oai_set, span, marks)

    def _pages(self, oai_set: OaiSet, span: Window, marks: Marks) -> Iterator[Page]:
        is_all_loaded = True

        def on_complete(window: Window) -> None:
            nonlocal is_all_loaded
            clock = self.harvest.repository.first_reply_at
            if is_all_loaded and clock:
                marks.add(Window(window.start, min(window.end, clock)))
            is_all_loaded = True

        for page in self.harvest.pages(oai_set, span, on_complete):
            errors_before = self.run.errors
            yield page
            if self.run.errors > errors_before:
                is_all_loaded = False
                # If this window is halved, the half with the bad record must meet it again.
                self.harvest.skips_repeats = False
