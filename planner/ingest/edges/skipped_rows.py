"""Give every row of an edge file a place: it is used, or it is skipped for a reason."""

import re
from collections.abc import Sequence
from dataclasses import dataclass

import polars as pl

from planner.core.errors import InputError
from planner.core.options import Direction, Weights
from planner.core.phrases import count
from planner.core.source import Skipped
from planner.ingest.edges.edge_file import EdgeFile
from planner.ingest.edges.tie_ends import known_ends, named_ends
from planner.ingest.edges.tie_table import RESPONSES
from planner.ingest.tables import vocabulary as vocab
from planner.ingest.tables.sheet import Kind
from planner.ingest.tables.table import LINE, SHOWN, Table
from planner.ingest.values.spellings import NOBODY, Users

SELF_TIE = "self-tie"
_LOOSE_PAIRS = 6
# The reasons that may surprise, with what to do about each.
_REMEDIES = {
    "missing user": "each row needs two users",
    "missing author": "each row needs the author of its post",
    "missing post": "each row needs the id of its post",
    "footnote": "it looks like a remark under the table",
    "too many cells": "put quotes around any cell that holds the separator",
    "unreadable weight": "mend those weights, or ignore them all with --weights none",
    "weight of 0 or less": "to keep such ties, ignore the weights with --weights none",
}

FIRST, SECOND, WEIGHT = pl.col("first"), pl.col("second"), pl.col("weight")


@dataclass(frozen=True)
class RowAccount:
    used: pl.DataFrame  # first and second (users), and weight and mutual where the file has them
    skipped: tuple[Skipped, ...]
    loners: pl.Series  # users all the same: those of self-ties, and a graph file's nodes
    warnings: list[str]


def account_for(file: EdgeFile, users: Users, header: bool | None) -> RowAccount:
    table = file.sheet.table
    rows = file.rows.with_columns(users.of(file.rows["first"]), users.of(file.rows["second"]))
    rows, warnings = _without_false_start(file, rows, users, header)
    rows, doubts = _with_blank_weights_settled(file, rows)
    rules = _rules(file, rows, users)
    is_skipped = rows.select(pl.any_horizontal(rules.values())).to_series()
    left = rows.filter(is_skipped)
    skipped, loners = [], [users.of(file.nodes)]
    for reason, rule in rules.items():
        caught, left = left.filter(rule), left.filter(~rule)
        if caught.is_empty():
            continue
        lines = tuple(caught[LINE].head(SHOWN))
        skipped.append(Skipped(reason=reason, rows=caught.height, first_lines=lines))
        loners += [caught["first"]] if reason == SELF_TIE else []
    doubts += skip_warnings(table, skipped)
    used = rows.drop("overlong", strict=False)
    used = used.filter(~is_skipped) if skipped else used
    if used.is_empty():
        reasons = ", ".join(f"{each.reason}: {each.rows:,}" for each in skipped) or "no rows"
        raise InputError(
            f"{table.file} has no ties that can be used ({reasons}); check the file, or name its "
            "columns with --source-column, --target-column and --weight-column."
        )
    _check_probabilities(file, used)
    doubts += _rate_card_warnings(file, used) or _loose_pair_warnings(file, used)
    return RowAccount(used.drop(LINE), tuple(skipped), pl.concat(loners), [*warnings, *doubts])


def skip_warnings(table: Table, skipped: Sequence[Skipped]) -> list[str]:
    return [
        f"{count(each.rows, 'row was', 'rows were')} skipped "
        f"({each.reason}: {table.where(each.first_lines)}); {_REMEDIES[each.reason]}."
        for each in skipped
        if each.reason in _REMEDIES
    ]


