"""When two spellings are one user, and whom a mistyped handle may mean."""

import difflib
from decimal import Decimal

import polars as pl

_SITES = (
    "instagram|twitter|x|tiktok|youtube|facebook|fb|threads|linkedin|twitch|github|gitlab|pinterest"
    "|snapchat|reddit|bsky|vk|t|telegram|medium|soundcloud|vimeo|patreon|weibo|kick|linktr"
)
_SITE = rf"(?:[a-z]+\.)?(?:{_SITES})\.(?:com|net|tv|app|me|ee|co\.uk|[a-z]{{2}})"
_FOLDER = "(?:in|c|u|user|users|channel|company|profile|add)"
_TAB = r"(?:videos|shorts|reels|featured|about|posts|media|tagged|(?:status|video)/\d+)"
# On other sites the last part of an address is a handle only where it is marked as one.
_PROFILE = (
    rf"^(?:https?://)?(?:{_SITE}/(?:#!/|{_FOLDER}/)?|[\w.-]+\.[a-z]+/(?:@|(?:u|users?|profile)/))"
    rf"([^/?#]+)(?:/{_TAB})?/?(?:[?#].*)?$"
)
_NUMBERED_PROFILE = rf"^(?:https?://)?{_SITE}/(?:profile\.php|intent/user)\?(?:user_)?id=(\d+).*"
_QUERIED_PAGE = r"/(?:watch|playlist|search|results|\w+\.php)\?"
_INVISIBLE = "[\0\u00ad\u200b\u200e\u200f\u202a-\u202e\u2060\u2066-\u2069\ufeff]"
_ALREADY_FOLDED = r"^[a-z0-9_]+$"
_SHORTLIST = 300


def user_key(expr: pl.Expr, *, exact: bool) -> pl.Expr:
    """What ids are matched by: the same for `Ana`, ` @ana` and `https://x.com/ana/`."""
    if exact:
        return expr
    text = (
        expr.str.normalize("NFKC")
        .str.to_lowercase()
        .str.replace_many({"ς": "\u03c3", "i\u0307": "i", "\u2019": "'"})
        .str.replace_all(_INVISIBLE, "")
        .str.replace_all(r"\s+", " ")
        .str.strip_chars()
        # How spreadsheets are told to keep a cell as text.
        .str.replace(r"""^="(.*)"$|^'([-+=@].*|\d+)$""", "${1}${2}")
        .str.replace(_NUMBERED_PROFILE, "${1}")
    )
    is_page = text.str.contains(_QUERIED_PAGE)
    handle = pl.when(is_page).then(text).otherwise(text.str.replace(_PROFILE, "${1}"))
    return handle.str.replace(r"^@+ ?([^@ ])", "${1}").str.replace(r"^(-?\d+)[.,]0{1,2}$", "${1}")


def keys_of(ids: pl.Series, *, exact: bool) -> pl.Series:
    """`user_key` of a column, sparing the ids that are their own key. Blank gives null."""
    unusual = (~ids.str.contains(_ALREADY_FOLDED)).arg_true()
    if unusual.is_empty():
        return ids
    folded = ids.gather(unusual).to_frame("id").select(user_key(pl.col("id"), exact=exact))
    keys = folded.select(pl.when(pl.all().str.strip_chars() != "").then(pl.all())).to_series()
    return keys.alias(ids.name) if len(keys) == len(ids) else ids.clone().scatter(unusual, keys)


def nearest_handles(text: str, handles: pl.Series, most: int = 3) -> list[str]:
    """The handles that `text` may be a slip for, the likeliest first."""
    wanted = (keys_of(pl.Series([text[:100]]), exact=False).item() or "").lower()
    shortlist = handles if len(handles) <= _SHORTLIST else _sharing_most(wanted, handles)
    keys = keys_of(shortlist, exact=False).fill_null("").str.head(100)
    spelled = dict(zip(keys, shortlist, strict=True))
    return [spelled[key] for key in difflib.get_close_matches(wanted, spelled, most, cutoff=0.7)]


def _sharing_most(wanted: str, handles: pl.Series) -> pl.Series:
    """A shortlist by pieces in common. A slip spoils few of a handle's pieces."""
    size = min(4, max(1, len(wanted) // 2))
    starts = range(0, len(wanted) - size + 1, max(1, len(wanted) // 8))
    pieces = {wanted[start : start + size] for start in starts} | {wanted[-size:]}
    handle = pl.col("handle")
    shared = pl.sum_horizontal(
        handle.str.contains_any([piece], ascii_case_insensitive=True) for piece in sorted(pieces)
    )
    gap = (handle.str.len_chars().cast(pl.Int32) - len(wanted)).abs()
    return (
        pl.LazyFrame({"handle": handles})
        .filter(handle.str.contains_any(sorted(pieces), ascii_case_insensitive=True))
        .top_k(_SHORTLIST, by=[shared, -gap, handle])
        .collect()
        .to_series()
    )


def damage_warnings(file: str, ids: pl.Series) -> list[str]:
    """Warn of long ids that a spreadsheet has taken for numbers. It keeps 15 digits, or shows 3."""
    damaged = ids.filter(ids.str.contains("+", literal=True))
    damaged = damaged.filter(damaged.str.contains(r"^\d([.,]\d+)?[eE]\+\d\d$"))
    if damaged.is_empty():
        long = ids.filter(ids.str.len_bytes() > 16).head(1000).str.extract(r"^(\d{17,30})(\.0)?$")
        rounded = [text for text in long.drop_nulls() if _has_15_digits(int(text))]
        damaged = pl.Series(rounded if 2 * len(rounded) > long.count() else [], dtype=pl.String)
    return [
        f"{file} has ids that a spreadsheet seems to have rounded, such as {example}, "
        "so different users may have become one; export it again "
        "with the ids as text."
        for example in damaged.sort().head(1)
    ]


def _has_15_digits(number: int) -> bool:
    rounded = f"{number:.14e}"
    return number in (Decimal(rounded), float(rounded))
