"""The stored data and how it was read, for people and as JSON."""

from collections import Counter
from collections.abc import Sequence

from planner.cli.console.terminal import say
from planner.core.options import Direction
from planner.core.phrases import count, listing
from planner.core.source import EdgeReading, RateCardReading, Source
from planner.report.wording import WEIGHTS

_MOST_IN_FULL = 5  # more files than this get a line each


def show(source: Source, readings: Sequence[EdgeReading]) -> None:
    say(f"{_size(source)}; {source.hireable:,} can be hired.", style="bold")
    if len(readings) > _MOST_IN_FULL:
        _show_many(readings, is_log=bool(source.posts))
    else:
        for reading in readings:
            _show_reading(reading, is_log=bool(source.posts))
    say()
    if card := source.rate_card:
        _show_card(card, has_ties=bool(source.ties))
    if source.price_rule:
        lack = "It has no prices" if card else "There is no rate card"
        say(f"{'  ' * bool(card)}{lack}, so prices are estimates: {source.price_rule}.")
    say()


def _size(source: Source) -> str:
    users, ties = count(source.users, "user"), count(source.ties, "tie")
    if source.posts:
        return f"The log has {count(source.posts, 'post')}, with {users} and {ties}"
    if not source.ties:
        return f"The sheet has {count(source.users, 'creator')}"
    return f"The network has {users} and {ties}"


def _show_reading(reading: EdgeReading, *, is_log: bool) -> None:
    say()
    say(f"{reading.file} ({reading.layout})")
    say(f"  Read as {reading.kind}.")
    say(f"  {_rows(reading)}{'' if is_log else f'; {WEIGHTS[reading.weights]}'}.")
    _show_skipped(reading)
    say(f"  {_example(reading, is_log=is_log)}")


def _show_many(readings: Sequence[EdgeReading], *, is_log: bool) -> None:
    say()
    for reading in readings:
        say(f"{reading.file}: {reading.kind}. {_rows(reading)}.")
        _show_skipped(reading)
    for reading in {(each.layout, each.direction): each for each in reversed(readings)}.values():
        say()
        say(f"{reading.file} ({reading.layout}{'' if is_log else f'; {WEIGHTS[reading.weights]}'})")
        say(f"  {_example(reading, is_log=is_log)}")


def _rows(reading: EdgeReading) -> str:
    skipped = reading.rows - reading.rows_used
    outcome = f"{reading.rows_used:,} used, {skipped:,} skipped" if skipped else "all used"
    return f"{count(reading.rows, 'row')}: {outcome}"


def _show_skipped(reading: EdgeReading) -> None:
    for skip in reading.skipped:
        lines = [*map(str, skip.first_lines), *["..."] * (skip.rows > len(skip.first_lines))]
        where = f" (line{'s' * (skip.rows > 1)} {', '.join(lines)})" if skip.first_lines else ""
        say(f"    {skip.reason}: {skip.rows:,}{where}")


def _example(reading: EdgeReading, *, is_log: bool) -> str:
    first, second = reading.example
    if is_log:
        return f"One row: {second} responded to a post by {first}."
    back = ", and the other way round" if reading.direction == Direction.MUTUAL else ""
    return (
        f"One tie, read as --direction {reading.direction}: {first}'s posts reach {second}{back}."
    )


def _show_card(card: RateCardReading, *, has_ties: bool) -> None:
    say(f"{card.file} ({card.layout})")
    kind = f"a creator sheet with {listing(card.figures)}" if card.figures else "a rate card"
    offers = f"; its offers are {listing(card.offers, 6)}" if card.offers else ""
    onto = f", on top of {listing([each.file for each in card.earlier])}" if card.earlier else ""
    say(f"  Read as {kind}{onto}{offers}.")
    found = (
        f"{card.matched:,} matched to the network" if has_ties else count(card.matched, "creator")
    )
    currency = f", with prices in {card.currency}" if card.currency else ""
    say(f"  {count(card.rows, 'row')}: {'in all, ' * bool(card.earlier)}{found}{currency}.")
    if card.example:
        say(f"  One row, as read: {card.example}.")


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
        "posts": source.posts,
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
