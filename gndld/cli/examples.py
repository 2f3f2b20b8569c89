"""The examples that close the help of each command."""

_EXAMPLES = {
    "convert": ("records.mrc -o records.ttl", "records.ttl --to pica3"),
    "validate": ("records.mrc", "records.mrc --select saints --lang de -o report.html"),
    "headings": ("records.mrc --variants", "bishops.xlsx --explain"),
    "fix": ("records.mrc --diff", "records.mrc -o repaired.mrc"),
    "match": ("bishops.xlsx --store gnd -o matched.xlsx",),
    "rules": ("saint-marker-missing", "--export gnd-shapes.ttl"),
    "load": ("records.mrc.gz --store gnd",),
    "query": ("popes --store gnd", "'SELECT ?heading { ?record gndld:heading ?heading }' records.mrc"),
    "serve": ("--store gnd", "records.mrc --port 8080"),
    "publish": ("records.mrc -o site --base https://example.org/bishops/",),
    "fetch": ("118641190 -o willibald.xml", "--store gnd --since 2026-01-31"),
}


def examples_for(command: str) -> str:
    lines = "\n".join(f"  gndld {command} {arguments}" for arguments in _EXAMPLES[command])
    return f"\b\nExamples:\n{lines}"  # \b keeps click from wrapping the paragraph
