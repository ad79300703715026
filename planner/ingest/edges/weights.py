"""Which column of an edge list holds the weights, what kind they are, and their values."""

import re
from dataclasses import dataclass

import polars as pl

from planner.core.errors import InputError
from planner.core.options import IngestOptions, Weights
from planner.core.phrases import listing
from planner.ingest.edges.tie_ends import Ends
from planner.ingest.kinds.columns import Columns
from planner.ingest.tables import vocabulary as vocab
from planner.ingest.tables.sheet import Kind, Sheet
from planner.ingest.values.numbers import AMBIGUOUS, NUMBER, decimal_marks, plain_digits, tidy

_ATTRIBUTE = r"""['"]{}['"]\s*:\s*(?:np\.\w+\()?['"]?([^,'"}})]*)"""


@dataclass
class WeightColumn:
    kind: Weights
    column: int | None = None
    attribute: str | None = None  # the key, where each cell is like {'weight': 0.5}
    is_percent: bool = False
    decimal_mark: str | None = None  # once a cell has shown it
    usual_mark: str = "."  # until then
    doubt: str | None = None  # a cell that was read by the usual mark and may not have it

    def read(self, texts: pl.Series) -> pl.Series:
        """The numbers in one batch: null for a blank, NaN for what is no number."""
        if self.attribute:
            texts = texts.str.extract(_ATTRIBUTE.format(pl.escape_regex(self.attribute)))
            texts = texts.fill_null("1") if self.kind == Weights.STRENGTH else texts
        numbers = texts.cast(pl.Float64, strict=False)
        if (
            numbers.null_count() > texts.null_count()
            or (self.decimal_mark or self.usual_mark) == ","
        ):
            numbers = self._read_spelled(texts.cast(pl.String))
        elif self.is_percent:
            numbers /= 100
        finite = pl.when(pl.all().is_infinite()).then(float("nan")).otherwise(pl.all())
        return numbers.to_frame().select(finite.alias("weight")).to_series()

    def _read_spelled(self, texts: pl.Series) -> pl.Series:
        text = tidy(pl.col("text"))
        parts = texts.to_frame("text").select(
            text.str.extract_groups(rf"^(?<sign>[-+]?)(?<number>{NUMBER}) ?(?<unit>[%k])?$"),
            is_blank=text.fill_null("") == "",
        )
        parts = parts.unnest("text")
        if self.decimal_mark is None:
            self.decimal_mark = min(decimal_marks(parts["number"]), default=None)
        ambiguous = parts["number"].filter(parts["number"].str.contains(AMBIGUOUS))
        if self.decimal_mark is None and len(ambiguous):
            self.doubt = ambiguous[0]
        digits = plain_digits(pl.col("number"), self.decimal_mark or self.usual_mark)
        number = (pl.col("sign") + digits).cast(pl.Float64, strict=False).fill_null(float("nan"))
        unit = pl.col("unit").fill_null("%" if self.is_percent else "")
        scaled = pl.when(unit == "%").then(number / 100).when(unit == "k").then(number * 1000)
        return parts.select(pl.when(~pl.col("is_blank")).then(scaled.otherwise(number))).to_series()


def find_weights(
    sheet: Sheet, ends: Ends, options: IngestOptions, *, of_ties: bool
) -> tuple[WeightColumn, list[str]]:
    """The weights, and warnings about columns that might have been.

    Unless the other columns are `of_ties`, they count things about a user or a post.
    """
    asked, file = options.weights, sheet.table.file
    if asked in (Weights.NONE, Weights.COUNT):
        return WeightColumn(asked), []
    offers = _offers(sheet, ends)
    if options.weight_column is not None:
        named = [offer for offer in offers if offer.key == options.weight_column]
        column = None if named else sheet.find("--weight-column", options.weight_column)
        if column in (ends.first, ends.second):
            raise InputError("--weight-column names a column of users; name another.")
        offers = chosen = named or [_Offer(sheet.name(column or 0), column or 0)]
    else:
        offers = _without_post_counts(sheet, offers)
        offers = [offer for offer in offers if of_ties or _is_weight_name(offer.name)]
        chosen = _best_named(offers, asked)
        unnamed = [offer for offer in offers if _is_next_and_unnamed(sheet, ends, offer)]
        chosen = chosen or unnamed[:1] or (offers if asked and len(offers) == 1 else [])
    if not chosen and asked:
        raise InputError(
            f"{file} has no column of weights for --weights {asked}; name one of "
            f"{sheet.labels()} with --weight-column, or use --weights count or none."
        )
    if not chosen:
        unused = offers if len(offers) == 1 else _about_ties(offers)
        labels = [repr(offer.name or offer.column + 1) for offer in unused]
        return WeightColumn(Weights.NONE), [
            f"{file} has numbers in column {listing(labels)}, which were not "
            "taken as weights; if they are, name one with --weight-column."
        ] * bool(labels)
    best, *rivals = chosen
    is_probability = vocab.has(best.name, vocab.PROBABILITY)
    weights = WeightColumn(
        asked or (Weights.PROBABILITY if is_probability else Weights.STRENGTH),
        best.column,
        best.key,
        is_percent=vocab.has(best.name, frozenset({"%", "percent", "pct"})),
        usual_mark="," if sheet.table.separator == ";" and _has_commas(sheet, best.column) else ".",
    )
    return weights, [
        f"{file} has weights in both {best.name!r} and {rival.name!r}, and the first was used; "
        "name the other with --weight-column."
        for rival in rivals[:1]
    ]


