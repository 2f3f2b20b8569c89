"""gndld rules"""

import click

from gndld.cli import completion, config, options
from gndld.cli.endings import format_for
from gndld.cli.output import write_output
from gndld.cli.progress import Progress
from gndld.cli.replacing import refuse_if_read
from gndld.reports.rule_reference import explanation, rule_list
from gndld.validation.loading import exported, load_rules
from gndld.validation.rules import FAMILIES


@click.command()
@click.argument("rule", required=False, shell_complete=completion.rules)
@click.option("--export", metavar="FILE", shell_complete=completion.files, help="Write all shapes as one Turtle file.")
@options.select
@options.language
@options.vocab
def rules(rule: str | None, export: str | None, select: tuple[str, ...], lang: str, vocab: tuple[str, ...]) -> None:
    """List the rules, or explain one."""
    if export and rule:
        raise click.UsageError("--export writes all rules, so it takes no RULE")
    if select and not export:
        raise click.UsageError("--select goes with --export; to list a family, give its name")
    if export:
        format_for(export, ["turtle"], default="turtle")
        refuse_if_read([export], [*vocab, *config.files_in_use()])
        text = exported(vocab, select)
    elif rule and rule not in FAMILIES:
        text = explanation(load_rules().rule(rule), lang)
    else:
        text = rule_list(load_rules(), lang, rule or "")
    write_output([text], export, Progress())
