"""Users' handles and names, made fit to stand in a sentence or a chart, and a plan's file name."""

import re
import unicodedata
from collections.abc import Iterable

from planner.core.record import Hire, PlanRecord

# Control codes, and the marks that would reorder the text around a name.
_UNRULY = re.compile("[\x00-\x1f\x7f-\x9f\u2028-\u202e\u2066-\u2069]")
LONGEST = 120
IN_SENTENCE = 30


def plain(text: str, most: int = LONGEST) -> str:
    """One line of text. A long one keeps both ends, where similar handles differ."""
    text = _UNRULY.sub(" ", text)
    wide = 0 if text.isascii() else sum(unicodedata.east_asian_width(c) in "WF" for c in text)
    if len(text) + wide <= most:
        return text
    most = most * len(text) // (len(text) + wide)  # emoji and East Asian letters take two places
    tail = most // 3
    return f"{text[: most - tail - 1]}…{text[-tail:]}"


def inline(text: str, most: int = LONGEST) -> str:
    """Text among our words, fenced off if it runs right to left."""
    text = plain(text, most)
    if not text.isascii() and any(unicodedata.bidirectional(c) in {"R", "AL"} for c in text):
        return f"\u2068{text}\u2069"
    return text


def handle(user: str, most: int = IN_SENTENCE) -> str:
    """A bare number would read as one of our figures."""
    return inline(f"user {user}" if user.isdecimal() else user, most)


def person(hire: Hire, most: int = IN_SENTENCE) -> str:
    return (
        inline(hire.name, most) if hire.name and hire.user.isdecimal() else handle(hire.user, most)
    )


def references(hires: Iterable[Hire]) -> list[str]:
    """The hires as a command names them: HANDLE, or HANDLE:OFFER for each offer."""
    return [reference for hire in hires for reference in hire.references]


def bought(hire: Hire) -> str:
    """reel + story."""
    return " + ".join(offer.name for offer in hire.offers)


def file_stem(plan: PlanRecord) -> str:
    return "plan" if plan.id is None else f"plan-{plan.id}"
