"""Whose list or comments a table holds, where no column says, and which way the list runs."""

import re
from collections.abc import Callable, Sequence
from dataclasses import dataclass, field
from functools import cached_property
from pathlib import Path

import polars as pl

from planner.core.errors import InputError
from planner.core.options import IngestOptions
from planner.ingest.tables import vocabulary as vocab
from planner.ingest.tables.relations import FOLLOWING, RELATION_WORDS, relation_in
from planner.ingest.tables.table import Table
from planner.ingest.tables.vocabulary import word_set
from planner.ingest.values.ids import keys_of

Creators = Callable[[], pl.Series]  # gives the keys on the rate card

# What stands around a handle in the name of a file, and is no part of it.
_GENERIC = word_set(
    """instagram ig insta twitter x tw tiktok tt youtube yt facebook fb bluesky bsky threads github
    linkedin twitch mastodon reddit follow igexport twexport twexportly apify
    phantombuster export exported exporter scraper scraped dataset data list lists of for from and
    all my our your user users account accounts profile profiles connections relationships result
    results output raw new old final full latest current copy sample test part page file files
    sheet ids usernames info details video videos post posts download downloads clean cleaned top
    creator creators influencer influencers most by count counts labeled labelled
    processed sentiment scrape scraping crawl crawled extract extracted extractor fetched collected
    downloaded saved manual backup dump temp tmp draft merged combined filtered sorted unique
    previous updated recent complete total example demo link links url urls name names handles
    table report analysis summary metadata notes readme overview
    likes the to with in on de del du des von dari da do mis meus mes meine lista
    liste daftar tabelle hoja feuil planilha лист"""
).union(RELATION_WORDS)
_NUMBERED = (
    word_set("part page sheet file batch v tabelle hoja feuil planilha лист") | RELATION_WORDS
)
_EXTENSIONS = re.compile(
    r"(?i)(\.(csv|tsv|txt|dat|lst|jsonl?|ndjson|js|xlsx?|parquet|gz|bz2|xz|zip|t(ar|gz|xz)))+$"
)
_STAMP = re.compile(r"\d{4}-\d\d-\d\d.*|\(\d+\)|(?<=s)[_ -]with[_ -].*|(?<=['\u2019])s\b")
_DATE_OR_CLOCK = re.compile(r"20[0-3]\d[01]\d[0-3]\d(\d{4}|\d{6})?|[0-2]\d[0-5]\d[0-5]\d")


class NoOwnerError(InputError):
    """The table is a list or a log, and nothing says whose."""


def first_refusal(refusals: Sequence[InputError]) -> InputError:
    """Of the reasons why a file's tables gave nothing, one that --account mends comes first."""
    return next((each for each in refusals if isinstance(each, NoOwnerError)), refusals[0])


@dataclass(frozen=True)
class Owner:
    handle: str
    evidence: str  # for people: "by its name"
    warnings: list[str] = field(default_factory=list)


