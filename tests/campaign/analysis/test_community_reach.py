import itertools

import pytest

from tests.sheets import dataset_of, plan_on

CAMPS = {camp: [f"{camp}{number}" for number in range(6)] for camp in "abc"}
LISTS = {
    user: [other for other in members if other != user]
    for members in CAMPS.values()
    for user in members
}


@pytest.mark.parametrize(
    ("topics", "traits"),
    [
        ({"a": ["Food", "food"], "b": ["travel"], "c": ["pets", "cars"]}, ["Food", "travel", None]),
        ({"a": ["food"], "b": ["food"], "c": ["food"]}, [None] * 3),
        ({"a": ["1"], "b": ["2"], "c": ["3"]}, [None] * 3),
    ],
)
def test_a_community_is_named_by_a_column_that_tells_it_apart(tmp_path, topics, traits):
    rows = [
        f"{user},5,{topic},{region}\n"
        for camp, members in CAMPS.items()
        for user, topic, region in zip(
            members, itertools.cycle(topics[camp]), itertools.cycle(["north", "south"])
        )
    ]
    dataset = dataset_of(tmp_path, "user,cost,topic,region\n" + "".join(rows), LISTS)
    found = plan_on(dataset, 10, objective="revenue", insights=True).insights.landing.communities
    assert {each.leaders[0][0]: each.trait for each in found} == dict(
        zip(CAMPS, traits, strict=True)
    )
