"""`planner ingest` and `planner info`."""

from dataclasses import asdict, dataclass
from pathlib import Path
from typing import Annotated, Any

from planner.cli.console import terminal
from planner.cli.console.progress import showing_progress
from planner.cli.console.text import as_typed
from planner.cli.flags.common import DEFAULT_DATABASE, Db, Json, argument, file_option, option
from planner.cli.views import data_view
from planner.core.errors import OptionError
from planner.core.options import Direction, IngestOptions, Weights
from planner.core.phrases import count

_READING = "How to read the files (each file decides, unless you say)"


def _column(holds: str) -> Any:
    return option(metavar="NAME", panel=_READING, parser=as_typed, help=f"The column with {holds}.")


@dataclass(frozen=True, kw_only=True)
class ReadingFlags:
    direction: Annotated[
        Direction | None,
        option(
            metavar="WAY",
            panel=_READING,
            case_sensitive=False,
            help="influences: the first user's posts reach the second. follows: the reverse. "
            "mutual: both.",
        ),
    ] = None
    weights: Annotated[
        Weights | None,
        option(
            metavar="KIND",
            panel=_READING,
            case_sensitive=False,
            help="strength (any positive scale), probability (up to 1), count (of rows) or none.",
        ),
    ] = None
    source_column: Annotated[str | None, _column("a tie's first user")] = None
    target_column: Annotated[str | None, _column("a tie's second user")] = None
    weight_column: Annotated[str | None, _column("a tie's weight")] = None
    user_column: Annotated[str | None, _column("the rate card's users")] = None
    cost_column: Annotated[str | None, _column("the rate card's prices")] = None
    header: Annotated[
        bool | None,
        option("--header/--no-header", panel=_READING, help="Whether a row names the columns."),
    ] = None
    encoding: Annotated[
        str | None, option(metavar="NAME", panel=_READING, help="Such as utf-8 or cp1251.")
    ] = None
    exact_ids: Annotated[
        bool, option("--exact-ids", panel=_READING, help="Keep Ana, ana and @ana apart.")
    ] = False


def ingest(
    edges: Annotated[list[Path] | None, argument("EDGES")] = None,
    *,
    costs: Annotated[
        Path | None,
        file_option(help="The rate card. Without one, prices are estimated."),
    ] = None,
    append: Annotated[
        bool, option("--append", help="Add to the stored network instead of replacing it.")
    ] = False,
    reading: ReadingFlags,
    db: Db = DEFAULT_DATABASE,
    json: Json = False,
) -> None:
    """Read a network and a rate card into the database.

    EDGES are files of who follows whom: CSV, Excel, Parquet, JSON or a graph.

    Examples:
    $ planner ingest follows.csv --costs rates.csv
    $ planner ingest friends.txt.gz --direction mutual
    $ planner ingest --costs new-rates.xlsx
    """
    if not edges and costs is None:
        raise OptionError(
            "There is nothing to read; name an edge list, as in `planner ingest follows.csv`, "
            "or a rate card with --costs."
        )
    with showing_progress() as progress:
        from planner.loading.intake import ingest_files
        from planner.store import Database

        options = IngestOptions(**asdict(reading))
        intake = ingest_files(
            Database(db, progress), edges or [], costs, options, append=append, progress=progress
        )

    if not json:
        data_view.show(intake.source, intake.readings)
    for note in intake.notes:
        terminal.say(note, stderr=json)
    terminal.warn(intake.warnings)
    if json:
        terminal.print_json(data_view.ingest_json(intake.source, intake.readings, intake.warnings))
    else:
        terminal.suggest("plan a campaign", "plan", "--budget", "5000", db=db)


def info(db: Db = DEFAULT_DATABASE, json: Json = False) -> None:
    """Show what is stored, and how it was read.

    Example:
    $ planner info
    """
    from planner.store import Database

    database = Database(db)
    source, plans = database.load_source(), len(database.list_plans())
    warnings = data_view.stored_warnings(source)
    if json:
        terminal.warn(warnings)
        terminal.print_json(data_view.info_json(source, plans))
        return
    data_view.show(source, source.edges)
    terminal.say(f"{db} holds this data and {count(plans, 'plan')}.")
    terminal.warn(warnings)
    if plans:
        terminal.suggest("list the plans", "plans", db=db)
    else:
        terminal.suggest("plan a campaign", "plan", "--budget", "5000", db=db)
