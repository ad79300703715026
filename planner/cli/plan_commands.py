"""`planner plan` and `planner evaluate`."""

import time
from pathlib import Path
from typing import Annotated

from planner.cli import plan_json, plan_view, terminal
from planner.cli.flags import DEFAULT_DATABASE, Db, Json, argument, option
from planner.cli.outputs import Outputs
from planner.cli.plan_flags import ModelFlags, RuleFlags, WorkerFlags
from planner.cli.progress import showing_progress
from planner.errors import InputError, OptionError
from planner.progress import Progress
from planner.record import Plan


def plan(
    *,
    budget: Annotated[
        str | None, option(metavar="AMOUNT", help="The most to spend: 5000, 5k or '$5,000'.")
    ] = None,
    target: Annotated[
        str | None,
        option(metavar="VALUE", help="Find the least budget that gets this result instead."),
    ] = None,
    rules: RuleFlags,
    model: ModelFlags,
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
    $ planner plan --target 1000 --audience region=north
    """
    started = time.perf_counter()
    if budget is None and target is None:
        raise OptionError(
            "Give --budget, as in `planner plan --budget 5000`, or --target with a result to reach."
        )
    with showing_progress() as progress:
        from planner.campaign.planning import make_plan
        from planner.cli.request import Request
        from planner.store import Database
        from planner.workers import Workers

        request = Request(model, rules, budget=budget, target=target)
        workers = Workers(threads=machines.threads, cluster=machines.cluster, progress=progress)
        outputs.check(db, inputs=request.options.include + request.options.exclude)
        progress("Loading the network")
        database = Database(db)
        dataset = database.load_dataset()
        options = request.options_for(dataset)
        made = make_plan(dataset, options, workers, insights=not outputs.no_report)
        stored = database.save_plan(made)
        report = _write_files(stored, outputs, progress)
    _present(stored, report, outputs.export, db, json=json, started=started)


def evaluate(
    users: Annotated[list[str] | None, argument("USER")] = None,
    *,
    seeds: Annotated[
        list[str] | None,
        option(metavar="FILE", help="A file of them: a list, a sheet or one of our exports."),
    ] = None,
    rules: RuleFlags,
    model: ModelFlags,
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
    """
    started = time.perf_counter()
    if not users and not seeds:
        raise OptionError(
            "There is nobody to score; name users, as in `planner evaluate ana ben`, "
            "or a file of them with --seeds."
        )
    with showing_progress() as progress:
        from planner.campaign import planning
        from planner.cli.request import Request, users_named
        from planner.store import Database
        from planner.workers import Workers

        request = Request(model, rules)
        workers = Workers(threads=machines.threads, cluster=machines.cluster, progress=progress)
        entries = (*(users or ()), *(seeds or ()))
        outputs.check(db, inputs=entries + request.options.include + request.options.exclude)
        progress("Loading the network")
        database = Database(db)
        dataset = database.load_dataset()
        picks, options = users_named(entries, dataset), request.options_for(dataset)
        made = planning.evaluate(dataset, picks, options, workers, insights=not outputs.no_report)
        stored = database.save_plan(made)
        report = _write_files(stored, outputs, progress)
    _present(stored, report, outputs.export, db, json=json, started=started)


def _write_files(stored: Plan, outputs: Outputs, progress: Progress) -> Path | None:
    try:
        return outputs.write(stored, progress)
    except InputError as error:  # the disk filled up during the work, which needn't be lost
        raise InputError(
            f"{error} Plan {stored.id} is stored; `planner report {stored.id}` writes its files."
        ) from error


def _present(
    stored: Plan, report: Path | None, export: Path | None, db: Path, *, json: bool, started: float
) -> None:
    if json:
        terminal.warn(notice.text for notice in stored.notices)
        terminal.print_json(plan_json.full(stored, report, time.perf_counter() - started))
        return
    plan_view.show(stored)
    terminal.say(f"Stored as plan {stored.id}.")
    plan_view.show_files(report, export)
    plan_view.suggest_next(stored, export, db)
