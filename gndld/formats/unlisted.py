"""What a folder or an archive holds and gndld does not read: hidden files and folders, and links."""

from collections.abc import Iterable
from fnmatch import fnmatchcase

from gndld.common.errors import Notice, Place

_NO_DATA = (".git", ".DS_Store", "__MACOSX", "._*", ".gndld-*", ".*.[0-9]*.tmp")
_MOST_NAMED = 10


def hidden_part(path: str) -> str:
    """The path up to its first hidden name; empty if it has none."""
    parts = path.split("/")
    for count, part in enumerate(parts, 1):
        if part.startswith((".", "__MACOSX")) and part not in (".", ".."):
            return "/".join(parts[:count])
    return ""


def notice(holder: str, paths: Iterable[str]) -> Notice | None:
    """Names the paths, unless none of them may hold records."""
    names = sorted({path for path in paths if not any(fnmatchcase(path.split("/")[-1], name) for name in _NO_DATA)})
    if not names:
        return None
    more = f" and {len(names) - _MOST_NAMED} more" if len(names) > _MOST_NAMED else ""
    return Notice(f"hidden or linked, and so not read: {', '.join(names[:_MOST_NAMED])}{more}", Place(holder))
