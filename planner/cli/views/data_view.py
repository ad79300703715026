"""The stored data and how it was read, for people and as JSON."""

from collections import Counter
from collections.abc import Sequence

from planner.cli.console.terminal import say
from planner.core.options import Direction
from planner.core.phrases import count
from planner.core.source import EdgeReading, Source
from planner.report.wording import WEIGHTS


def show(source: Source, readings: Sequence[EdgeReading]) -> None:
    say(
        f"The network has {count(source.users, 'user')} and {count(source.ties, 'tie')}; "
        f"{source.hireable:,} can be hired.",
        style="bold",
    )
    for reading in readings:
        say()
        _show_reading(reading)
    say()
    if card := source.rate_card:
        currency = f", with prices in {card.currency}" if card.currency else ""
        say(f"{card.file} ({card.layout})")
        say(f"  {count(card.rows, 'row')}: {card.matched:,} matched to the network{currency}.")
    else:
        say(f"There is no rate card, so prices are estimates: {source.price_rule}.")
    say()


def _show_reading(reading: EdgeReading) -> None:
    skipped = reading.rows - reading.rows_used
    outcome = f"{reading.rows_used:,} used, {skipped:,} skipped" if skipped else "all used"
    say(f"{reading.file} ({reading.layout})")
    say(f"  {count(reading.rows, 'row')}: {outcome}; {WEIGHTS[reading.weights]}.")
    for skip in reading.skipped:
        lines = [*map(str, skip.first_lines), *["..."] * (skip.rows > len(skip.first_lines))]
        where = f" (line{'s' * (skip.rows > 1)} {', '.join(lines)})" if skip.first_lines else ""
        say(f"    {skip.reason}: {skip.rows:,}{where}")
    first, second = reading.example
    back = ", and the other way round" if reading.direction == Direction.MUTUAL else ""
    say(
        f"  One tie, read as --direction {reading.direction}: {first}'s posts reach {second}{back}."
    )


def stored_warnings(source: Source) -> list[str]:
    found = [text for edge in source.edges for text in edge.all_warnings]
    found += source.rate_card.warnings if source.rate_card else ()
    return list(dict.fromkeys(found))


def ingest_json(
    source: Source, readings: Sequence[EdgeReading], warnings: Sequence[str]
) -> dict[str, object]:
    directions = {reading.direction for reading in readings or source.edges}
    return {
        "users": source.users,
        "ties": source.ties,
        **_account(readings),
        "hireable": source.hireable,
        "direction": directions.pop() if len(directions) == 1 else None,
        "currency": source.currency,
        "prices_estimated": source.prices_estimated,
        "warnings": list(warnings),
    }


def info_json(source: Source, plans: int) -> dict[str, object]:
    return {
        **ingest_json(source, source.edges, stored_warnings(source)),
        "weights": source.weights,
        "edge_files": [reading.file for reading in source.edges],
        "rate_card": source.rate_card.file if source.rate_card else None,
        "fingerprint": source.fingerprint,
        "plans": plans,
    }


def _account(readings: Sequence[EdgeReading]) -> dict[str, object]:
    skipped: Counter[str] = Counter()
    for reading in readings:
        skipped.update({skip.reason: skip.rows for skip in reading.skipped})
    return {
        "rows": sum(reading.rows for reading in readings),
        "rows_used": sum(reading.rows_used for reading in readings),
        "skipped": skipped,
    }
