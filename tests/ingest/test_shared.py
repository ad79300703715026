import json

import polars as pl

from planner.core.options import Direction, IngestOptions, Weights
from planner.ingest.inputs import read_edges
from planner.loading.catalogues import read_catalogue


def test_the_public_networks_are_read_whole_and_without_a_warning(shared):
    folder = shared / "networks"
    for network in json.loads((folder / "networks.json").read_text()).values():
        options = IngestOptions(
            direction=Direction(network["direction"]), weights=Weights(network["weights"])
        )
        edges = read_edges([folder / network["edges"]], options)
        pairs = edges.ties.select("source", "target")
        if options.direction == Direction.MUTUAL:
            pairs = pl.concat([pairs, pairs.select(source="target", target="source")])
        assert (edges.users.height, pairs.n_unique()) == (network["users"], network["ties"])
        card = read_catalogue(folder / network["costs"], edges.users["key"], options)
        assert card.reading.matched == network["users"]
        (reading,) = edges.readings
        assert (reading.warnings, reading.reversal_warning, card.reading.warnings) == ((), None, ())


def test_follows_read_as_influence_are_noticed(shared):
    for name in ("soc-Epinions1.txt.gz", "higgs-mention_network.edgelist"):
        (reading,) = read_edges([shared / "networks" / name], IngestOptions()).readings
        assert "--direction follows" in reading.reversal_warning
