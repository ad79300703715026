"""Whatever happens to a file, the outcome is a result or an InputError."""

import contextlib
import os
import random
import zipfile
from functools import partial
from io import BytesIO

import polars as pl
import pytest

from planner.core.errors import InputError
from planner.ingest.rates.user_list import read_user_list
from planner.ingest.values.amounts import parse_amount
from tests.ingest.edges import test_edges
from tests.ingest.rates import test_rate_card
from tests.ingest.reading import USERS, card_in, edges_in, save, zipped
from tests.ingest.samples import GRAPHS, MATRIX_MARKET, TABLES

ROUNDS = int(os.environ.get("PLANNER_FUZZ_ROUNDS", "1"))
NETWORKS = [*test_edges.SHAPES.values(), *TABLES.values(), *GRAPHS.values(), MATRIX_MARKET]
PIECES = [
    *(bytes([byte]) for byte in b"\0\t\n\r \"#%'*,-.01;<>[\\]{|}\x80\xff"),
    *(
        text.encode()
        for text in ["²", "٣", "€", "1e999", "nan", "9" * 30, "null", "^.*$", "\\ud800"]
    ),
]


def damaged(draw, content):
    content = bytearray(content if isinstance(content, bytes) else content.encode())
    if content.startswith(b"PK") and draw.random() < 0.7:  # get past the archive's checksums
        archive = zipfile.ZipFile(BytesIO(content))
        parts = {name: archive.read(name) for name in archive.namelist()}
        name = draw.choice(list(parts))
        return zipped(parts | {name: damaged(draw, parts[name])})
    for _ in range(draw.randint(1, 4)):
        start, other = (draw.randint(0, len(content)) for _ in range(2))
        end = start + draw.choice([0, 0, 1, 1, 3, 10, 10**6])
        content[start:end] = draw.choice([b"", draw.choice(PIECES), content[other : other + 12]])
    return bytes(content)


def accepted(read, contents):
    """What was read, given that light damage often leaves a file usable, and often does not."""
    results = []
    for content in contents:
        with contextlib.suppress(InputError):
            results.append(read(content))
    assert 0.1 * len(contents) <= len(results) < len(contents)
    return results


@pytest.mark.parametrize("seed", range(2 * ROUNDS))
def test_damaged_edge_lists(tmp_path, seed):
    draw = random.Random(seed)
    for edges in accepted(partial(edges_in, tmp_path), [damaged(draw, c) for c in NETWORKS]):
        assert edges.users["key"].n_unique() == edges.users.drop_nulls().height
        assert (edges.ties["source"] != edges.ties["target"]).all()
        assert all(0 <= c.min() <= c.max() < edges.users.height for c in edges.ties[:, :2])


@pytest.mark.parametrize("seed", range(2 * ROUNDS))
def test_damaged_rate_cards_and_lists(tmp_path, seed):
    draw = random.Random(seed)
    originals = [*test_rate_card.SHAPES.values(), *draw.sample(NETWORKS, 5)]
    contents = [damaged(draw, content) for content in originals]
    for card in accepted(partial(card_in, tmp_path), contents):
        assert card.prices["key"].is_unique().all()
        assert card.prices["cost"].min() >= 0

    def read_list(content):
        return read_user_list(save(tmp_path, content), pl.Series(USERS), exact=False)

    assert all(map(all, accepted(read_list, [*contents, b""])))


@pytest.mark.parametrize("seed", range(ROUNDS))
def test_damaged_amounts(seed):
    draw = random.Random(seed)
    texts = [damaged(draw, draw.choice(["$1,200.50", "1.2e3k", "1 200,- €"])) for _ in range(50)]
    amounts = accepted(parse_amount, [text.decode(errors="surrogateescape") for text in texts])
    assert all(amount >= 0 for amount, _ in amounts)
