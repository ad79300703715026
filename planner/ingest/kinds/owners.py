"""Whose list or comments a table holds, where no column says, and which way the list runs."""

import re
from collections.abc import Callable
from dataclasses import dataclass, field
from functools import cached_property
from pathlib import Path

import polars as pl

from planner.core.errors import InputError
from planner.core.options import IngestOptions
from planner.ingest.tables import vocabulary as vocab
from planner.ingest.tables.table import Table
from planner.ingest.tables.vocabulary import word_set
from planner.ingest.values.ids import keys_of

Creators = Callable[[], pl.Series]  # gives the keys on the rate card

FOLLOWERS, FOLLOWING, COMMENTS = "followers", "following", "comments"
_RELATIONS = {
    FOLLOWERS: word_set(
        """followers follower followedby fans subscribers abonnenten abonnes seguidores pengikut
        подписчики"""
    ),
    FOLLOWING: word_set(
        """following followings followees follows followed subscriptions abonnements siguiendo
        seguidos seguindo mengikuti подписки"""
    ),
    COMMENTS: word_set("comments comment commenters replies likers kommentare comentarios"),
}
# What stands around a handle in the name of a file, and is no part of it.
_GENERIC = word_set(
    """instagram ig insta twitter x tw tiktok tt youtube yt facebook fb bluesky bsky threads github
    linkedin twitch mastodon reddit follow igexport twexport twexportly apify
    phantombuster export exported exporter scraper scraped dataset data list lists of for from and
    all my our your user users account accounts profile profiles connections relationships result
    results output raw new old final full latest current copy sample test part page file files
    sheet ids usernames info details video videos post posts download downloads clean cleaned top
    creator creators influencer influencers most by count counts labeled labelled
    processed sentiment"""
).union(*_RELATIONS.values())
_OTHER_LISTS = word_set("hashtags requests unfollowed pending removed")
_EXTENSIONS = re.compile(r"(\.(csv|tsv|txt|jsonl?|ndjson|js|xlsx?|parquet|gz|bz2|xz|zip|t\w{2}))+$")
_STAMP = re.compile(r"\d{4}-\d\d-\d\d.*|\(\d+\)|(?<=s)[_ -]with[_ -].*")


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
        told = next((place for place, name in enumerate(names) if relation_in(name)), None)
        if told is None:
            is_filed = vocab.is_only(path.parent.name, frozenset().union(*_RELATIONS.values()))
            nearby = names[1:2] if is_filed else []
        else:
            nearby = [names[told], *names[1:told][:1], *names[max(told, 1) + 1 : -1][:1]]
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


def relation_in(name: str) -> str | None:
    words = frozenset(vocab.words(re.sub(r"(?i)followed.?by", "followedby", name)))
    found = [relation for relation, known in _RELATIONS.items() if words & known]
    return found[0] if len(found) == 1 and not words & _OTHER_LISTS else None


def _tokens(name: str) -> list[re.Match[str]]:
    """The words before any date, with the last one of "anaFollowers" on its own."""
    spaced = _STAMP.sub("", name[:200])
    return list(re.finditer(r"(?:(?!Follow|Comment)[^\W_])+|[^\W_]+", spaced))


def _is_generic(token: str) -> bool:
    word = "".join(vocab.words(token))
    # "followers2" is a second file, while "user2" may well be a handle.
    return word.isdigit() or word in _GENERIC or bool(relation_in(word.rstrip("0123456789")))


def _without_generic_words(name: str) -> str:
    """The handle in `IGFollow_maple_bakes_12_followers` or `followers of maple_bakes`."""
    tokens = _tokens(name)
    kept = [token for token in tokens if not _is_generic(token[0])]
    kept = kept or [token for token in tokens if token[0].isdigit() and len(token[0]) > 4][:1]
    return name[kept[0].start() : kept[-1].end()] if kept else ""