def _rules(file: EdgeFile, rows: pl.DataFrame, users: Users) -> dict[str, pl.Expr]:
    """Why a row may be skipped. The first reason that applies is the one given."""
    rules = {}
    if headings := _repeated_headers(file, rows, users):
        is_heading = pl.any_horizontal((a == FIRST) & (b == SECOND) for a, b in headings)
        lines = rows.filter(is_heading)[LINE].cast(pl.Int64)
        for title in file.sheet.above:  # each joined file brings its titles too
            places = (lines - (file.sheet.start - 1 - title.line)).to_list()
            starters = users.among([title.cells[0].lower()])
            is_heading |= pl.col(LINE).is_in(places) & FIRST.is_in(starters)
        rules["repeated header"] = is_heading
    if file.ties.is_list and (heading := file.sheet.name(file.ends.second).lower()):
        rules["repeated header"] = SECOND.is_in(users.among([heading]))
    if totals := _totals_lines(rows, users):
        rules["totals row"] = pl.col(LINE).is_in(totals)
    if file.ties.is_list and file.sheet.width > 1:
        rules["totals row"] = (pl.col(LINE) == rows[LINE].max()) & SECOND.is_in(_totals(users))
    if _ends_with_a_note(rows, users):
        rules["footnote"] = pl.col(LINE) == rows[LINE][-1]
    if file.ties.references:
        rules["answers nobody"] = (FIRST != NOBODY) & (SECOND == NOBODY)
    if file.ties.kind == RESPONSES:
        is_turned = file.ends.direction == Direction.FOLLOWS
        author, responder = (SECOND, FIRST) if is_turned else (FIRST, SECOND)
        rules["no responder"] = (author != NOBODY) & (responder == NOBODY)
    rules["missing user"] = (FIRST == NOBODY) | (SECOND == NOBODY)
    if "overlong" in rows.columns:
        rules["too many cells"] = pl.col("overlong")
    rules[SELF_TIE] = FIRST == SECOND
    if "weight" in rows.columns:
        rules["unreadable weight"] = WEIGHT.is_nan()
        rules["weight of 0 or less"] = WEIGHT <= 0
    return rules


def _repeated_headers(file: EdgeFile, rows: pl.DataFrame, users: Users) -> list[tuple[int, int]]:
    """The pairs of "users" that are the header of a file that was joined to this one."""
    own = [file.sheet.name(column).lower() for column in (file.ends.first, file.ends.second)]
    usual = ["source", "target", "from", "to", "follower", "followee"]
    is_like_an_id = own[0].isdigit() and file.sheet.kind(file.ends.first) == Kind.NUMBER
    headings = users.among(usual if is_like_an_id else [*own, *usual])
    if len(headings) < 2:
        return []
    found = []
    suspects = rows.filter(FIRST.is_in(headings), SECOND.is_in(headings))
    for row in suspects.unique(["first", "second"], keep="first").iter_rows(named=True):
        names = [users.frame["key"][row[end]].lower() for end in ("first", "second")]
        ends = next(named_ends(names), None)
        if ends is None and names != own:
            continue
        expected = next(named_ends(own), None)
        if ends and ends != expected and (expected or ends.first or ends.direction):
            raise InputError(
                f"{file.sheet.table.where([row[LINE]])}, starts another table whose columns are "
                f"{', '.join(names)}; save the two tables as two files and name them both."
            )
        found.append((row["first"], row["second"]))
    return found


def _totals(users: Users) -> list[int]:
    return users.among([form for word in vocab.TOTALS for form in (word, f"{word}:")])


def _totals_lines(rows: pl.DataFrame, users: Users) -> list[int]:
    """Total beside a number or a blank is a sum. Beside a handle it is somebody's name."""
    totals = _totals(users)
    if not totals:
        return []
    named = rows.filter(FIRST.is_in(totals) | SECOND.is_in(totals))
    partners = pl.when(FIRST.is_in(totals)).then(SECOND).otherwise(FIRST).replace(NOBODY, None)
    keys = users.frame["key"].gather(named.select(partners).to_series())
    is_sum = keys.str.contains(r"^[\d.,' ]+$").fill_null(True)
    return named[LINE].to_list() if is_sum.all() and named.height <= 100 else []


def _ends_with_a_note(rows: pl.DataFrame, users: Users) -> bool:
    """Whether the last row is like "Total rows,12", or is words under ties between numbers."""
    last = rows.select("first", "second").row(-1) if rows.height > 2 else (NOBODY,)
    if NOBODY in last:
        return False
    keys = users.frame["key"].gather(list(last))
    if re.split("[ :]", keys[0].lower())[0] in vocab.FOOTNOTES and re.match(r"\d", keys[1]):
        return rows.filter(FIRST.eq(last[0]) | SECOND.eq(last[0])).height == 1
    if not keys.str.contains(r"[ (:]").any() or keys.str.contains(r"^\d+$").any():
        return False
    return users.frame["key"].str.contains(r"\D").sum() <= 2 < users.frame.height


