"""Random networks and prices, written in random dialects, are read back the same."""

import csv
import gzip
import io
import json
import random
import unicodedata
from decimal import Decimal

import pytest

from tests.ingest.reading import card_in, edges_in, prices_of, weights_of, workbook, zipped

HANDLES = [
    lambda n: str(n),
    lambda n: str(1234567890123456781 + 37 * n),
    lambda n: f"{n:04d}",
    lambda n: f"user{n}",
    lambda n: f"zoë_{n}",
    lambda n: f"#tag {n}",
    lambda n: f'lee, "{n}" ana',
]
HEADERS = [("source", "target"), ("From", "To"), ("Vertex 1", "Vertex 2"), ("creator", "follower")]
NOTATIONS = [(",", "."), (".", ","), (" ", ","), ("\xa0", ","), ("'", "."), ("", "."), ("", ",")]


def respelled(draw, handle):
    spellings = [
        handle,
        handle,
        f" {handle} ",
        handle.upper(),
        unicodedata.normalize("NFD", handle),
    ]
    if handle.isdigit():
        spellings.append(f"{handle}.0")
    elif " " not in handle:
        spellings += [f"@{handle}", f"https://www.instagram.com/{handle}/"]
    return draw.choice(spellings)


def written(draw, header, rows):
    """The table in a random container, layout and dialect."""
    order = draw.sample(range(len(header)), len(header))
    table = [[row[n] for n in order] for row in [header, *rows]]
    container = draw.choice(["text"] * 5 + ["workbook", "json"])
    if container == "json":
        return json.dumps([dict(zip(table[0], row, strict=True)) for row in table[1:]])
    if draw.random() < 0.3:
        table = [[str(n - 1) if n else "", *row] for n, row in enumerate(table)]
    if draw.random() < 0.3:
        table = [[*row, "Fine, thanks;\nbye" if n else "Remarks"] for n, row in enumerate(table)]
    if draw.random() < 0.3:
        table.insert(draw.randint(1, len(table)), draw.choice([[], table[0]]))
    if draw.random() < 0.3:
        table[:0] = [["Spring campaign"], []]
    if container == "workbook":
        return workbook({"Sheet": table})
    csv.writer(
        text := io.StringIO(),
        delimiter=draw.choice(",;\t|"),
        lineterminator=draw.choice(["\n", "\r\n"]),
        quoting=draw.choice([csv.QUOTE_MINIMAL, csv.QUOTE_ALL]),
    ).writerows(table)
    encoding = draw.choice(["utf-8", "utf-8-sig", "utf-16", "cp1252"])
    is_western = encoding == "cp1252"
    content = (
        unicodedata.normalize("NFC", text.getvalue()) if is_western else text.getvalue()
    ).encode(encoding)
    return draw.choice([content, content, gzip.compress(content), zipped({"data.csv": content})])


def number(amount, notation):
    return f"{amount:,.2f}".translate(str.maketrans(dict(zip(",.", notation, strict=True))))


@pytest.mark.parametrize("seed", range(60))
def test_a_network_is_read_back(tmp_path, seed):
    draw = random.Random(seed)
    users = list(map(draw.choice(HANDLES), range(draw.randint(2, 12))))
    ties = {
        tuple(draw.sample(users, 2)): draw.randint(1, 10**6) / 4 for _ in range(draw.randint(1, 20))
    }
    notation = draw.choice(NOTATIONS)
    rows = [
        [respelled(draw, a), respelled(draw, b), number(w, notation)] for (a, b), w in ties.items()
    ]
    edges = edges_in(tmp_path, written(draw, [*draw.choice(HEADERS), "Weight"], rows))
    assert weights_of(edges) == ties
    assert set(edges.users["key"]) == {user for tie in ties for user in tie}


@pytest.mark.parametrize("seed", range(40))
def test_prices_are_read_back(tmp_path, seed):
    draw = random.Random(seed)
    users = list(map(draw.choice(HANDLES), range(30)))
    prices = {user: Decimal(draw.randrange(10 ** draw.randint(1, 9))) / 100 for user in users[::4]}
    notation = draw.choice(NOTATIONS)
    style, currency = draw.choice([("{}", None), ("${}", "$"), ("{} €", "€"), ("CHF {}", "CHF")])
    rows = [
        [respelled(draw, user), style.format(number(price, notation)), str(draw.randrange(30))]
        for user, price in prices.items()
    ]
    header = [draw.choice(["user", "Handle", "Creator"]), draw.choice(["cost", "Fee per post"])]
    card = card_in(tmp_path, written(draw, [*header, "Followers"], rows), users)
    assert (prices_of(card), card.reading.currency) == (prices, currency)
