"""The words that head the columns of rate cards and creator sheets, written as in `vocabulary`."""

import re
import unicodedata
from functools import lru_cache
from itertools import pairwise
from typing import NamedTuple

from planner.ingest.tables.vocabulary import word_set, words
from planner.ingest.values import currency, scales
from planner.ingest.values.currency import currency_in

PRICE = word_set(
    """price prices pricing cost costs fee fees rate rates quote quoted charge amount pay payment
    payout compensation preis kosten honorar gage prix tarif cout precio coste costo tarifa preco
    custo valor prezzo prijs pris cena fiyat gia harga biaya ratecard ucret ucreti цена стоимость"""
)
# These are as often said of something else: "comment rate", "quote count", "payment days".
_LOOSE_PRICE = word_set("rate rates amount quote pay payment")
# With one of these, a column is not what hiring the user costs: "engagement rate".
NOT_PRICE = word_set(
    """engagement engangement eng er conversion click clicks ctr growth response exchange cpm cpc
    cpe cpv follower followers subscribers view views impression impressions reach audience likes
    percent pct % currency date status notes note type terms method age marginal adds rank ranking
    score index ratio cpa cpl roi roas emv"""
)
_GRADES = word_set("tier level band category count")  # as the last word: "price tier"
# With these, a "rate" is a fee however small it is.
FEE_KINDS = word_set(
    """day daily hour hourly weekly monthly base flat standard fixed net gross agreed negotiated
    final asking proposed current new old our their creator influencer talent kol collab sponsored
    sponsorship campaign content ad paid total avg average min max"""
)
# Counts and measures. No price by themselves or as a rate, but they may be in "fee for 3 posts".
MEASURES = word_set(
    """like comment comments share shares save saves reply replies retweet retweets interaction
    interactions completion retention bounce churn open success acceptance approval win hit fake bot
    spam activity posting upload uploads frequency commission discount posts tweets videos reels
    following followings followees friends count rating quality authenticity credibility influence
    position level tier zip postcode phone whatsapp height weight days years umur usia alter edad
    idade yas eta leeftijd wiek alder tuoi возраст rang peringkat platz posicion posicao puesto
    classement sira место реитинг stars grade points priority pagerank degree centrality orders"""
)
# What a post brings. A cost for each of these is not the post's.
OUTCOMES = word_set(
    """revenue sales sale lead leads acquisition install signup order like comment save
    interaction"""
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
VIDEOS = word_set("reel video short")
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
        seguaci volgers pengikut takipci подписчики подписчиков"""
    ),
    "audience": word_set("audience"),
    "engagement": word_set(
        """engagement engagements engangement eng er interactions interaction interaktionsrate
        engagementrate engajamento interaccion etkilesim вовлеченность"""
    ),
    "likes": word_set("likes like curtidas лаики"),
    "comments": word_set("comments comment kommentare commentaires comentarios комментарии"),
    "views": word_set(
        """views view plays viewers aufrufe vues vistas visualizaciones visualizacoes
        visualizzazioni izlenme просмотры"""
    ),
    "reach": word_set("reach reichweite portee alcance охват"),
    "impressions": word_set("impressions"),
}
AVERAGE = word_set("avg ave average mean median typical expected moyenne moyen promedio rata")
PERCENT = word_set("% percent percentage pct")
RATE = PERCENT | word_set("rate ratio er taux tasa taxa orani interaktionsrate engagementrate")
_FILLER = word_set("per in the of for a an est estimated approx de d pro par por")
_BESIDE_FIGURE = AVERAGE | word_set(
    """count counts number numbers num no n nr size value values current last recent
    jumlah anzahl nombre numero sayisi"""
)
_POWERS = scales.powers(scales.Place.HEADING)
UNSURE_SCALES = word_set("mil")
_PERIOD = word_set("day days")
_PER_THOUSAND = re.compile(r"(per|/)[ _]?(1[,.]?000|1?k|thousand|mille)\b", re.IGNORECASE)
_TIMES = (  # to be given the number of groups of zeros
    r"(?i)((?<![a-z])[x\u00d7*]|\bin|\(|\[) ?1([,.' ]?000){{{}}}"
    rf"(?= ?({currency.PATTERN})?\W*$)"
)
# Scales that only their place in a heading shows to be such: "(M)", "x1000", "(1,000 USD)", "T€".
_MARKED_SCALES = {
    r"(\(|\[|(?<=[$€£_])|\bin |(?<=\b[A-Z]{3} ))(m|M|mm|MM)[)\]]?$": " million",
    _TIMES.format(2): " million ",
    _TIMES.format(1): " thousand ",
    r"\bT(?=€|EUR|CHF|USD)": " thousand ",
    r"(?i)(pre[cç]o|valor|precio|tarifa|seguidores)(.*)\bmil\b": r"\1\2 thousand ",
}
# Chinese, Japanese, Korean and Thai join their words, so these are looked for inside a heading.
_JOINED = {
    joined: word
    for word, spellings in {
        "price": "价格 报价 價格 報價 费用 料金 価格 単価 가격 단가 비용 ราคา ค่าตัว",
        "followers": "粉丝数 粉丝量 粉丝 粉絲數 粉絲 フォロワー数 フォロワー "
        "팔로워수 팔로워 구독자수 구독자 ผู้ติดตาม",
        "views": "播放量 播放数 阅读量 再生回数 再生数 조회수 ยอดวิว",
        "likes": "点赞数 点赞量 点赞 いいね数 좋아요",
        "comments": "评论数 评论量 评论 コメント数 댓글",
        "er": "互动率 互動率 エンゲージメント率 참여율",
        "average": "平均 평균 เฉลี่ย",
        "count": "จำนวน",
        "video": "视频 動画 영상",
        "age": "年龄 年齡 年齢 나이 อายุ",
        "rank": "排名 序号 順位 순위 อันดับ ลำดับ",
        "thousand": "千 천원",
        "万": "万 萬 만원",
        "million": "百万 백만원 ล้าน",
        "baht": "บาท",
    }.items()
    for joined in spellings.split()
}
_JOINED_WORD = re.compile("|".join(sorted(_JOINED, key=len, reverse=True)))


class FigureHeading(NamedTuple):
    measure: str  # a key of _FIGURES
    rest: frozenset[str]  # the words that say of what: "reel" in "Avg. Reels views"


def has(name: str, vocabulary: frozenset[str]) -> bool:
    return not vocabulary.isdisjoint(heading_words(name))


def names_price(name: str) -> bool:
    if not has(name, PRICE) or (has(name, TAX) and not has(name, WITH_TAX)):
        return False
    plain = heading_words(name)
    is_loose = not has(name, PRICE - _LOOSE_PRICE) and not currency_in(name)
    units = {word for before, word in pairwise(plain) if before == "per"}
    return not (
        has(name, NOT_PRICE)
        or (is_loose and has(name, MEASURES - _SINGULAR.keys() - units))
        or units & OUTCOMES
        or plain[-1] in _GRADES
        or (plain[:2] == ("amount", "of") and has(name, MEASURES))
        or _PER_THOUSAND.search(name)
    )


def is_rate_only(name: str) -> bool:
    """Whether nothing but the word "rate" makes the heading a price."""
    return not has(name, (PRICE - {"rate", "rates"}) | {"per"}) and not currency_in(name)


def power_in(name: str) -> int:
    """The power of ten that a column is stated in: 3 for "Fee (k)", but 0 for "4K video"."""
    plain = heading_words(name)
    counted = {word for before, word in pairwise(plain) if before.isdigit()}
    return next((_POWERS[word] for word in plain if word in _POWERS.keys() - counted), 0)


def offer_in(name: str) -> str:
    """What a price column is for: "reel" for "Price per Reel (USD)", and "" for "Fee (k)"."""
    left = _rest(name, PRICE | TAX | WITH_TAX | {"card"})
    return " ".join(_SINGULAR.get(word, word) for word in left if not currency_in(word))


def offer_name(text: str) -> str:
    """One spelling for "Reels" and " reel".

    It holds no ":" or " + ", which join offers to a handle and to each other.
    """
    plain = unicodedata.normalize("NFKC", text).lower().replace(":", " ").rstrip(". ")
    name = re.sub(r" ?\+ ?", "+", " ".join(plain.split()))
    return _SINGULAR.get(name, name)


def offer_words(text: str) -> frozenset[str]:
    """What offers are matched by: the same for "IG Stories" and "story (Instagram)"."""
    return frozenset(_SAME.get(word) or _SINGULAR.get(word, word) for word in heading_words(text))


def figure_in(name: str) -> FigureHeading | None:
    if _PER_THOUSAND.search(name):
        return None
    for measure, spellings in _FIGURES.items():
        if has(name, spellings):
            beside = {"followers": {"total", "amount"}, "engagement": RATE}.get(measure, set())
            if has(name, AVERAGE | RATE):  # "Views, last 30 days" is of many posts
                beside |= _PERIOD
            left = _rest(name, spellings | _BESIDE_FIGURE | beside)
            return FigureHeading(measure, offer_words(" ".join(w for w in left if not w.isdigit())))
    return None


def names_figure(name: str) -> bool:
    """Whether a heading is plainly a figure, as "UK followers" and "Total views" are not."""
    figure = figure_in(name)
    return figure is not None and figure.rest <= FORMATS | PLATFORMS


def platforms_in(name: str) -> frozenset[str]:
    return offer_words(name) & PLATFORMS


def _rest(name: str, known: frozenset[str]) -> list[str]:
    return [
        word for word in heading_words(name) if word not in known | _FILLER and word not in _POWERS
    ]


@lru_cache(maxsize=4096)
def heading_words(text: str) -> tuple[str, ...]:
    """As `words`, with one spelling for platforms, scales and joined words."""
    text = _JOINED_WORD.sub(lambda found: f" {_JOINED[found[0]]} ", text[:200])
    for marked, scale in _MARKED_SCALES.items():
        text = re.sub(marked, scale, text)
    return words(
        re.sub("(?i)tik ?tok|you ?tube|linked ?in", lambda m: "".join(m[0].lower().split()), text)
    )
