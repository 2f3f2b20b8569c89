"""What speaks for and against a candidate."""

from enum import Enum
from typing import NamedTuple


class Against(Enum):
    """The value is what is left of the score. Either kind rules out "sure"."""

    NOTHING = 1.0
    DOUBT = 0.8  # sources do differ so
    CONTRADICTION = 0.45


class Evidence(NamedTuple):
    reason: str
    points: float = 0  # towards proof; docs/matching.md lists them
    against: Against = Against.NOTHING
