"""RULE = (hires | spend) (<= | >= | =) AMOUNT [where CONDITION [and CONDITION]...] [per COLUMN]"""

import re
from decimal import Decimal
from typing import NamedTuple

from planner.campaign.comparisons import check_currency
from planner.campaign.conditions import condition_of
from planner.campaign.traits import Traits, plain_text
from planner.core.errors import OptionError
from planner.core.record import Condition, Rule

_RULE = re.compile(
    r"\s*(?P<measure>hires|spend)\s*(?P<operator><=|>=|=)\s*(?P<amount>[^<>=]+?)"
    r"(?:\s+where\s+(?P<where>.+?))?(?:\s+per\s+(?P<per>(?:(?!\sper\s).)+?))?\s*",
    re.IGNORECASE | re.DOTALL,
)
_EXAMPLES = {
    True: '"hires<=2 where tier=macro" or "hires>=1 per niche"',
    False: '"spend>=30% where platform=tiktok" or "spend<=5000 per creator"',
}


class ParsedRule(NamedTuple):
    rule: Rule
    conditions: tuple[Condition, ...] = ()  # all must hold
    per: str | None = None


def parse_rule(text: str, traits: Traits) -> ParsedRule:
    counts_people = not text.strip().lower().startswith("spend")

    def unreadable(cause: str) -> OptionError:
        return OptionError(
            f"--limit {text!r} {cause}; write it, in quotes, like {_EXAMPLES[counts_people]}."
        )

    if not (parts := _RULE.fullmatch(text.replace("≤", "<=").replace("≥", ">="))):
        raise unreadable("is not hires or spend, then <=, >= or =, then an amount")
    where, per = parts["where"], parts["per"]
    if where and per and not traits.has(per) and _is_in_last_condition(where, per, traits):
        where, per = f"{where} per {per}", None
    if per and not traits.has(per) and re.search(r"(?i)\swhere\s", per):
        raise unreadable("has its per ahead of its where")
    texts = _conditions_in(where, traits) if where else []
    if not all(map(Condition.readings, texts)):
        raise unreadable("has no condition after its where")
    conditions = tuple(condition_of(traits, each) for each in texts)
    wholes = [plain_text(each.column) for each in conditions if each.operator == "="]
    if len(wholes) > len(set(wholes)):
        raise unreadable("asks one cell to be two things, where it needs a rule for each")
    if (amount := _amount(parts["amount"], traits, counts_people=counts_people)) is None:
        wanted = "a whole number of hires" if counts_people else "money, or a share such as 20%"
        raise unreadable(f"has {parts['amount']!r} where it needs {wanted}")
    rule = Rule(
        text=text,
        counts_people=counts_people,
        operator=parts["operator"],
        amount=amount,
        is_share=parts["amount"].endswith("%"),
    )
    return ParsedRule(rule, conditions, per)


def _is_in_last_condition(where: str, per: str, traits: Traits) -> bool:
    """As in "cost per post<500" and "deal=pay per click"."""
    last = _conditions_in(f"{where} per {per}", traits)[-1]
    if not Condition.readings(last) or Condition.readings(per):
        return True
    column, _, value = condition_of(traits, last)
    return any(plain_text(value) in plain_text(t) for t in traits.cells("--limit", column)["text"])


def _conditions_in(where: str, traits: Traits) -> list[str]:
    """An "and" may also be in a heading, or in an entry such as "food and drink"."""
    found: list[str] = []
    for part in reversed(re.split(r"(?i)\s+and\s+", where)):
        joined = f"{part} and {found[0]}" if found else part
        is_heading = not Condition.readings(part) and any(
            traits.has(each.column) for each in Condition.readings(joined)
        )
        if found and (is_heading or not Condition.readings(found[0])):
            found[0] = joined
        else:
            found.insert(0, part)
    return found


def _amount(text: str, traits: Traits, *, counts_people: bool) -> Decimal | None:
    from planner.ingest.values.amounts import parse_amount  # most plans have no --limit
    from planner.ingest.values.currency import SHOWN

    if counts_people:
        return Decimal(text) if re.fullmatch("[0-9]{1,9}", text) else None
    if share := re.fullmatch(r"([0-9]{1,3}(?:[.,][0-9]{1,6})?) ?%", text):
        percent = Decimal(share[1].replace(",", "."))
        return percent / 100 if percent <= 100 else None
    # A price may say "each" or "/post", but here that would be a part of the rule.
    if set(re.findall(r"[^\W\d_]{3,}|/", text.lower())) - {*SHOWN, "thousand", "million"}:
        return None
    try:
        amount, currency = parse_amount(text)
    except OptionError:
        return None
    check_currency(traits, f"--limit's {text!r}", currency)
    is_meant_as_share = 0 < amount < 1 and not currency and (traits.table["cost"] > 10).any()
    return None if is_meant_as_share else amount
