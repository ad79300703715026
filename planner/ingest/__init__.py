"""People's files -> clean Polars frames, with an account of every row.

One pipeline, whatever the format:

    io             a path -> UTF-8 text
    formats        text or bytes -> tables of text
    tables         a table's header, and what its columns are called
    values         what a cell means
    kinds          the evidence for what a table is
    edges          a table -> ties
    posts, rates   a table -> a log of responses, or a rate card
    inputs         which of these each path given is
"""

from planner.ingest.edges.edge_list import EdgeList
from planner.ingest.inputs import Inputs, read_edges, read_inputs
from planner.ingest.posts.post_list import PostList, read_posts
from planner.ingest.rates.card_warnings import unpricing_warning
from planner.ingest.rates.creator_sheet import card_keys, is_creator_sheet, offers_in_cells
from planner.ingest.rates.rate_card import CARD_OPTIONS, read_rate_card
from planner.ingest.rates.shares import read_shares
from planner.ingest.rates.user_list import read_user_list
from planner.ingest.values.amounts import parse_amount
from planner.ingest.values.currency import same_currency
from planner.ingest.values.ids import nearest_handles, user_key

__all__ = [
    "CARD_OPTIONS",
    "EdgeList",
    "Inputs",
    "PostList",
    "card_keys",
    "is_creator_sheet",
    "nearest_handles",
    "offers_in_cells",
    "parse_amount",
    "read_edges",
    "read_inputs",
    "read_posts",
    "read_rate_card",
    "read_shares",
    "read_user_list",
    "same_currency",
    "unpricing_warning",
    "user_key",
]