def _without_false_start(
    file: EdgeFile, rows: pl.DataFrame, users: Users, header: bool | None
) -> tuple[pl.DataFrame, list[str]]:
    """Only the whole of a file without a header shows whether its first row is a tie."""
    sheet = file.sheet
    if sheet.names or rows.height < 3 or file.ties.is_list:
        return rows, []
    where, cells = sheet.table.where([sheet.start]), sheet.rows[0].cells
    text, rest = " ".join(cells[:3]), rows.slice(1)
    if sheet.above and (declared := _counts(sheet.above[-1].cells)):
        if declared[1] in (rows.height, 2 * rows.height, rows.height / 2):
            return rows, []
        return rows, [
            f"{sheet.table.where([sheet.above[-1].line])}, declares {declared[1]:,} ties, but "
            f"{rows.height:,} rows follow it; check that the file is whole."
        ]
    if header is not None:
        return rows, []
    if (
        (declared := _counts(cells))
        and declared[1] == rest.height
        and _has_users(rest, users, declared[0])
    ):
        return rest, [
            f"{where} ({text}) was read as the counts of users and ties; if it is a tie, add "
            "--no-header."
        ]
    is_numbered = cells[:2] == ("0", "1") and sheet.table.separator != " "
    if not is_numbered and not all(re.fullmatch(r"[^\W\d_]+( [^\W\d_]+)?", c) for c in cells[:2]):
        return rows, []
    starters = list(rows.select("first", "second").row(0))
    if rest.select((FIRST.is_in(starters) | SECOND.is_in(starters)).any()).item():
        return rows, []
    if is_numbered and not users.among([str(number) for number in range(2, 20)]):
        return rest, [f"{where} ({text}) was read as a header; if it is a tie, add --no-header."]
    return rows, [
        f"{where} ({text}) was read as a tie, though neither user appears again; if it is a "
        "header, add --header."
    ]


def _counts(cells: tuple[str, ...]) -> tuple[int, int] | None:
    """Users and ties, from "62 159" or "62 62 159"."""
    if len(cells) in (2, 3) and all(re.fullmatch("[0-9]{1,12}", text) for text in cells):
        return (int(cells[0]), int(cells[-1])) if cells[0] == cells[-2] else None
    return None


def _has_users(rows: pl.DataFrame, users: Users, number: int) -> bool:
    present = pl.concat([rows["first"], rows["second"]]).unique()
    keys = users.frame["key"].gather(present.filter(present != NOBODY))
    largest = keys.cast(pl.Int64, strict=False).max()
    return len(keys) == number or (largest in (number - 1, number) and len(keys) > number / 2)


def _with_blank_weights_settled(
    file: EdgeFile, rows: pl.DataFrame
) -> tuple[pl.DataFrame, list[str]]:
    if "weight" not in rows.columns or not rows["weight"].has_nulls():
        return rows, []
    if file.weights.kind == Weights.PROBABILITY:
        return rows.with_columns(WEIGHT.fill_null(float("nan"))), []
    blank = rows.filter(WEIGHT.is_null(), FIRST != NOBODY, SECOND != NOBODY)[LINE]
    where = file.sheet.table.where(blank)
    warning = f"A blank weight was read as 1 ({blank.len():,} in all: {where}); fill it in if not."
    return rows.with_columns(WEIGHT.fill_null(1)), [warning] if len(blank) else []


def _rate_card_warnings(file: EdgeFile, used: pl.DataFrame) -> list[str]:
    """Where ids are numbers, so that prices pass for users, the only tell is one row a user."""
    sheet = file.sheet
    firsts = sheet.values(file.ends.first)
    if (
        len(firsts) < 3
        or len(set(firsts)) < len(firsts)
        or known_ends(sheet)
        or file.ends.direction
    ):
        return []
    if not sheet.holds_counts(file.ends.second) or used["first"].n_unique() < used.height:
        return []
    return [
        f"{sheet.table.file} may be a rate card, since each first user has just one row; if the "
        "numbers beside them are prices, give it with --costs."
    ]


def _loose_pair_warnings(file: EdgeFile, used: pl.DataFrame) -> list[str]:
    """In a network somebody has two ties. Each row may be one account under two names."""
    firsts = file.sheet.values(file.ends.first)
    if len(set(firsts)) < len(firsts) or used.height < _LOOSE_PAIRS or file.ties.is_list:
        return []
    names = {vocab.role(file.sheet.name(n)) for n in (file.ends.first, file.ends.second)}
    if names == {"followers", "following"} and used["second"].n_unique() == used.height:
        return [
            f"{file.sheet.table.file} may be two lists side by side and no network, since neither "
            "column repeats a user; if so, read one with --account and --target-column."
        ]
    if pl.concat([used["first"], used["second"]]).n_unique() < 2 * used.height:
        return []
    return [
        f"{file.sheet.table.file} may be a list of users and no network, since nobody is in it "
        "twice; if it is one account's followers, name that with --account."
    ]


def _check_probabilities(file: EdgeFile, used: pl.DataFrame) -> None:
    if file.weights.kind == Weights.PROBABILITY and (over := used.filter(WEIGHT > 1)).height:
        where = file.sheet.table.where(over[LINE])
        raise InputError(
            f"{where}: a probability of {over['weight'][0]:g} is above 1; write percentages like "
            "5%, or read the column with --weights strength."
        )
