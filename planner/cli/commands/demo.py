"""`planner demo`."""

import tempfile
import time
from decimal import Decimal
from pathlib import Path
from typing import Annotated

from planner.cli.commands.outputs import Outputs
from planner.cli.console import terminal
from planner.cli.console.progress import showing_progress
from planner.cli.flags.common import DATABASE_VARIABLE, DEFAULT_DATABASE, Json, file_option
from planner.cli.views import plan_json, plan_view
from planner.core.options import IngestOptions, PlanOptions

BUDGET = Decimal(5000)


def sample_folder() -> Path:
    """A wheel carries the sample inside the package; a checkout keeps it in data/."""
    package = Path(__file__).resolve().parents[2]
    packaged = package / "sample"
    return packaged if packaged.is_dir() else package.parent / "data" / "sample"


def demo(
    report: Annotated[Path, file_option(help="Where the report goes.")] = Path("reports/demo.html"),
    db: Annotated[
        Path, file_option(envvar=DATABASE_VARIABLE, hidden=True, help="Left alone.")
    ] = DEFAULT_DATABASE,
    json: Json = False,
) -> None:
    """Plan a campaign on an invented sample. Your own data is left alone.

    Example:
    $ planner demo
    """
    started = time.perf_counter()
    outputs, sample = Outputs(report=report), sample_folder()
    edges, costs = sample / "follows.csv", sample / "rates.csv"
    outputs.check(db, inputs=[str(edges), str(costs)])
    with showing_progress() as progress, tempfile.TemporaryDirectory() as scratch:
        from planner.campaign.planning import make_plan
        from planner.core.workers import Workers
        from planner.loading.intake import ingest_files
        from planner.store import Database

        database = Database(Path(scratch, "demo.duckdb"))
        ingest_files(database, [edges], costs, IngestOptions(), invented=True, progress=progress)
        options, workers = PlanOptions(budget=BUDGET), Workers(progress=progress)
        made = make_plan(database.load_dataset(), options, workers, insights=True)
        plan = database.save_plan(made)
        outputs.write(plan, progress)

    if json:
        terminal.warn(notice.text for notice in plan.notices)
        terminal.print_json(plan_json.timed(plan, report, started))
        return
    terminal.say(
        f"An invented sample: {plan.source.users:,} users, "
        f"of whom {plan.source.hireable:,} have quoted a price."
    )
    terminal.say()
    plan_view.show(plan)
    plan_view.show_files(report, export=None)
    terminal.point_to("The sample's two files, to copy as templates", sample)
    terminal.suggest("bring your own", "ingest", "my-follows.csv", "--costs", "my-rates.csv")
