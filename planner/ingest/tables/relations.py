"""The words by which a file, a folder or a key says what its list is to its owner."""

import re

from planner.ingest.tables.vocabulary import word_set, words

FOLLOWERS, FOLLOWING, COMMENTS = "followers", "following", "comments"
_RELATIONS = {
    FOLLOWERS: word_set(
        """followers follower followedby fans subscribers abonnenten abonnes seguidores pengikut
        takipciler volgers подписчики"""
    ),
    FOLLOWING: word_set(
        """following followings followees follows followed subscriptions abonnements siguiendo
        seguidos seguindo mengikuti подписки"""
    ),
    COMMENTS: word_set(
        """comments comment commenters replies likers retweeters kommentare comentarios
        commentaires commenti komentar комментарии"""
    ),
}
RELATION_WORDS = frozenset[str]().union(*_RELATIONS.values())
_OTHER_LISTS = word_set("hashtags requests unfollowed pending removed not non dont")


def relation_in(name: str) -> str | None:
    """FOLLOWERS, FOLLOWING or COMMENTS, if the name speaks of just one of them."""
    said = frozenset(words(re.sub(r"(?i)followed.?by", "followedby", name)))
    found = [relation for relation, known in _RELATIONS.items() if said & known]
    return found[0] if len(found) == 1 and not said & _OTHER_LISTS else None
