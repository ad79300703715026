import polars as pl
import pytest

from planner.core.errors import InputError
from planner.ingest.rates.user_list import read_user_list
from tests.ingest.reading import save, workbook

KEYS = pl.Series(["ana", "ben", "ana lee", "1", "2", "30", "40", "=cy", "user1"])


@pytest.mark.parametrize(
    ("content", "users"),
    [
        ("ana\n\n@Ben\nana\nzed\n", ["ana", "@Ben", "zed"]),
        ("zed\nana\n", ["zed", "ana"]),
        ("user1\nana\n", ["user1", "ana"]),
        ("# picks\nHandle\nana\n", ["ana"]),
        ("ana, ben, zed", ["ana", "ben", "zed"]),
        ("Ana Lee\nben\n", ["Ana Lee", "ben"]),
        ("Ana Lee\nZed Roe\n", ["Ana Lee", "Zed Roe"]),
        ("ana,100\nben,200\nTotal,300\n", ["ana", "ben"]),
        ("30,1\n40,2\n", ["30", "40"]),
        ('["ana", "ben"]', ["ana", "ben"]),
        ("\ufeffrank,user,price,audience\n1,30,1,2\n2,40,2,1\n", ["30", "40"]),
        ("rank,user,replacements\n1,'@ana,ben\n2,'=cy,ben\n", ["@ana", "=cy"]),
        (workbook({"Hires": [["rank", "user"], [1, "ben"]], "About": [["a", "b"]]}), ["ben"]),
    ],
    ids=lambda value: str(value)[:20],
)
def test_users_are_found_in_a_list_or_a_table(tmp_path, content, users):
    assert read_user_list(save(tmp_path, content), KEYS, exact=False) == users


def test_a_list_of_nobody_is_refused(tmp_path):
    with pytest.raises(InputError, match="names no users"):
        read_user_list(save(tmp_path, "user\n"), KEYS, exact=False)


@pytest.mark.parametrize(
    ("content", "names"),
    [
        ("user,offers\nana,reel + story\nben,\n", ["ana:reel", "ana:story", "ben"]),
        ("user,offers\n'=cy,'-20% code + reel+story\n", ["=cy:-20% code", "=cy:reel+story"]),
        ("Offers;Handle\nReels;@ana\nStory;@ana\n;Total\n", ["@ana:reel", "@ana:story"]),
        (workbook({"Hires": [["user", "offers"], ["ben", "ig reel"]]}), ["ben:ig reel"]),
        ("user,offers\nana,3\nben,1\n", ["ana", "ben"]),
        ("ana:reel\nben:ig story\nben\n", ["ana:reel", "ben:ig story", "ben"]),
        ("ana:ig reel\nben:ig story\n", ["ana:ig reel", "ben:ig story"]),
    ],
    ids=lambda value: str(value)[:20],
)
def test_a_column_of_offers_says_what_to_buy(tmp_path, content, names):
    assert read_user_list(save(tmp_path, content), KEYS, exact=False) == names


def test_offers_can_be_left_out(tmp_path):
    path = save(tmp_path, "user,offers\nana,reel + story\n")
    assert read_user_list(path, KEYS, exact=False, offers=False) == ["ana"]
