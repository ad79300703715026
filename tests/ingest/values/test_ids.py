import polars as pl
import pytest
from hypothesis import given, strategies as st

from planner.ingest.values.ids import keys_of, nearest_handles, user_key


def fold(texts):
    return pl.select(user_key(pl.lit(pl.Series(texts, dtype=pl.String)), exact=False)).to_series()


@pytest.mark.parametrize(
    ("key", "spellings"),
    [
        ("ana.b", [" @Ana.B\xa0", "https://www.instagram.com/Ana.B/?hl=en", "x.com/ana.b#top"]),
        ("ana", ["https://www.tiktok.com/@ana", "youtube.com/c/Ana/videos", "\uff21na\u200b"]),
        ("ana", ["http://uk.linkedin.com/in/ana", "https://social.example/@ana", "'@ana"]),
        ("ana", ["u/Ana", "/u/ana", "https://www.reddit.com/user/ana/"]),
        ("zoë", ["ZOË", "zoe\u0308"]),
        (
            "émile",
            ["https://fr.linkedin.com/in/%C3%89mile/", "x.com/e%cc%81mile?s=%2F", "%C3%A9mile"],
        ),
        ("小林", ["https://www.youtube.com/@%E5%B0%8F%E6%9E%97/videos"]),
        ("ana_b", ["https://medium.com/%40ana%5Fb", "https://social.example/%40Ana_B"]),
        ("3802", ["3802.0", "3802.00", "3802,0", "facebook.com/profile.php?id=3802"]),
        ("3802", ["3802.000000", "3,802", "3 802", "3.802000000000000000e+03", "'3802'"]),
        ("100000", ["1e+05", "1.0E+05"]),
        ("007", ['="007"', "'007"]),
    ],
)
def test_spellings_of_one_user_share_a_key(key, spellings):
    assert fold(spellings).to_list() == [key] * len(spellings)


def test_different_users_keep_different_keys():
    texts = [
        "7",
        "07",
        "7.5",
        "12e3",
        "1.5e+00",
        "#ana",
        "ana",
        "ana@a.example",
        "a na",
        "null",
        "na",
        "@",
    ]
    texts += ["instagram.com/p/one", "instagram.com/p/two", "a.example/about", "b.example/about"]
    texts += ["youtube.com/watch?v=1", "youtube.com/watch?v=2"]
    texts += ["100%", "100%25", "100%beef", "50%50", "zo%eb", "zo%e9", "a.example/a%2fb"]
    assert fold(texts).to_list() == texts


@given(st.lists(st.text("aZ_7.0@@ é\n/", max_size=5)))
def test_sparing_plain_ids_changes_no_key(texts):
    keys = keys_of(pl.Series(texts, dtype=pl.String), exact=False)
    assert keys.to_list() == [key or None for key in fold(texts)]


@pytest.mark.parametrize("crowd", [0, 5000])
def test_a_slip_finds_its_handle(crowd):
    handles = pl.Series([*(f"maple_{n}" for n in range(crowd)), "Maple_Bakes", "trail_notes"])
    assert nearest_handles("@mapel_bakes", handles)[0] == "Maple_Bakes"
    assert nearest_handles("zzzzzz", handles) == nearest_handles("", handles) == []
