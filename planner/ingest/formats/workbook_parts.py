"""What fastexcel can't tell of a workbook: whether it is safe to load, and its currencies."""

import re
from xml.etree.ElementTree import Element, ParseError

import polars as pl
from defusedxml import DefusedXmlException, ElementTree

from planner.core.errors import InputError
from planner.ingest.io.unpack import Content, check_document_size, check_packing, zip_member
from planner.ingest.tables.table import LINE, check_size
from planner.ingest.values.currency import currency_in

_FILLED_CELL = r"<(?:\w+:)?c\s[^<>]*[^/<>]>(?:\s*<(?:\w+:)?v>\d{1,9})?"


def inspect_parts(book: Content) -> dict[str, pl.DataFrame]:
    """Check the limits, and give `Table.currencies` for each sheet's name."""
    members = book.members()
    unpacked = sum(member.file_size for member in members)
    check_document_size(book.name, unpacked)
    check_packing(book.name, unpacked, len(book.whole()))
    parts = {member.filename.lower(): zip_member(book, member) for member in members}
    if "xl/workbook.xml" not in parts:
        raise InputError(
            f"{book.name} is an office document but not a workbook that planner reads; "
            "save it as .xlsx or CSV."
        )
    try:
        styles = _currency_styles(_parsed(parts.get("xl/styles.xml")))
        sheets = _sheet_parts(parts)
    except (ParseError, DefusedXmlException, LookupError, ValueError) as error:
        raise InputError(f"{book.name} is damaged; open it and save it again.") from error
    shared = parts["xl/sharedstrings.xml"].whole() if "xl/sharedstrings.xml" in parts else b""
    lengths = pl.Series([len(text) for text in shared.split(b"si>")[1::2]] + [0])
    found, text_bytes, area = {}, 0, 0
    for name, part in sheets.items():
        cells = _filled_cells(part)
        # The library lays out the whole rectangle, so one stray cell far away can fill the memory.
        rows, columns = cells.select(pl.col(LINE, "column").max().fill_null(0)).row(0)
        area += rows * (columns + 1)
        check_size(book.name, columns + 1, area)
        # It also copies a shared text into each cell that points at it.
        text_bytes += int(lengths.gather(cells["shared"].clip(0, len(lengths) - 1)).sum())
        check_document_size(book.name, text_bytes)
        found[name] = cells.select(
            pl.col(LINE).cast(pl.UInt32),
            column=pl.col("column") - pl.col("column").min(),  # as the table numbers them
            currency=pl.col("style").replace_strict(styles, default=None, return_dtype=pl.String),
        ).drop_nulls()
    return found


def _parsed(part: Content | None) -> Element:
    root: Element = ElementTree.fromstring(part.whole()) if part else Element("absent")
    return root


def _sheet_parts(parts: dict[str, Content]) -> dict[str, Content]:
    links = _parsed(parts.get("xl/_rels/workbook.xml.rels"))
    paths = {link.get("Id"): link.get("Target", "").lower() for link in links}
    found = {}
    for sheet in _parsed(parts.get("xl/workbook.xml")).iterfind("{*}sheets/{*}sheet"):
        path = "".join(paths[link] for key, link in sheet.items() if key.endswith("}id"))
        found[sheet.get("name", "")] = parts["xl/" + path.lstrip("/").removeprefix("xl/")]
    return found


def _currency_styles(styles: Element) -> dict[str, str]:
    by_format = {
        # [$€-407] is the euro in German; [$-409] is only a language.
        each.get("numFmtId"): currency_in(
            re.sub(
                r'\[\$([^\]-]*)[^\]]*\]|\[[^\]]*\]|[_*].|["\\]', r"\1", each.get("formatCode", "")
            )
        )
        for each in styles.iterfind("{*}numFmts/{*}numFmt")
    }
    shown = (by_format.get(style.get("numFmtId")) for style in styles.iterfind("{*}cellXfs/{*}xf"))
    return {str(number): currency for number, currency in enumerate(shown) if currency}


def _filled_cells(sheet: Content) -> pl.DataFrame:
    frames, rest = [], b""
    for block in sheet.blocks():
        text, rest = (rest + block).decode(errors="replace"), block[-1000:]
        tags = pl.Series([text]).str.extract_all(_FILLED_CELL).explode()
        letters = tags.str.extract(r"""\sr\s*=\s*["']([A-Za-z]+)""").str.to_uppercase()
        numbers = {name: _column_number(name) for name in letters.drop_nulls().unique()}
        row = tags.str.extract(r"""\sr\s*=\s*["'][A-Za-z]+0*(\d{1,9})""")
        columns = {
            LINE: row.cast(pl.Int64, strict=False),
            "column": letters.replace_strict(numbers, default=None, return_dtype=pl.Int64),
            "shared": tags.str.extract(r"""\st=["']s["'].*v>(\d+)""").cast(pl.Int64, strict=False),
            "style": tags.str.extract(r"""\ss=["'](\d+)"""),
        }
        frames.append(pl.DataFrame(columns))
    schema = {LINE: pl.Int64, "column": pl.Int64, "shared": pl.Int64, "style": pl.String}
    return pl.concat([pl.DataFrame(schema=schema), *frames])


def _column_number(letters: str) -> int:
    """A is 0 and AA is 26."""
    places = enumerate(reversed(letters[:5]))
    return int(sum((ord(letter) - ord("A") + 1) * 26**place for place, letter in places)) - 1
