"""The words that head columns of users and ties. Teaching ingest a new one is an edit here.

Words are written as `words` gives them: in lower case and without accents.
"""

import re
import unicodedata
from functools import lru_cache


def word_set(text: str) -> frozenset[str]:
    return frozenset(text.split())


# Words for a user. Beside a word for a role they add nothing: "source_user_id" is "source".
HANDLE = word_set(
    """handle handles username usernames user users userid uid account accounts profile screen
    screenname login nick nickname channel creator creators influencer influencers talent kol seed
    seeds node nodes nodeid vertex actor person member url link instagram ig insta tiktok twitter
    youtube benutzer benutzername nutzer konto utilisateur compte pseudo createur influenceur
    usuario cuenta creador perfil conta utente gebruiker uzytkownik пользователь аккаунт блогер
    blogger 用户 账号 ユーザー"""
)
NAME = word_set("name label nom nombre nome naam имя 姓名 名前")
NAME_KINDS = word_set("full display real")
ID = word_set("id ids key no nr number num index idx row unnamed str")
FILLER = (
    HANDLE - word_set("creator creators influencer influencers") | NAME | ID | word_set("data the")
)

# The two ends of a tie.
SOURCE = word_set(
    """source src from sender origin ego quelle von absender de origen origem fuente
    origine van bron источник от"""
)
TARGET = word_set(
    """target tgt trg dst dest destination to receiver recipient alter sink ziel nach
    empfanger cible vers destino para destinazione naar doel цель кому"""
)
FOLLOWER = word_set(
    """follower followers fan subscriber audience reader viewer influenced influencee followedby
    retweeter mentioner replier commenter liker voter trustor truster abonne abonnent seguidor
    leser подписчик"""
)
FOLLOWED = word_set(
    """followee followed following follows followings influencer creator leader author poster
    subscribedto retweeted mentioned repliedto inreplyto trustee gefolgt folgt suivi seguido
    followerof fanof influencedby subscribesto originalauthor originalposter"""
)
ROLES = SOURCE | TARGET | FOLLOWER | FOLLOWED
# These tell the direction even beside an unknown name or one of the next words: "is_following".
DECISIVE = word_set("follower followee followed following follows subscriber")
_BESIDE_DECISIVE = word_set("source target from to is who whom email")
# Pairs that can as well be the handles in a file's first row.
NUMBERED_ENDS = (("0", "1"), ("1", "2"), ("a", "b"), ("u", "v"), ("i", "j"), ("x", "y"))
# Pairs whose words mean too much else to count singly, or before any other pair.
WEAK_ENDS = (("start", "end"), ("out", "in"), ("de", "a"), ("da", "a"), ("von", "an"))
UNNAMED = word_set("v x c col column")  # with a number, as R, Spark and Excel head columns
PARTNER = word_set("friend friends contact neighbor neighbour connection partner peer")
TIES = word_set("edge edges edgelist tie ties links follows network graph connections out kanten")

NODES = word_set("node nodes nodelist vertices knoten")
# What is counted of a post, and of an account.
POST_COUNTS = word_set(
    """like likes favorite favorites favourite favourites retweet retweets reply replies comment
    comments share shares quote quotes view views impressions votes metrics"""
)
ACCOUNT_COUNTS = word_set("followers following subscribers friends fans posts tweets engagement")
# What else is said of an account or a post, and the words that may stand beside it.
TRAITS = word_set(
    """country city location region category categories niche topic topics genre industry bio
    biography description gender language lang platform verified private status type tier email
    phone website avatar picture pic hashtag hashtags sentiment sentimen notes note title rank age
    agency surname position vorname nachname
    land stadt kategorie pais ciudad categoria pays ville categorie"""
)
_LISTED_TRAITS = word_set("features keywords interests hashtags topics categories")
_BESIDE_TRAITS = word_set("is main audience primary content account profile url") | NAME

PROBABILITY = word_set(
    "probability probabilities prob proba p chance likelihood wahrscheinlichkeit probabilite "
    "probabilidad probabilidade"
)
WEIGHT = word_set("weight weights wt w wgt strength gewicht poids peso waga вес")
TALLY = word_set(
    """count counts n value frequency freq score intensity interactions mentions retweets replies
    messages emails likes comments shares times rating influence anzahl"""
)
TIME = word_set(
    """time timestamp timeset datetime date ts t epoch unix unixtime year month week day hour
    created updated since when period datum zeit jahr woche fecha annee semaine дата"""
)
UNDIRECTED = word_set("undirected mutual ungerichtet")
DIRECTED = word_set("directed gerichtet")

TOTALS = frozenset(
    {"total", "totals", "grand total", "subtotal", "sub-total", "sum", "average", "summe", "gesamt"}
    | {"gesamtsumme", "totale", "totaal", "total général", "suma", "razem", "итого", "合计", "合計"}
)
FOOTNOTES = word_set("total totals count rows records exported generated downloaded")  # first words
YES, NO = word_set("true 1 yes"), word_set("false 0 no")
FLAGS = (YES | NO) - {"0", "1"}
MISSING = word_set("na n/a nan null none nil - \u2013 — ? tbd tba tbc")
_ONE_WORD = re.compile("YouTube|TikTok|LinkedIn|GitHub|[sS]hortCode")


@lru_cache(maxsize=4096)
def words(name: str) -> tuple[str, ...]:
    """Split a column's name: "FromNodeId" and "from_node_id" both give from, node, id."""
    name = _ONE_WORD.sub(lambda word: word[0][0] + word[0][1:].lower(), name[:200])
    spaced = re.sub(r"(?<=[a-z])(?=[A-Z])", " ", unicodedata.normalize("NFKD", name))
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


def names_nothing(name: str) -> bool:
    """Whether a program gave the name for want of one: "", "2", "V3"."""
    return all(word.isdigit() or word in UNNAMED for word in words(name))


def names_count(name: str) -> bool:
    return has(name, ACCOUNT_COUNTS) or words(name)[-1:] in (("count",), ("likes",), ("views",))


def names_user(name: str) -> bool:
    return is_only(name, HANDLE | NAME | NAME_KINDS | ID)


def names_trait(name: str) -> bool:
    is_listed = not _LISTED_TRAITS.isdisjoint(words(name)[-1:])
    is_name = words(name) in {(part, "name") for part in ("first", "last", "given", "family")}
    return is_listed or is_name or (has(name, TRAITS) and is_only(name, TRAITS | _BESIDE_TRAITS))
