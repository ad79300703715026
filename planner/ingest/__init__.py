"""People's files -> clean Polars frames, with an account of every row.

One pipeline, whatever the format:

    bytes            unpack, decode
    table of text    formats, which picks delimited, workbook, parquet, json_files or graph_*
    columns          header, sheet, vocabulary; tie_ends, weights and lookalikes; card_columns
    cleaned values   edge_file, spellings, account and edges; card_file, prices and rate_card
"""

from planner.ingest.edges.edge_list import EdgeList, read_edges
from planner.ingest.rates.rate_card import RateCard, read_rate_card
from planner.ingest.rates.user_list import read_user_list
from planner.ingest.values.amounts import parse_amount
from planner.ingest.values.currency import same_currency
from planner.ingest.values.ids import nearest_handles, user_key

__all__ = [
    "EdgeList",
    "RateCard",
    "nearest_handles",
    "parse_amount",
    "read_edges",
    "read_rate_card",
    "read_user_list",
    "same_currency",
    "user_key",
]