@dataclass
class Owners:
    options: IngestOptions
    creators: Creators | None = None
    account_used: bool = False

    @cached_property
    def keys(self) -> frozenset[str]:
        return frozenset(self.creators().str.to_lowercase() if self.creators else ())

    def on_card(self, handles: pl.Series) -> int:
        keys = keys_of(handles, exact=False)
        return int(keys.is_in(list(self.keys)).sum()) if self.keys else 0

    def find(self, table: Table, path: Path) -> Owner | None:
        subject = table.subject if relation_of(table, path) else None
        said = Owner(subject, "as it says") if subject else self._by_name(table, path)
        account = self.options.account
        if account is None:
            return said
        self.account_used = True
        is_sure = said and (subject or said.handle.lower() in self.keys)
        if (
            said
            and is_sure
            and keys_of(pl.Series([account, said.handle]), exact=False).n_unique() > 1
        ):
            warning = (
                f"{table.file} seems to be {said.handle}'s, but was read as {account}'s; leave out "
                "--account to follow the file."
            )
            return Owner(account, "by --account", [warning])
        return Owner(account, "by --account")

    def note_authors(self, authors: Sequence[str]) -> None:
        """--account may repeat what a column says, if that names nobody else."""
        if self.options.account is not None and authors:
            keys = keys_of(pl.Series([self.options.account, *authors]), exact=False)
            self.account_used |= keys.drop_nulls().n_unique() == 1

    def check_account(self) -> None:
        """Refuse an option that had no effect, since its user would think that it had."""
        if self.options.account is not None and not self.account_used:
            raise InputError(
                "--account says whose list or comments a file holds, and these files name both "
                "users of each row; drop it, or name just the list's column with --target-column."
            )

    def _by_name(self, table: Table, path: Path) -> Owner | None:
        names = _names(table, path)
        for name in [*names, path.parent.name]:
            if found := self._on_card(name, table.file):
                return found
        # The name beside the word; or else the file's, in a folder of lists; or else its folder's.
        told = next((n for n, name in enumerate(names) if n and relation_in(name)), None)
        if told is None:
            nearby = names[1:2] if vocab.is_only(path.parent.name, RELATION_WORDS) else []
        else:
            nearby = [names[told], *names[1:told][:1], *names[told + 1 : -1][:1]]
        if relation_in(table.part) or (told and table.unit == "row"):  # a sheet for each account
            nearby.append(table.part)
        if any(map(relation_in, names)):
            nearby += [name for name in names[2:] if re.match(r"instagram-.+-\d{4}-", name)]
        handle = next(filter(None, map(_without_generic_words, nearby)), None)
        if handle is None:
            return None
        if not self.keys or relation_of(table, path) == FOLLOWING:
            return Owner(handle, "by its name")
        warning = (
            f"{table.file} was read as {handle}'s, who is not on the rate card; if it is someone "
            "else's, rename it like HANDLE_followers.csv, or give it alone with --account."
        )
        return Owner(handle, "by its name", [warning])

    def _on_card(self, name: str, file: str) -> Owner | None:
        """The longest handle in the name that no unknown word follows, as one would its start."""
        tokens = _tokens(name)
        spans = [(a, b) for a in range(len(tokens)) for b in range(a, len(tokens))]
        for first, last in sorted(spans, key=lambda span: span[0] - span[1]):
            start, end = tokens[first].start(), tokens[last].end()
            is_word = all(_is_generic(token[0]) for token in tokens[first : last + 1])
            if is_word and last - first + 1 < len(tokens):
                continue
            if any(not _is_generic(token[0]) for token in tokens[last + 1 : last + 2]):
                continue
            for before, after in ((2, 2), (1, 1), (0, 2), (0, 1), (1, 0), (0, 0)):  # _ana_
                handle = name[max(0, start - before) : end + after]
                if handle.lower() in self.keys:
                    is_cut = first > 0 and not _is_generic(tokens[first - 1][0])
                    doubt = f"{file} was read as {handle}'s; if it is not, give it with --account."
                    return Owner(handle, "by its name", [doubt] * is_cut)
        return None


def relation_of(table: Table, path: Path) -> str | None:
    """FOLLOWERS, FOLLOWING or COMMENTS, where the table's name, its file's or a folder's says."""
    names = _names(table, path)
    if len(vocab.words(path.parent.name)) == 1:
        names.append(path.parent.name)
    return next(filter(None, map(relation_in, names)), None)


def _names(table: Table, path: Path) -> list[str]:
    """From the inside out: the table's name, its file's, and its folders' and archives'."""
    inside = table.file.removesuffix(f" in {path.name}")
    names = [*reversed(inside.split("/")), *([path.name] if inside != table.file else [])]
    return [table.part, *(_EXTENSIONS.sub("", name) for name in names)]


def _tokens(name: str) -> list[re.Match[str]]:
    """The words before any date, with the last one of "anaFollowers" on its own."""
    spaced = _STAMP.sub(lambda stamp: " " * len(stamp[0]), name[:200])
    return list(re.finditer(r"(?:(?!Follow|Comment)[^\W_])+|[^\W_]+", spaced))


def _is_generic(token: str) -> bool:
    words = vocab.words(token)
    # "followers2" is a second file, while "user2" may well be a handle.
    is_numbered = len(words) == 2 and words[0] in _NUMBERED and words[1].isdigit()
    joined = "".join(words)
    return is_numbered or joined.isdigit() or joined in _GENERIC or _GENERIC.issuperset(words)


def _without_generic_words(name: str) -> str:
    """The handle in `IGFollow_maple_bakes_12_followers` or `followers of maple_bakes`."""
    tokens = _tokens(name)
    split = next((n for n, token in enumerate(tokens) if relation_in(token[0])), 0)
    before, after = (
        [token for token in side if not _is_generic(token[0])]
        for side in (tokens[:split], tokens[split:])
    )
    ids = [
        t for t in tokens if re.fullmatch(r"\d{5,}", t[0]) and not _DATE_OR_CLOCK.fullmatch(t[0])
    ]
    kept = before or after or ids[:1]
    return name[kept[0].start() : kept[-1].end()] if kept else ""
