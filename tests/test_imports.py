import ast

from tests.support import ROOT

# From top to bottom, as in docs/architecture.md. Each may import only those after it.
LAYERS = [
    "__main__", "cli", "web", "__init__", "api", "publish", "fetch", "reports", "pages", "jobs", "matching", "store",
    "repairs", "validation", "pipeline", "facts", "mapping", "names", "formats", "model", "common", "version",
]  # fmt: skip
PACKAGE = ROOT / "gndld"


def imported_layers(path):
    for statement in ast.walk(ast.parse(path.read_text("utf-8"))):
        if isinstance(statement, ast.ImportFrom):
            assert statement.level == 0, f"{path} has a relative import"
            modules = [f"{statement.module}.{alias.name}" for alias in statement.names]
        elif isinstance(statement, ast.Import):
            modules = [alias.name for alias in statement.names]
        else:
            continue
        yield from (module.split(".")[1] for module in modules if module.startswith("gndld."))


def test_imports_point_one_way():
    upward = set()
    for path in PACKAGE.rglob("*.py"):
        own = path.relative_to(PACKAGE).parts[0].removesuffix(".py")
        upward |= {(own, other) for other in imported_layers(path) if LAYERS.index(other) < LAYERS.index(own)}
    assert upward == set()


def test_only_the_ways_in_lie_loose():
    assert {path.stem for path in PACKAGE.glob("*.py")} == {"__init__", "__main__", "api", "version"}
