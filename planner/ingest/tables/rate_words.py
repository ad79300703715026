"""The words that head a rate card's columns, written as in `vocabulary`."""

from itertools import pairwise

from planner.ingest.tables.vocabulary import has, word_set, words
from planner.ingest.values import scales

PRICE = word_set(
    """price prices pricing cost costs fee fees rate rates quote quoted charge amount pay payment
    payout compensation preis kosten honorar gage prix tarif cout precio coste costo tarifa preco
    custo valor prezzo prijs pris cena fiyat harga цена стоимость 价格 报价 料金 価格 가격"""
)
# With one of these, a column is not what hiring the user costs: "engagement rate".
NOT_PRICE = word_set(
    """engagement eng er conversion click clicks ctr growth response exchange cpm cpc cpe
    cpv follower followers subscribers view views impression impressions reach audience likes
    percent % currency date status notes note type terms method age marginal adds"""
)
TAX = word_set("tax vat gst mwst")
WITH_TAX = word_set("incl excl inc ex including excluding with without before after plus zzgl inkl")
VALUE = word_set("value worth ltv clv wert valeur")
NOTES = word_set("note notes comment comments remark remarks")
CURRENCY = word_set("currency ccy cur curr wahrung devise moneda moeda valuta валюта")
_POWERS = scales.powers(scales.Place.HEADING)


def names_price(name: str) -> bool:
    is_tax = has(name, TAX) and not has(name, WITH_TAX)
    return has(name, PRICE) and not has(name, NOT_PRICE) and not is_tax


def power_in(name: str) -> int:
    """The power of ten that a column is stated in: 3 for "Fee (k)", but 0 for "4K video"."""
    counted = {word for before, word in pairwise(words(name)) if before.isdigit()}
    return next((_POWERS[word] for word in words(name) if word in _POWERS.keys() - counted), 0)