@dataclass(frozen=True)
class _Offer:
    name: str
    column: int
    key: str | None = None


def _offers(sheet: Sheet, ends: Ends) -> list[_Offer]:
    """The columns, or keys of NetworkX's attributes, that hold numbers other than times and ids."""
    offers = []
    for column in range(min(sheet.width, 200)):
        name, texts = sheet.name(column), sheet.values(column)
        if column in (ends.first, ends.second):
            continue
        if texts and all(text.startswith("{") for text in texts):
            keys = re.findall(r"""['"](\w+)['"]\s*:\s*(?:np\.|['"]?[-\d.])""", " ".join(texts))
            offers += [_Offer(key, column, key) for key in dict.fromkeys(keys)]
        elif vocab.is_only(name, vocab.WEIGHT | vocab.PROBABILITY | {"edge", "tie"}):
            # Gephi writes the column even if it is empty, and R fills it with NA.
            is_used = set(texts) - {"NA", "-"} or len(sheet.table.head) > 500
            offers += [_Offer(name, column)] if is_used and _is_weight_name(name) else []
        elif sheet.kind(column) == Kind.NUMBER and (
            column > max(ends.first, ends.second) or not vocab.names_nothing(name)
        ):
            offers += [] if sheet.holds_times(column) else [_Offer(name, column)]
    return [offer for offer in offers if not _is_time_or_id(offer.name)]


def _is_next_and_unnamed(sheet: Sheet, ends: Ends, offer: _Offer) -> bool:
    """Whether it stands where a file without names has its weights: after the users and a time."""
    between = range(max(ends.first, ends.second) + 1, offer.column)
    is_next = all(sheet.kind(column) in (Kind.NUMBER, Kind.DATE) for column in between)
    is_index = len(sheet.rows) > 5 and sheet.counts_rows(offer.column)
    return vocab.names_nothing(offer.name) and is_next and not is_index


def _is_weight_name(name: str) -> bool:
    return vocab.has(name, vocab.WEIGHT | vocab.PROBABILITY)


def _is_time_or_id(name: str) -> bool:
    return not _is_weight_name(name) and (
        vocab.has(name, vocab.TIME | vocab.ID - {"number", "num", "no"}) or vocab.names_user(name)
    )


def _without_post_counts(sheet: Sheet, offers: list[_Offer]) -> list[_Offer]:
    """A tie's own count of retweets is never 0, and its row has no post's id or text."""
    counts = [each for each in offers if vocab.has(each.name, vocab.POST_COUNTS) and not each.key]
    has_zeros = any(
        "0" in sheet.values(each.column) for each in counts if "count" in vocab.words(each.name)
    )
    if counts and (has_zeros or Columns(sheet).describe_posts):
        return [each for each in offers if each not in counts]
    return offers


def _about_ties(offers: list[_Offer]) -> list[_Offer]:
    """Not "follower_count" or "source_score", which describe a user."""
    about_users = vocab.ROLES - {"to", "de"} | vocab.HANDLE | {"friends"}
    return [offer for offer in offers if not vocab.has(offer.name, about_users)]


def _best_named(offers: list[_Offer], asked: Weights | None) -> list[_Offer]:
    tiers = [vocab.PROBABILITY, vocab.WEIGHT, vocab.TALLY]
    if asked == Weights.STRENGTH:
        tiers = [*tiers[1:], tiers[0]]
    for tier in tiers:
        if named := [offer for offer in _about_ties(offers) if vocab.has(offer.name, tier)]:
            return sorted(named, key=lambda offer: len(vocab.words(offer.name)))
    return []


def _has_commas(sheet: Sheet, column: int) -> bool:
    return any("," in text for text in sheet.values(column))
