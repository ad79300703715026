"""`planner plans`, `planner report` and `planner compare`, which work on stored plans."""

from pathlib import Path
from typing import Annotated

from planner.cli.commands.outputs import Client, Outputs, Title
from planner.cli.console import terminal
from planner.cli.console.progress import showing_progress
from planner.cli.flags.common import DEFAULT_DATABASE, Db, Json, Open, argument, file_option
from planner.cli.views import plan_json, plan_view, stored_view
from planner.core.errors import OptionError
from planner.core.options import check_count
from planner.report import wording

MOST_COMPARED = 6  # columns that fit a page


def check_id(plan_id: int | None) -> int | None:
    check_count("PLAN", plan_id, least=1, most=2**31 - 1)
    return plan_id


def plans(db: Db = DEFAULT_DATABASE, json: Json = False) -> None:
    """List the stored plans.

    Example:
    $ planner plans
    """
    from planner.store import Database

    stored = Database(db).list_plans()
    if json:
        terminal.print_json({"plans": [plan_json.listed(plan) for plan in stored]})
    elif not stored:
        terminal.say("There are no plans yet.")
        terminal.suggest("make one", "plan", "--budget", "5000", db=db)
    else:
        stored_view.show_plans(stored)
        latest = [str(plan.id) for plan in stored[-2:]]
        if len(latest) == 2:
            terminal.suggest("see what changed", "compare", *latest, db=db)
        else:
            terminal.suggest("write its report again", "report", *latest, db=db)


def report(
    plan: Annotated[int | None, argument("PLAN", callback=check_id)] = None,
    *,
    outputs: Outputs,
    client: Client = False,
    db: Db = DEFAULT_DATABASE,
    json: Json = False,
) -> None:
    """Write a stored plan's report again, or export its hires.

    PLAN is its number in `planner plans`; leave it out for the latest.

    Examples:
    $ planner report
    $ planner report 2 --report spring.html --export outreach.xlsx
    $ planner report 2 --client --title "Spring launch"
    """
    if outputs.no_report and not outputs.export:
        raise OptionError("--no-report leaves nothing to write; drop it, or add --export.")
    if client and outputs.no_report:
        raise OptionError("--client and --no-report contradict each other; give only one.")
    outputs.check(db)
    with showing_progress() as progress:
        from planner.store import Database

        stored = Database(db, progress).load_plan(plan)
        written = outputs.write(outputs.titled(stored), progress, client=client)
    outputs.show(written)

    warnings = [notice.text for notice in stored.notices]
    if client and outputs.export:
        warnings.append(
            f"{outputs.export} has top prices and replacements; it is not for a client."
        )
    if written and stored.insights is None:
        warnings.append(
            f"Plan {stored.id} was made with --no-report, so its report lacks the budget curve, "
            "the what-ifs; plan again without that flag to get them."
        )
    if json:
        terminal.warn(warnings)
        terminal.print_json(plan_json.full(stored, written) | {"warnings": warnings})
        return
    terminal.say(f"Plan {stored.id}: {wording.headline(stored)}", style="bold")
    plan_view.show_advice(stored)
    terminal.warn(warnings)
    plan_view.show_files(written, outputs.export)
    plan_view.suggest_next(stored, outputs.export, db)


def compare(
    plans: Annotated[list[int], argument("PLAN PLAN...")],
    *,
    report: Annotated[Path | None, file_option(help="A page with the plans side by side.")] = None,
    title: Title = None,
    client: Client = False,
    open: Open = False,
    db: Db = DEFAULT_DATABASE,
    json: Json = False,
) -> None:
    """Show who is in, who is out, and the change in spend and result.

    Each PLAN is a number in `planner plans`; changes run from the first to the last.

    Examples:
    $ planner compare 1 2
    $ planner compare 1 2 3 --report options.html --client
    """
    if not 2 <= len(plans) <= MOST_COMPARED:
        raise OptionError(f"Give PLAN 2 to {MOST_COMPARED} times, as in `planner compare 1 2`.")
    for plan in plans:
        check_id(plan)
    path = report or (Path("reports", "options.html") if client or open or title else None)
    outputs = Outputs(report=path, title=title, open=open, no_report=not path)
    outputs.check(db)
    from planner.campaign.analysis.comparison import at_one_spread, with_the_first
    from planner.store import Database

    stored = list(map(Database(db).load_plan, plans))
    alike = at_one_spread(stored)
    change, warnings = with_the_first(alike)
    if path:
        from planner.report.page import write_options

        write_options(alike, warnings, path, title=outputs.heading, client=client)
    outputs.show(path)
    if json:
        change, warnings = with_the_first(stored)  # its keys are of the plans' own values
        terminal.warn(warnings)
        terminal.print_json(plan_json.compared(stored, change, warnings, path))
        return
    stored_view.show_comparison(stored, change)
    terminal.warn(warnings)
    plan_view.show_files(path, None)
    plan_view.suggest_next(stored[-1], None, db)
