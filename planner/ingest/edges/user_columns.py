"""A batch of a table's rows -> a row for each pair of users, however many a cell holds."""

import re
from dataclasses import dataclass

import polars as pl

from planner.ingest.edges.tie_table import TieTable
from planner.ingest.tables import vocabulary as vocab
from planner.ingest.tables.roles import Party
from planner.ingest.tables.sheet import Sheet
from planner.ingest.tables.table import cell
from planner.ingest.values.user_cells import blank_if_nobody, may_hold_several, users_in

# "Lee, Ana" is one name, and 3,802 is one number.
_LIST = re.compile(
    r"\[.*,.*\]|\[(u?['\"{].*)?\]|\{.*\}|c\(.*\)|@\S+(,? @\S+)+"
    r"|(?!\d{1,3}(,\d{3})+$)@?[\w.]+(([,;|]@?[\w.]+)+|([,;] @?[\w.]+){2,})"
)
_NO_NAME = re.compile(r"[a-z][A-Z_\d]")  # as in handles
_PLURAL = vocab.word_set("followers following followings followees follows friends fans contacts")


@dataclass(frozen=True)
class UserColumns:
    ties: TieTable
    several: int | None  # the end whose cells may hold several users
    at_spaces: bool

    def pairs(self, batch: pl.DataFrame) -> pl.DataFrame:
        """The batch with one user in each end's column."""
        ties = self.ties
        batch = batch.with_columns(text.alias(str(n)) for n, text in ties.cells.items())
        name = str(ties.ends.second if ties.references else self.several)
        if ties.references:
            authors = {str(each.author) for each in ties.references}
            batch = batch.with_columns(blank_if_nobody(batch[author]) for author in authors)
            users = self._answered()
        elif self.several is not None and may_hold_several(batch[name], at_spaces=self.at_spaces):
            users = users_in(cell(self.several), at_spaces=self.at_spaces)
        else:
            return batch
        return batch.with_columns(users.alias(name)).explode(name, empty_as_null=True)

    def _answered(self) -> pl.Expr:
        """Each once: a reply also mentions the user whom it answers."""
        lists = (
            users_in(
                each.authors().fill_null(""),
                at_spaces=self.at_spaces and each.party == Party.MENTION,
            )
            for each in self.ties.references
        )
        user = pl.element()
        is_first = user.str.strip_prefix("@").str.to_lowercase().is_first_distinct()
        return pl.concat_list(lists).list.eval(user.filter(is_first))


def user_columns(ties: TieTable) -> UserColumns:
    sheet, first, second = ties.sheet, ties.ends.first, ties.ends.second
    if ties.references:
        return UserColumns(ties, None, not any(" " in text for text in sheet.values(first)))
    if not ties.cells and _has_users_between_spaces(sheet, second, first):
        return UserColumns(ties, second, at_spaces=True)
    several = next(
        (a for a, b in ((second, first), (first, second)) if _holds_several(sheet, a, b)), None
    )
    return UserColumns(ties, several, at_spaces=False)


def _has_users_between_spaces(sheet: Sheet, column: int, other: int) -> bool:
    """Unlike the words of a name, those of `ana ben` also stand alone or look like handles."""
    texts, others = sheet.values(column), sheet.values(other)
    lists = {tuple(text.split()) for text in texts if re.fullmatch(r"[\w.]+( [\w.]+)+", text)}
    if len(lists) < 2 or any(" " in text for text in others):
        return False
    alone = {*texts, *others}
    are_known = sum(not alone.isdisjoint(words) for words in lists)
    are_names = sum(all(word.istitle() and word.isalpha() for word in words) for words in lists)
    are_handles = sum(bool(_NO_NAME.search(" ".join(words))) for words in lists)
    return 2 * max(are_known, are_handles) > len(lists) > 2 * are_names


def _holds_several(sheet: Sheet, column: int, other: int) -> bool:
    texts, others = sheet.values(column), sheet.values(other)
    if any(re.search("[,;|]", text) for text in others):  # alike in both columns, they are names
        return False
    known = {text.lower() for text in (*texts, *others)}
    joined = [text.lower() for text in texts if re.search(r"[,;|\[{]| @", text)]
    lists = sum(bool(_LIST.fullmatch(text)) for text in joined)
    if any(
        known.issuperset(re.split(r"\s*[,;|]\s*", text))
        for text in joined
        if text[0] not in "[{" and " @" not in text
    ):
        return True
    if vocab.role(sheet.name(column)) in _PLURAL:  # its first list may come after the first rows
        return (
            lists > 0
            or not joined
            or (
                not any(" " in text for text in others)
                and not all(text[0].isdigit() for text in joined)
            )
        )
    return lists > len(texts) / 4 or any(
        text.startswith(("['", '["', "@")) for text in joined if _LIST.fullmatch(text)
    )
