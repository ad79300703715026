"""The words that head the columns of rate cards and creator sheets, written as in `vocabulary`."""

import re
from itertools import pairwise
from typing import NamedTuple

from planner.ingest.tables.vocabulary import has, word_set, words
from planner.ingest.values import scales
from planner.ingest.values.currency import currency_in

PRICE = word_set(
    """price prices pricing cost costs fee fees rate rates quote quoted charge amount pay payment
    payout compensation preis kosten honorar gage prix tarif cout precio coste costo tarifa preco
    custo valor prezzo prijs pris cena fiyat harga biaya ratecard цена стоимость 价格 报价 料金 価格
    가격 ราคา"""
)
# With one of these, a column is not what hiring the user costs: "engagement rate".
NOT_PRICE = word_set(
    """engagement engangement eng er conversion click clicks ctr growth response exchange cpm cpc
    cpe cpv follower followers subscribers view views impression impressions reach audience likes
    percent pct % currency date status notes note type terms method age marginal adds rank ranking
    score index ratio"""
)
# Counts and measures. No price by themselves or as a rate, but they may be in "fee for 3 posts".
MEASURES = word_set(
    """like comment comments share shares save saves reply replies retweet retweets interaction
    interactions completion retention bounce churn open success acceptance approval win hit fake bot
    spam activity posting upload uploads frequency commission discount posts tweets videos reels
    following followings followees friends count rating quality authenticity credibility influence
    position level tier zip postcode phone whatsapp height weight days years umur usia alter edad
    idade yas eta leeftijd возраст 年龄 rang peringkat"""
)
TAX = word_set("tax vat gst mwst")
WITH_TAX = word_set("incl excl inc ex including excluding with without before after plus zzgl inkl")
VALUE = word_set("value worth ltv clv wert valeur")
NOTES = word_set("note notes comment comments remark remarks")
CURRENCY = word_set("currency ccy cur curr wahrung devise moneda moeda valuta валюта")

# What can be bought from a creator, where, and the headings of columns that say so.
FORMATS = word_set(
    """post story reel video short tweet thread feed carousel photo image static live stream bundle
    package integration dedicated mention shoutout igtv ugc blog article newsletter podcast pin"""
)
PLATFORMS = word_set(
    "instagram tiktok youtube twitter x facebook twitch linkedin snapchat pinterest"
)
DELIVERABLE = word_set("deliverable deliverables offer offers placement")
FORMAT = word_set("content type format product package service item post media ad of")
_SAME = {"ig": "instagram", "insta": "instagram", "yt": "youtube", "fb": "facebook", "tt": "tiktok"}
_SINGULAR = {f"{word}s": word for word in FORMATS} | {"stories": "story", "storys": "story"}

# A figure's headings, the best measure of it first. Likes stand for likes plus comments.
_FIGURES = {
    "followers": word_set(
        """followers follower subscribers subscriber subs fans abonnenten abonnes seguidores
        seguaci volgers pengikut takipci подписчики подписчиков 粉丝 粉丝数 粉丝量 フォロワー数
        팔로워"""
    ),
    "audience": word_set("audience"),
    "engagement": word_set(
        """engagement engagements engangement eng er interactions interaction interaktionsrate
        engagementrate engajamento interaccion etkilesim вовлеченность 互动率"""
    ),
    "likes": word_set("likes like curtidas лаики"),
    "comments": word_set("comments comment kommentare commentaires comentarios комментарии"),
    "views": word_set(
        """views view plays viewers aufrufe vues vistas visualizaciones visualizacoes
        visualizzazioni izlenme просмотры 播放量"""
    ),
    "reach": word_set("reach reichweite portee alcance охват"),
    "impressions": word_set("impressions"),
}
AVERAGE = word_set("avg ave average mean median typical expected moyenne moyen promedio rata")
PERCENT = word_set("% percent percentage pct")
RATE = PERCENT | word_set(
    "rate ratio er taux tasa taxa orani interaktionsrate engagementrate 互动率"
)
_FILLER = word_set("per in the of for a an est estimated approx de d pro par por")
_BESIDE_FIGURE = AVERAGE | word_set(
    """count counts number numbers num no n nr size value values current last recent day days
    jumlah anzahl nombre numero sayisi"""
)
_POWERS = scales.powers(scales.Place.HEADING)
_PER_THOUSAND = re.compile(r"(per|/)[ _]?(1[,.]?000|1?k|thousand|mille)\b", re.IGNORECASE)
_IN_MILLIONS = re.compile(r"(\(|\[|[$€£_]|\bin |\b[A-Z]{3} )[mM][)\]]?$")


class FigureHeading(NamedTuple):
    measure: str  # a key of _FIGURES
    rest: frozenset[str]  # the words that say of what: "reel" in "Avg. Reels views"


def names_price(name: str) -> bool:
    if has(name, TAX) and not has(name, WITH_TAX):
        return False
    is_other_rate = is_rate_only(name) and has(name, MEASURES - _SINGULAR.keys())
    is_other = has(name, NOT_PRICE) or is_other_rate or _PER_THOUSAND.search(name)
    return has(name, PRICE) and not is_other


def is_rate_only(name: str) -> bool:
    """Whether nothing but the word "rate" makes the heading a price."""
    return not has(name, PRICE - {"rate", "rates"}) and not currency_in(name)


def power_in(name: str) -> int:
    """The power of ten that a column is stated in: 3 for "Fee (k)", but 0 for "4K video"."""
    counted = {word for before, word in pairwise(words(name)) if before.isdigit()}
    stated = (_POWERS[word] for word in words(name) if word in _POWERS.keys() - counted)
    return next(stated, 6 if _IN_MILLIONS.search(name) else 0)


def offer_in(name: str) -> str:
    """What a price column is for: "reel" for "Price per Reel (USD)", and "" for "Fee (k)"."""
    left = _rest(name, PRICE | TAX | WITH_TAX | {"card"})
    return " ".join(_SINGULAR.get(word, word) for word in left if not currency_in(word))


def offer_name(text: str) -> str:
    """One spelling for "Reels" and " reel".

    It holds no ":" or " + ", which join offers to a handle and to each other.
    """
    name = re.sub(r" ?\+ ?", "+", " ".join(text.lower().replace(":", " ").split()))
    return _SINGULAR.get(name, name)


def offer_words(text: str) -> frozenset[str]:
    """What offers are matched by: the same for "IG Stories" and "story (Instagram)"."""
    return frozenset(_SAME.get(word) or _SINGULAR.get(word, word) for word in _words(text))


def figure_in(name: str) -> FigureHeading | None:
    for measure, spellings in _FIGURES.items():
        if has(name, spellings):
            beside = {"followers": {"total", "amount"}, "engagement": RATE}.get(measure, set())
            left = _rest(name, spellings | _BESIDE_FIGURE | beside)
            return FigureHeading(measure, offer_words(" ".join(w for w in left if not w.isdigit())))
    return None


def names_figure(name: str) -> bool:
    """Whether a heading is plainly a figure, as "UK followers" and "Total views" are not."""
    figure = figure_in(name)
    return figure is not None and figure.rest <= FORMATS | PLATFORMS


def _rest(name: str, known: frozenset[str]) -> list[str]:
    plain = _words(_IN_MILLIONS.sub("", name))
    return [word for word in plain if word not in known | _FILLER and word not in _POWERS]


def _words(text: str) -> tuple[str, ...]:
    return words(
        re.sub("(?i)tik ?tok|you ?tube|linked ?in", lambda m: "".join(m[0].lower().split()), text)
    )
