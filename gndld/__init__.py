"""GND authority records as linked data. `__all__` is the public API; everything else is private."""

from typing import TYPE_CHECKING, Any

from gndld.version import __version__

if TYPE_CHECKING:
    from gndld.api import compose, convert, fix, headings, match, read, validate
    from gndld.common.errors import GndldError, InputError
    from gndld.mapping.headings import Heading
    from gndld.matching.results import Candidate, Match
    from gndld.model.finding import Finding

__all__ = [
    "Candidate",
    "Finding",
    "GndldError",
    "Heading",
    "InputError",
    "Match",
    "__version__",
    "compose",
    "convert",
    "fix",
    "headings",
    "match",
    "read",
    "validate",
]


def __getattr__(name: str) -> Any:
    # On first use, because the command line must start without rdflib.
    if name not in __all__:
        raise AttributeError(f"module 'gndld' has no attribute '{name}'")
    from gndld import api

    return getattr(api, name)
