"""How the stored data was read. Every plan keeps a copy, so it outlives the next ingest."""

from dataclasses import dataclass, field

from planner.core.options import Direction, IngestOptions, Weights


@dataclass(frozen=True, kw_only=True)
class Skipped:
    reason: str
    rows: int
    first_lines: tuple[int, ...]


@dataclass(frozen=True, kw_only=True)
class EdgeReading:
    """An account of one edge file: rows = rows_used + the rows skipped."""

    file: str
    layout: str  # for people: "comma-separated text; columns source, target"
    direction: Direction
    weights: Weights
    rows: int
    rows_used: int
    skipped: tuple[Skipped, ...]
    example: tuple[str, str]  # one row said back: the first user's posts reach the second
    warnings: tuple[str, ...] = ()
    reversal_warning: str | None = None  # set when the degrees suggest the other direction
    options: IngestOptions = field(default_factory=IngestOptions)  # as given

    @property
    def all_warnings(self) -> list[str]:
        return [text for text in (*self.warnings, self.reversal_warning) if text]


@dataclass(frozen=True, kw_only=True)
class RateCardReading:
    file: str
    layout: str
    rows: int
    matched: int  # users of the network that it names
    currency: str | None  # a symbol ("$") or a code ("CHF")
    warnings: tuple[str, ...] = ()
    options: IngestOptions = field(default_factory=IngestOptions)  # as given


@dataclass(frozen=True, kw_only=True)
class Source:
    edges: tuple[EdgeReading, ...]  # empty for a graph given in Python
    rate_card: RateCardReading | None  # None when every price is an estimate
    weights: Weights
    exact_ids: bool
    users: int
    ties: int
    hireable: int
    fingerprint: str  # of the users, ties and rate card as stored
    invented: bool = False  # the demo's sample

    @property
    def currency(self) -> str | None:
        return self.rate_card.currency if self.rate_card else None
