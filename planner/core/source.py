"""How the stored data was read. Every plan keeps a copy, so it outlives the next ingest."""

from dataclasses import dataclass, field

from planner.core.options import Direction, IngestOptions, Weights

FIGURES = ("followers", "views", "engagement")
EDGE_LIST = "an edge list"

# The prices that stand in for quotes: by ties out, or by a power law of a sheet's first figure.
BASE_FEE = 20
FEE_FACTOR, FEE_EXPONENT = 0.08, 0.75


@dataclass(frozen=True, kw_only=True)
class Skipped:
    reason: str
    rows: int
    first_lines: tuple[int, ...]


@dataclass(frozen=True, kw_only=True)
class EdgeReading:
    """An account of one file of ties or posts: rows = rows_used + the rows skipped."""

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
    kind: str = EDGE_LIST  # for people: "a list of maple_bakes's followers"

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
    figures: tuple[str, ...] = ()  # those of FIGURES that it has; any makes it a creator sheet
    offers: tuple[str, ...] = ()  # the deliverables that it names
    prices_estimated: bool = False  # it had no prices
    figures_sought: bool = False  # False if a release that knew no creator sheets read it
    example: str = ""  # one row of a creator sheet, said back
    earlier: tuple["RateCardReading", ...] = ()  # the cards that it was appended to, in order
    path: str = ""  # as the command gave it

    @property
    def first(self) -> "RateCardReading":
        return self.earlier[0] if self.earlier else self


@dataclass(frozen=True, kw_only=True)
class IngestCall:
    """One `planner ingest` that gave ties or posts."""

    paths: tuple[str, ...]  # none if it stands for tables given in Python
    readings: int  # how many of `Source.edges` it made
    card: str | None = None  # the path of the rate card that could tell whose a list was


@dataclass(frozen=True, kw_only=True)
class Source:
    edges: tuple[EdgeReading, ...]  # empty for a sheet alone, or a graph given in Python
    rate_card: RateCardReading | None  # None when every price is an estimate
    weights: Weights
    exact_ids: bool
    users: int
    ties: int
    hireable: int
    fingerprint: str  # of the users, ties and rate card as stored
    invented: bool = False  # the demo's sample
    posts: int = 0  # where there are any, `edges` are the readings of the log
    calls: tuple[IngestCall, ...] = ()  # behind the last of `edges`; the first release kept none

    @property
    def currency(self) -> str | None:
        return self.rate_card.currency if self.rate_card else None

    @property
    def price_rule(self) -> str | None:
        """How every price was estimated, in words; None when the prices are quotes."""
        if not self.rate_card:
            return f"{BASE_FEE}, plus 1 for each member of a user's audience"
        if not self.rate_card.prices_estimated:
            return None
        figure = self.rate_card.figures[0]
        return (
            f"{BASE_FEE}, plus {FEE_FACTOR} times a creator's {figure} to the power {FEE_EXPONENT}"
        )

    @property
    def prices_estimated(self) -> bool:
        return self.price_rule is not None
