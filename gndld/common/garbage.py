"""When Python looks for garbage in a process of our own."""

import gc


def collect_rarely() -> None:
    """Imports and batches make many objects and few cycles, so collecting often only costs time."""
    gc.set_threshold(200_000, 20, 20)
