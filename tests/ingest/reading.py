"""Read a file's content through the public calls, and say the result in plain Python values."""

import io
import json
import struct
import zipfile
from itertools import starmap

import openpyxl
import polars as pl

from planner.core.options import IngestOptions
from planner.ingest.inputs import read_edges, read_inputs
from planner.loading.catalogues import read_catalogue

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
    return read_catalogue(save(folder, content), pl.Series(users), IngestOptions(**options))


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


def old_workbook(sheets):
    """An .xls file of {sheet's name: {(row, column): text or number}}, counting from 0."""

    def record(kind, layout="", *values):
        return struct.pack(f"<HH{layout}", kind, struct.calcsize(f"<{layout}"), *values)

    def stream(kind, records):
        return record(0x809, "HH12x", 0x600, kind) + b"".join(records) + record(0xA)

    def cell(place, value):
        if isinstance(value, str):
            return record(0x204, f"HH2xHx{len(value)}s", *place, len(value), value.encode())
        return record(0x203, "HH2xd", *place, value)

    def entry(name, kind, start, size):
        spelled = name.encode("utf-16-le")
        return struct.pack(
            "<64sHBx3i36xiQ", spelled, len(spelled) + 2, kind, -1, -1, -1, start, size
        )

    listed, body = [], b""
    for name, cells in sheets.items():
        rows, columns = (max(each) + 1 for each in zip(*cells, strict=True))
        listed.append(
            record(0x85, f"I2xBx{len(name)}s", 1024 + len(body), len(name), name.encode())
        )
        size = record(0x200, "IIHH2x", 0, rows, 0, columns)
        body += stream(0x10, [size, *starmap(cell, cells.items())])
    book = (stream(5, listed).ljust(1024, b"\0") + body).ljust(4096, b"\0")
    # The container: a header, a sector of links, one of entries, and eight for the book.
    mark = bytes.fromhex("d0cf11e0a1b11ae1")
    header = struct.pack("<8s16x5H10x9i", mark, 62, 3, 0xFFFE, 9, 6, 1, 1, 0, 4096, -2, 0, -2, 0, 0)
    links = struct.pack("<10i", -3, -2, *range(3, 10), -2)
    entries = entry("Root Entry", 5, -2, 0) + entry("Workbook", 2, 2, 4096)
    return header.ljust(512, b"\xff") + links.ljust(512, b"\xff") + entries.ljust(512, b"\0") + book


def rows(pattern, ties=TIES):
    """A line for each tie from a to b; n counts from 0 and m from 1."""
    lines = (pattern.format(a=a, b=b, n=n, m=n + 1) for n, (a, b) in enumerate(sorted(ties)))
    return "".join(line + "\n" for line in lines)


def inputs_in(folder, files, card=None, given=None, **options):
    """Save {name: content} and read it. `given` are the paths, if not every file."""
    for name, content in files.items():
        (folder / name).parent.mkdir(parents=True, exist_ok=True)
        save(folder, content if isinstance(content, str | bytes) else json.dumps(content), name)
    paths = [folder / name for name in given or files]
    creators = card and (lambda: pl.Series(card))
    inputs = read_inputs(paths, IngestOptions(**options), keys=creators)
    for reading in inputs.edges.readings if inputs.edges else ():
        assert reading.rows == reading.rows_used + sum(each.rows for each in reading.skipped)
    return inputs


def codes_of(read):
    """The codes of the warnings about a card, an edge list or a log."""
    readings = [read.reading] if hasattr(read, "reading") else read.readings
    return [doubt.code for reading in readings for doubt in reading.doubts]
