"""Where a table's titles end, and whether the row under them is a header."""

import re
from collections import Counter
from collections.abc import Callable, Sequence
from dataclasses import replace

from planner.ingest.tables import vocabulary as vocab
from planner.ingest.tables.sheet import Kind, Names, Sheet, kind_of
from planner.ingest.tables.table import Row, Table, make_row

_TITLE_ROWS = 30
_JUDGED_COLUMNS = 200


def lay_out(
    table: Table,
    header: bool | None,
    is_header: Callable[[Names], bool],
    may_be_header: Callable[[Row, Sheet], bool],
) -> Sheet:
    """Find the header.

    `is_header` knows one by its words alone, wherever it stands. Failing that, `may_be_header`
    judges the first row under the titles against the rows below it.
    """
    head = table.head
    if table.names is not None:
        return Sheet(table, table.names, head)
    if header is not False:
        for place, row in enumerate(head[:_TITLE_ROWS]):
            above, rest = head[:place], head[place + 1 :]
            if is_header(row.cells) and not _is_banner(row, rest, is_header):
                if _holds_data(above, rest):
                    break
                return _headed(table, row.cells, rest, above)
        for line, comment in reversed(table.comments.items()):
            place = sum(row.line < line for row in head)
            below = Sheet(table, (), head[place:], head[:place])
            for names in filter(is_header, _splittings(comment, table.separator)):
                is_above = place < _TITLE_ROWS and not _holds_data(below.above, below.rows)
                if len(names) == below.width and is_above:
                    return replace(below, names=names)
    titles = _count_titles(head)
    for place, row in enumerate(head[titles : titles + 3], titles):
        rest = head[place + 1 :]
        others = Sheet(table, (), [other for other in rest if other.cells != row.cells])
        if header or (header is None and others.rows and may_be_header(row, others)):
            return _headed(table, row.cells, rest, head[:place])
        if not _is_prose(row) or recurs(row, rest):
            break
    return Sheet(table, (), head[titles:], head[:titles])


def _is_banner(row: Row, below: Sequence[Row], is_header: Callable[[Names], bool]) -> bool:
    """Whether a row like "Creator,Rates for 2025" only stands over the real header."""
    place = next((n for n, other in enumerate(below) if other.cells[0] and other.filled > 1), None)
    if place is None or below[place].cells == row.cells or not is_header(below[place].cells):
        return False
    other = below[place]
    if recurs(other, below[place + 1 :]) or not _is_words(other):
        return False
    return len(other.cells) > len(row.cells) or other.line > row.line + 1 or not _is_words(row)


def _is_words(row: Row) -> bool:
    return all(kind_of(text) in (Kind.TEXT, Kind.BLANK) for text in row.cells)


def _is_prose(row: Row) -> bool:
    """Whether a row may be a title, if a header follows: "Export, March 2024", "Client:,Acme"."""
    is_wordy = not row.cells[0] or bool(re.search(" |:$", row.cells[0]))
    return is_wordy and Kind.NUMBER not in map(kind_of, row.cells)


def _splittings(comment: str, separator: str | None) -> list[tuple[str, ...]]:
    """The names in a header that reads as a comment: "#,Creator,Fee", "# from to"."""
    cells = make_row(0, [text.strip('"') for text in comment.split(separator)]).cells
    return [tuple(re.split(r"\s*[,;\t]\s*|\s+", comment.lstrip("#%/ \t"))), cells]


def stands_out(first: Row, below: Sheet) -> bool:
    """Whether a row is unlike the rows below it, as a header is: words above numbers."""
    return _is_words(first) and any(
        _holds_no_words(below, column)
        for column, text in enumerate(first.cells[:_JUDGED_COLUMNS])
        if text.lower() not in vocab.MISSING | vocab.FLAGS
    )


def _holds_no_words(sheet: Sheet, column: int) -> bool:
    texts = sheet.values(column)
    if len(texts) > 2 and {text.lower() for text in texts} <= {"true", "false"}:
        return True
    is_text = any(kind_of(text) == Kind.TEXT for text in texts[:3])
    return sheet.kind(column) in (Kind.NUMBER, Kind.DATE, Kind.ADDRESS) and not is_text


def recurs(row: Row, rows: Sequence[Row]) -> bool:
    """Whether either of a row's first two cells is also among those of other rows."""
    others = {
        text.lower() for other in rows if other.cells != row.cells for text in other.cells[:2]
    }
    return any(text.lower() in others for text in row.cells[:2] if text)


def _holds_data(above: Sequence[Row], below: Sequence[Row]) -> bool:
    """Whether the rows above a header are data, from a file that another was joined to."""
    kinds = {tuple(map(kind_of, row.cells[:2])) for row in below[:3]}
    narrowest = min((len(row.cells) for row in below if row.filled > 1), default=0)

    def is_data(row: Row) -> bool:
        if row.filled < 2 or row.cells[0].endswith(":"):
            return False
        if tuple(map(kind_of, row.cells[:2])) not in kinds:
            return False
        return recurs(row, below) or (len(row.cells) >= narrowest and recurs(row, above))

    return sum(map(is_data, above)) > len(above) / 2


def _count_titles(head: Sequence[Row]) -> int:
    widths = Counter(len(row.cells) for row in head if row.filled > 1)
    usual = max(widths, key=lambda width: (widths[width], width), default=1)
    for place, row in enumerate(head[:-1][:_TITLE_ROWS]):
        if not _is_title(row, head[place + 1 :], usual):
            return place
    return 0 if len(head) > _TITLE_ROWS else len(head) - 1


def _is_title(row: Row, below: Sequence[Row], usual_width: int) -> bool:
    """A single cell, a line of counts, or words that are set apart or fit no column."""
    width = len(row.cells)
    if row.filled < min(2, usual_width):
        return True
    is_odd = width != usual_width and all(len(other.cells) != width for other in below[3:])
    if is_odd and width <= 3 and all(map(str.isdigit, row.cells)):
        return len(below) > 1
    if any(kind_of(text) == Kind.NUMBER for text in row.cells[:2]) or recurs(row, below):
        return False
    is_apart = len(below) > 1 and row.line + 1 < below[0].line == below[1].line - 1
    return is_apart or (is_odd and abs(width - usual_width) > 1)


def _headed(table: Table, names: Names, rows: Sequence[Row], above: Sequence[Row]) -> Sheet:
    if rows and table.separator and _has_row_names(names, rows, table.separator):
        names = ("", *names)
    return Sheet(table, tuple(names), rows, above)


def _has_row_names(names: Names, rows: Sequence[Row], separator: str) -> bool:
    """R's write.table starts each row with its name, and gives that column no heading."""
    firsts = [row.cells[0] for row in rows]
    if not names[0] or len(set(firsts)) < len(rows):
        return False
    if any(len(row.cells) > len(names) + 1 for row in rows):
        return False
    if 2 * sum(len(row.cells) == len(names) + 1 for row in rows) <= len(rows):
        return False
    if all(re.fullmatch("[0-9]{1,9}", text) for text in firsts):
        if vocab.role(names[-1]) in vocab.ROLES and re.fullmatch(
            r"\d+\.\d*[1-9]\d*", rows[0].cells[-1]
        ):
            return False  # it is the weights that have no heading
        if separator == ",":  # where 1,200 without quotes also makes one cell too many
            return firsts == [str(n) for n in range(1, len(rows) + 1)]
        return firsts == sorted(firsts, key=int)
    return not vocab.names_user(names[0]) and vocab.role(names[0]) not in vocab.ROLES
