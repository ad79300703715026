"""Read a file's content through the public calls, and say the result in plain Python values."""

import io
import zipfile

import openpyxl
import polars as pl

from planner.ingest import read_edges, read_rate_card
from planner.options import IngestOptions

TIES = {("ana", "ben"), ("ana", "cy"), ("ben", "cy"), ("dee", "ana")}
CSV = "source,target\nana,ben\nana,cy\nben,cy\ndee,ana\n"
BOTH_WAYS = TIES | {(b, a) for a, b in TIES}
USERS = ("ana", "ben", "cy", "dee")


def save(folder, content, name="input"):
    path = folder / name
    path.write_bytes(content if isinstance(content, bytes) else content.encode())
    return path


def edges_in(folder, content, **options):
    edges = read_edges([save(folder, content)], IngestOptions(**options))
    (reading,) = edges.readings
    assert reading.rows == reading.rows_used + sum(each.rows for each in reading.skipped)
    assert reading.rows_used == edges.ties.height
    return edges


def weights_of(edges):
    """{(source's key, target's key): weight}, with mutual rows both ways."""
    keys, found = edges.users["key"], {}
    for tie in edges.ties.iter_rows(named=True):
        pair = keys[tie["source"]], keys[tie["target"]]
        found[pair] = tie.get("weight")
        if tie.get("mutual"):
            found[pair[::-1]] = tie.get("weight")
    return found


def ties_of(edges):
    return set(weights_of(edges))


def skipped_in(edges):
    return {each.reason: each.first_lines for each in edges.readings[0].skipped}


def warnings_of(edges):
    return " ".join(text for reading in edges.readings for text in reading.warnings)


def card_in(folder, content, users=USERS, **options):
    return read_rate_card(save(folder, content), pl.Series(users), IngestOptions(**options))


def prices_of(card):
    return dict(card.prices["key", "cost"].iter_rows())


def workbook(sheets, formats=None, hidden=()):
    """An .xlsx file of {sheet's name: rows}. `formats` are the last sheet's, by cell."""
    book = openpyxl.Workbook()
    book.remove(book.active)
    for name, rows in sheets.items():
        sheet = book.create_sheet(name)
        sheet.sheet_state = "hidden" if name in hidden else "visible"
        for row in rows:
            sheet.append(row)
    for place, code in (formats or {}).items():
        sheet[place].number_format = code
    book.save(content := io.BytesIO())
    return content.getvalue()


def zipped(files):
    with zipfile.ZipFile(content := io.BytesIO(), "w", zipfile.ZIP_DEFLATED) as archive:
        for name, text in files.items():
            archive.writestr(name, text)
    return content.getvalue()


def parquet(columns):
    pl.DataFrame(columns).write_parquet(content := io.BytesIO())
    return content.getvalue()
