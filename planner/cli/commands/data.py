"""`planner ingest` and `planner info`."""

from dataclasses import asdict, dataclass
from pathlib import Path
from typing import Annotated, Any

from planner.cli.console import terminal
from planner.cli.console.progress import showing_progress
from planner.cli.console.text import as_typed
from planner.cli.flags.common import (
    DEFAULT_DATABASE,
    Db,
    Json,
    argument,
    expanded,
    file_option,
    option,
)
from planner.cli.views import data_view
from planner.core.options import Direction, IngestOptions, Weights
from planner.core.phrases import count

_READING = "How to read the files (each file decides, unless you say)"


def _text(metavar: str, help: str) -> Any:
    return option(metavar=metavar, panel=_READING, parser=as_typed, help=help)


def _column(holds: str) -> Any:
    return _text("NAME", f"The column with {holds}.")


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
    account: Annotated[
        str | None, _text("HANDLE", "Whose list or comments these are, if the file doesn't say.")
    ] = None
    deliverable: Annotated[str | None, _text("NAME", "Keep only this kind of offer.")] = None
    source_column: Annotated[str | None, _column("a tie's first user, or a post's author")] = None
    target_column: Annotated[str | None, _column("a tie's second user, or the responder")] = None
    weight_column: Annotated[str | None, _column("a tie's weight")] = None
    post_column: Annotated[str | None, _column("the post that was answered")] = None
    time_column: Annotated[str | None, _column("a response's time")] = None
    user_column: Annotated[str | None, _column("the rate card's users")] = None
    cost_column: Annotated[str | None, _column("the rate card's prices")] = None
    followers_column: Annotated[str | None, _column("each creator's followers")] = None
    views_column: Annotated[str | None, _column("each creator's views")] = None
    engagement_column: Annotated[str | None, _column("each creator's engagement")] = None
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
    files: Annotated[list[Path] | None, argument("FILES")] = None,
    *,
    costs: Annotated[
        Path | None,
        file_option(help="The rate card or creator sheet. Without one, prices are estimated."),
    ] = None,
    posts: Annotated[
        list[Path] | None,
        file_option(help="A log of who responded to which post, or a folder of them. Repeatable."),
    ] = None,
    append: Annotated[
        bool,
        option(
            "--append",
            help="Add to the stored ties or posts; with only a rate card, to the stored card.",
        ),
    ] = False,
    reading: ReadingFlags,
    db: Db = DEFAULT_DATABASE,
    json: Json = False,
) -> None:
    """Read creators, followers or past posts into the database.

    FILES are a creator sheet, follower lists or edge lists, loose or in a folder or archive.

    Examples:
    $ planner ingest creators.csv
    $ planner ingest followers/ --costs creators.csv
    $ planner ingest --posts comments.csv --costs rates.csv
    $ planner ingest follows.csv --costs rates.csv
    $ planner ingest --costs new-quotes.xlsx --append
    """
    with showing_progress() as progress:
        from planner.loading.intake import ingest_files
        from planner.store import Database

        intake = ingest_files(
            Database(db, progress),
            expanded(files or []),
            costs,
            IngestOptions(**asdict(reading)),
            posts=expanded(posts or []),
            append=append,
            progress=progress,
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
