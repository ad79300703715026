"""The list of commands."""

from typing import Annotated

import typer

from planner.cli import data_commands, demo_command, plan_commands, stored_commands
from planner.cli.flags import option, with_groups

app = typer.Typer(add_completion=False, context_settings={"help_option_names": ["-h", "--help"]})


def _print_version(wanted: bool) -> None:
    if wanted:
        from importlib.metadata import version

        print(f"planner {version('campaign-planner')}")
        raise typer.Exit


@app.callback()
def planner(
    version: Annotated[
        bool, option("--version", callback=_print_version, is_eager=True, help="Print the version.")
    ] = False,
) -> None:
    """Plan an influence campaign: whom to hire, what each hire adds, and how close to the best
    possible plan that is.

    Examples:
      planner demo
      planner ingest follows.csv --costs rates.csv
      planner plan --budget 5000
    """


for command in (
    demo_command.demo,
    data_commands.ingest,
    plan_commands.plan,
    plan_commands.evaluate,
    stored_commands.plans,
    stored_commands.report,
    stored_commands.compare,
    data_commands.info,
):
    app.command()(with_groups(command))
