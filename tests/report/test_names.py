import pytest

from planner.core.phrases import listing
from planner.report import names


@pytest.mark.parametrize(
    ("user", "shown"),
    [
        ("ana", "ana"),
        ("107", "user 107"),
        ("line\nbreak\u202e", "line break "),
        ("the_travelling_cook_2024", "the_tra…2024"),
        ("東京の料理と旅行の日記", "東京の…日記"),
        ("דנה", "\u2068דנה\u2069"),
    ],
)
def test_a_handle_fits_its_place_and_leaves_its_neighbours_alone(user, shown):
    assert names.handle(user, most=12) == shown


@pytest.mark.parametrize(
    ("items", "listed"),
    [
        ("", ""),
        ("a", "a"),
        ("ab", "a and b"),
        ("abc", "a, b and c"),
        ("abcde", "a, b, c and 2 more"),
    ],
)
def test_listing(items, listed):
    assert listing(list(items)) == listed
