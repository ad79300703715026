"""People's files -> clean Polars frames, with an account of every row.

One pipeline, whatever the format:

    io             a path -> UTF-8 text
    formats        text or bytes -> tables of text
    tables         a table's header, and what its columns are called
    values         what a cell means
    edges, rates   a table -> ties, or a rate card
"""

from planner.ingest.edges.edge_list import EdgeList, read_edges
from planner.ingest.rates.rate_card import read_rate_card
from planner.ingest.rates.user_list import read_user_list
from planner.ingest.values.amounts import parse_amount
from planner.ingest.values.currency import same_currency
from planner.ingest.values.ids import nearest_handles, user_key

__all__ = [
    "EdgeList",
    "nearest_handles",
    "parse_amount",
    "read_edges",
    "read_rate_card",
    "read_user_list",
    "same_currency",
    "user_key",
]
