"""The words that people head their columns with. Teaching ingest a new one is an edit here.

Words are written as `words` gives them: in lower case and without accents.
"""

import re
import unicodedata
from functools import lru_cache
from itertools import pairwise


def _set(text: str) -> frozenset[str]:
    return frozenset(text.split())


# Words for a user. Beside a word for a role they add nothing: "source_user_id" is "source".
HANDLE = _set(
    """handle handles username usernames user users userid uid account accounts profile screen
    screenname login nick nickname channel creator creators influencer influencers talent kol seed
    seeds node nodes nodeid vertex actor person member url link instagram ig insta tiktok twitter
    youtube benutzer benutzername nutzer konto utilisateur compte pseudo createur influenceur
    usuario cuenta creador perfil conta utente gebruiker uzytkownik пользователь аккаунт блогер
    blogger 用户 账号 ユーザー"""
)
NAME = _set("name label nom nombre nome naam имя 姓名 名前")
NAME_KINDS = _set("full display real")
ID = _set("id ids key no nr number num index idx row unnamed str")
FILLER = HANDLE - _set("creator creators influencer influencers") | NAME | ID | _set("data the")

# The two ends of a tie.
SOURCE = _set(
    """source src from sender origin ego quelle von absender de origen origem fuente
    origine van bron источник от"""
)
TARGET = _set(
    """target tgt trg dst dest destination to receiver recipient alter sink ziel nach
    empfanger cible vers destino para destinazione naar doel цель кому"""
)
FOLLOWER = _set(
    """follower followers fan subscriber audience reader viewer influenced influencee followedby
    retweeter mentioner replier commenter liker voter trustor truster abonne abonnent seguidor
    leser подписчик"""
)
FOLLOWED = _set(
    """followee followed following follows followings influencer creator leader author poster
    subscribedto retweeted mentioned repliedto inreplyto trustee gefolgt folgt suivi seguido
    followerof fanof influencedby subscribesto originalauthor originalposter"""
)
ROLES = SOURCE | TARGET | FOLLOWER | FOLLOWED
# These tell the direction even beside an unknown name or one of the next words: "is_following".
DECISIVE = _set("follower followee followed following follows subscriber")
_BESIDE_DECISIVE = _set("source target from to is who whom email")
# Pairs that can as well be the handles in a file's first row.
NUMBERED_ENDS = (("0", "1"), ("1", "2"), ("a", "b"), ("u", "v"), ("i", "j"), ("x", "y"))
# Pairs whose words mean too much else to count singly, or before any other pair.
WEAK_ENDS = (("start", "end"), ("out", "in"), ("de", "a"), ("da", "a"), ("von", "an"))
UNNAMED = _set("v x c col column")  # with a number, as R, Spark and Excel head columns
PARTNER = _set("friend friends contact neighbor neighbour connection partner peer")
TIES = _set("edge edges edgelist tie ties links follows network graph connections out kanten")

PROBABILITY = _set(
    "probability probabilities prob proba p chance likelihood wahrscheinlichkeit probabilite "
    "probabilidad probabilidade"
)
WEIGHT = _set("weight weights wt w wgt strength gewicht poids peso waga вес")
TALLY = _set(
    """count counts n value frequency freq score intensity interactions mentions retweets replies
    messages emails likes comments shares times rating influence anzahl"""
)
TIME = _set(
    """time timestamp timeset datetime date ts t epoch unix unixtime year month week day hour
    created updated since when period datum zeit jahr woche fecha annee semaine дата"""
)
UNDIRECTED = _set("undirected mutual ungerichtet")
DIRECTED = _set("directed gerichtet")

PRICE = _set(
    """price prices pricing cost costs fee fees rate rates quote quoted charge amount pay payment
    payout compensation preis kosten honorar gage prix tarif cout precio coste costo tarifa preco
    custo valor prezzo prijs pris cena fiyat harga цена стоимость 价格 报价 料金 価格 가격"""
)
# With one of these, a column is not what hiring the user costs: "engagement rate".
NOT_PRICE = _set(
    """engagement eng er conversion click clicks ctr growth response exchange cpm cpc cpe
    cpv follower followers subscribers view views impression impressions reach audience likes
    percent % currency date status notes note type terms method age marginal adds"""
)
TAX = _set("tax vat gst mwst")
WITH_TAX = _set("incl excl inc ex including excluding with without before after plus zzgl inkl")
VALUE = _set("value worth ltv clv wert valeur")
NOTES = _set("note notes comment comments remark remarks")
CURRENCY = _set("currency ccy cur curr wahrung devise moneda moeda valuta валюта")
POWERS = {"k": 3, "thousands": 3, "000s": 3, "000": 3, "lakh": 5, "lakhs": 5, "cents": -2}  # of ten

TOTALS = frozenset(
    {"total", "totals", "grand total", "subtotal", "sub-total", "sum", "average", "summe", "gesamt"}
    | {"gesamtsumme", "totale", "totaal", "total général", "suma", "razem", "итого", "合计", "合計"}
)
FOOTNOTES = _set("total totals count rows records exported generated downloaded")  # first words
YES, NO = _set("true 1 yes"), _set("false 0 no")
MISSING = _set("na n/a nan null none nil - \u2013 — ? tbd tba tbc")


@lru_cache(maxsize=4096)
def words(name: str) -> tuple[str, ...]:
    """Split a column's name: "FromNodeId" and "from_node_id" both give from, node, id."""
    spaced = re.sub(r"(?<=[a-z])(?=[A-Z])", " ", unicodedata.normalize("NFKD", name[:200]))
    plain = unicodedata.normalize("NFC", re.sub("[\u0300-\u036f]", "", spaced)).lower()
    return tuple(re.findall(r"\d+s\b|\d+|[^\W\d_]+|%", plain))


def role(name: str) -> str:
    """What is left of a name without the words for a user: "followed_by_id" gives followedby."""
    left = [word for word in words(name) if word not in FILLER]
    bare = "".join(word for word in left if word not in _BESIDE_DECISIVE)
    return bare if bare in DECISIVE else "".join(left)


def has(name: str, vocabulary: frozenset[str]) -> bool:
    return not vocabulary.isdisjoint(words(name))


def is_only(name: str, vocabulary: frozenset[str]) -> bool:
    return bool(words(name)) and vocabulary.issuperset(words(name))


def names_price(name: str) -> bool:
    is_tax = has(name, TAX) and not has(name, WITH_TAX)
    return has(name, PRICE) and not has(name, NOT_PRICE) and not is_tax


def names_nothing(name: str) -> bool:
    """Whether a program gave the name for want of one: "", "2", "V3"."""
    return all(word.isdigit() or word in UNNAMED for word in words(name))


def power_in(name: str) -> int:
    """The power of ten that a column is stated in: 3 for "Fee (k)", but 0 for "4K video"."""
    counted = {word for before, word in pairwise(words(name)) if before.isdigit()}
    return next((POWERS[word] for word in words(name) if word in POWERS.keys() - counted), 0)


def names_user(name: str) -> bool:
    return is_only(name, HANDLE | NAME | NAME_KINDS | ID)
