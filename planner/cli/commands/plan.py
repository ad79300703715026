"""`planner plan` and `planner evaluate`."""

import os
import time
from dataclasses import replace
from pathlib import Path
from typing import TYPE_CHECKING, Annotated

from planner.cli.commands.outputs import Outputs
from planner.cli.console import terminal
from planner.cli.console.progress import showing_progress
from planner.cli.flags.brief import Brief
from planner.cli.flags.common import DEFAULT_DATABASE, Db, Json, WorkerFlags, argument, option
from planner.cli.flags.groups import FlagsOf, Typed
from planner.cli.views import plan_json, plan_view
from planner.core.errors import OptionError
from planner.core.options import PlanOptions
from planner.core.record import Notice, PlanRecord
from planner.core.workers import Workers

if TYPE_CHECKING:
    from planner.cli.commands.request import Request


def plan(
    *,
    typed: Annotated[Typed, FlagsOf(PlanOptions, without=("observed",))],
    brief: Brief = None,
    outputs: Outputs,
    machines: WorkerFlags,
    db: Db = DEFAULT_DATABASE,
    json: Json = False,
) -> None:
    """Choose whom to hire, for a budget or a target, and write the report.

    It plans on the data of the last `planner ingest`.

    Examples:
    $ planner plan --budget 5000
    $ planner plan --budget 5k --max-seeds 10 --export outreach.xlsx
    $ planner plan --budget 30k --limit "hires<=2 where tier=macro" --agency-fee 15%
    $ planner plan --target 1000 --audience region=north
    """
    if not typed.keys() & {"budget", "target"}:
        raise OptionError(
            "Give --budget, as in `planner plan --budget 5000`, or --target with a result to reach."
        )
    _answer(typed, (), brief, outputs, machines, db, json=json)


def evaluate(
    users: Annotated[list[str] | None, argument("USER")] = None,
    *,
    seeds: Annotated[
        list[str] | None,
        option(metavar="FILE", help="A file of them: a list, a sheet or one of our exports."),
    ] = None,
    typed: Annotated[Typed, FlagsOf(PlanOptions, without=("budget", "target"))],
    brief: Brief = None,
    outputs: Outputs,
    machines: WorkerFlags,
    db: Db = DEFAULT_DATABASE,
    json: Json = False,
) -> None:
    """Score your own picks, beside our plan for the same money.

    Name each USER whom you would hire, or give a file of them.

    Examples:
    $ planner evaluate ana ben
    $ planner evaluate --seeds shortlist.csv --hops 2
    $ planner evaluate ana ben --observed 400
    """
    if not users and not seeds:
        raise OptionError(
            "There is nobody to score; name users, as in `planner evaluate ana ben`, "
            "or a file of them with --seeds."
        )
    _answer(typed, (*(users or ()), *(seeds or ())), brief, outputs, machines, db, json=json)


def _answer(
    typed: Typed,
    picks: tuple[str, ...],
    brief: Path | None,
    outputs: Outputs,
    machines: WorkerFlags,
    db: Path,
    *,
    json: bool,
) -> None:
    started = time.perf_counter()
    with showing_progress() as progress:
        from planner.cli.commands.request import Request

        workers = Workers(threads=machines.threads, cluster=machines.cluster, progress=progress)
        request = Request(typed)
        rules = request.options
        outputs.check(
            db, inputs=(*picks, *rules.include, *rules.exclude, *[str(brief)] * bool(brief))
        )
        stored = _make_and_store(request, picks, outputs, workers, db)
        report = outputs.write_stored(stored, progress)
    asides = (Notice(kind="rules", text=text) for text in request.warnings)  # not for the report
    stored = replace(stored, notices=(*asides, *stored.notices))
    deliver(stored, report, outputs, db, started, json=json)


def deliver(
    stored: PlanRecord,
    report: Path | None,
    outputs: Outputs,
    db: Path,
    started: float,
    *,
    json: bool,
) -> None:
    outputs.show(report)
    if json:
        terminal.warn(notice.text for notice in stored.notices)
        terminal.print_json(plan_json.timed(stored, report, started))
        return
    plan_view.show(stored)
    terminal.say(f"Stored as plan {stored.id}.")
    plan_view.show_files(report, outputs.export)
    plan_view.suggest_next(stored, outputs.export, db)


def _make_and_store(
    request: "Request", picks: tuple[str, ...], outputs: Outputs, workers: Workers, db: Path
) -> PlanRecord:
    """Whatever can be refused is refused before the long steps."""
    from planner.cli.commands.request import users_named
    from planner.store import Database

    database = Database(db, workers.progress)
    database.check_writable()
    workers.progress("Loading the network")
    dataset = request.in_its_currency(database.load_dataset())
    options, insights = request.options_for(dataset), not outputs.no_report

    from planner.campaign import planning

    if picks:
        from planner.campaign.follow_up.replies import repricing_warning

        made = planning.evaluate(
            dataset,
            users_named(picks, dataset),
            options,
            workers,
            insights=insights,
            gives_strength=request.gives_strength,
        )
        files = (Path(pick) for pick in picks if os.path.isfile(pick))  # noqa: PTH113 (any text)
        texts = filter(None, (repricing_warning(path, dataset, options) for path in files))
        made = replace(
            made, notices=(*(Notice(kind="quotes", text=t) for t in texts), *made.notices)
        )
    else:
        made = planning.make_plan(
            dataset, options, workers, insights=insights, gives_strength=request.gives_strength
        )
    return database.save_plan(outputs.titled(made))
