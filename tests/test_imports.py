import re

from tests.support import ROOT

# From top to bottom, as in docs/architecture.md. Every other module is a model, and stands below them.
LAYERS = [
    "__main__", "cli", "web", "__init__", "api", "publish", "fetch", "reports", "pages", "store", "jobs", "repairs",
    "validation", "pipeline", "facts", "display", "mapping", "formats",
]  # fmt: skip


def test_imports_point_one_way():
    def depth(name):
        return LAYERS.index(name) if name in LAYERS else len(LAYERS)

    upward = {
        (own, imported)
        for path in ROOT.glob("gndld/**/*.py")
        for own in [path.relative_to(ROOT / "gndld").parts[0].removesuffix(".py")]
        for imported in re.findall(r"from gndld\.(\w+)", path.read_text("utf-8"))
        if depth(imported) < depth(own)
    }
    assert upward == set()
