import numpy as np
import polars as pl

from planner.ingest import text_numbers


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
