"""What a shell offers for the value of a flag."""

import click
from click.shell_completion import CompletionItem


def files(context: click.Context, parameter: click.Parameter, typed: str) -> list[CompletionItem]:
    return [CompletionItem(typed, type="file")]


def folders(context: click.Context, parameter: click.Parameter, typed: str) -> list[CompletionItem]:
    return [CompletionItem(typed, type="dir")]


def rules(context: click.Context, parameter: click.Parameter, typed: str) -> list[str]:
    from gndld.validation.loading import load_rules
    from gndld.validation.rules import ALL_RULES, FAMILIES

    before, comma, last = typed.rpartition(",")
    return [before + comma + name for name in (ALL_RULES, *FAMILIES, *load_rules().rules) if name.startswith(last)]
