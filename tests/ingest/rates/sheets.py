"""Read a creator sheet with no network, and say its offers in plain Python values."""

from planner.core.options import IngestOptions
from planner.ingest import read_rate_card
from tests.ingest.reading import save


def sheet_in(folder, content, onto=None, **options):
    return read_rate_card(save(folder, content), None, IngestOptions(**options), onto=onto)


def column(card, name):
    """{HANDLE or HANDLE:OFFER: the cell}, with figures rounded past any error of floats."""
    return {
        f"{key}:{offer}" if offer else key: round(cell, 6) if isinstance(cell, float) else cell
        for key, offer, cell in card.offers["key", "offer", name].iter_rows()
    }


def warnings_in(card):
    return " ".join(card.reading.warnings)
