import numpy as np
import polars as pl

from planner.ingest.values import text_numbers


def test_each_text_keeps_one_number_while_the_table_grows(monkeypatch):
    monkeypatch.setattr(text_numbers, "_STEP", 16)
    table, random = text_numbers.TextNumbers(), np.random.default_rng(0)
    batches = [
        [f"a long handle {n}" for n in random.integers(0, 900, size)] for size in (0, 700, 1, 900)
    ]
    numbers = [table.number(pl.Series(batch, dtype=pl.String)) for batch in batches]
    texts = table.texts().to_list()
    assert sorted(texts) == sorted({text for batch in batches for text in batch})
    assert [[texts[n - 1] for n in each] for each in numbers] == batches


def test_texts_that_share_one_hash_are_told_apart_by_the_other(monkeypatch):
    real = pl.Series.hash
    monkeypatch.setattr(pl.Series, "hash", lambda texts, seed: real(texts, seed) * (seed - 1))
    texts = pl.Series([f"user{n}" for n in range(200)] * 2)
    assert len(set(text_numbers.TextNumbers().number(texts))) == 200


def test_the_two_hashes_of_polars_collide_only_by_chance_and_independently():
    texts = pl.select(pl.format("user{}", pl.int_range(500_000))).to_series()
    first, second = (texts.hash(seed).to_numpy() >> 32 for seed in (1, 2))
    for half in (first, second, first ^ second):
        assert len(half) - len(np.unique(half)) < 80  # chance gives 29
    assert len(np.unique(first << 32 | second)) == len(texts)
