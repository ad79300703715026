"""The list of commands."""

import functools
import inspect
from collections.abc import Callable
from pathlib import Path
from typing import Annotated, Any

import typer
from typer.core import TyperCommand, TyperGroup

from planner.cli.commands import backtest, data, demo, follow_up, plan, stored
from planner.cli.commands.outputs import Outputs
from planner.cli.console.log import showing_log
from planner.cli.flags.brief import brief_words
from planner.cli.flags.common import Verbose, option
from planner.cli.flags.groups import with_groups


class _BareSwitches:
    """Keeps `<bool>` from standing in the help after each flag that takes no value."""

    def get_params(self, ctx: Any) -> Any:
        parameters = super().get_params(ctx)  # type: ignore[misc]
        for parameter in parameters:
            parameter.metavar = parameter.metavar or ""
        return parameters


class _Command(_BareSwitches, TyperCommand):
    def parse_args(self, ctx: Any, args: list[str]) -> list[str]:
        """A brief's flags go ahead of the typed ones."""
        if any(word.startswith("--brief") for word in args):
            typed = self.make_parser(ctx).parse_args(list(args))[0]
            typed = {name: given for name, given in typed.items() if given}
            if typed.get("brief") and "help" not in typed:
                planning = ctx.parent.command.commands["plan"].params
                flags = {flag: parameter for parameter in planning for flag in parameter.opts}
                # Scoring a list must not write over the plan's own report and sheet.
                files = () if self.name == "plan" else vars(Outputs())
                taken = {str(each.name) for each in self.params if each.name not in files}
                path = Path(typed["brief"]).expanduser()
                args = [*brief_words(path, flags, taken, typed), *args]
        return super().parse_args(ctx, args)


class _Group(_BareSwitches, TyperGroup): ...


app = typer.Typer(
    cls=_Group,
    add_completion=False,
    rich_markup_mode="rich",
    context_settings={"help_option_names": ["-h", "--help"]},
)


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
    $ planner demo
    $ planner ingest follows.csv --costs rates.csv
    $ planner plan --budget 5000
    """


def _with_verbose(command: Callable[..., None]) -> Callable[..., None]:
    @functools.wraps(command)
    def logged(*, verbose: bool, **given: Any) -> None:
        with showing_log(verbose=verbose):
            command(**given)

    own = inspect.signature(command).parameters.values()
    flag = inspect.Parameter(
        "verbose", inspect.Parameter.KEYWORD_ONLY, default=False, annotation=Verbose
    )
    logged.__signature__ = inspect.Signature([*own, flag])  # type: ignore[attr-defined]
    return logged


for command in (
    demo.demo,
    data.ingest,
    plan.plan,
    plan.evaluate,
    follow_up.revise,
    follow_up.results,
    backtest.backtest,
    stored.plans,
    stored.report,
    stored.compare,
    data.info,
):
    app.command(cls=_Command)(with_groups(_with_verbose(command)))
program = typer.main.get_command(app)  # calling `app` would build this anew each time
