"""The result for one record, as `match` and the Python API give it."""

from dataclasses import dataclass


@dataclass(frozen=True)
class Candidate:
    id: str
    heading: str
    score: float  # from 0 to 100
    reasons: list[str]


@dataclass(frozen=True)
class Match:
    id: str
    heading: str
    verdict: str  # "sure", "possible" or "none"
    candidates: list[Candidate]  # the best first
