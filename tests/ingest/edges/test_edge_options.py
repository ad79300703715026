"""What the options and a file's own words decide: ids, direction, columns and several files."""

import pytest

from planner.core.errors import InputError, OptionError
from planner.core.options import Direction, IngestOptions, Weights
from planner.ingest.inputs import read_edges
from tests.ingest.reading import (
    BOTH_WAYS,
    CSV,
    TIES,
    edges_in,
    rows,
    save,
    ties_of,
    warnings_of,
    weights_of,
)


def test_users_are_shown_as_first_spelled(tmp_path):
    edges = edges_in(tmp_path, "source,target\nben, @Ana\nANA,7.0\n7,https://x.com/Ben\n")
    assert sorted(edges.users["handle"]) == ["7.0", "@Ana", "ben"]
    assert edges.readings[0].example == ("ben", "@Ana")


def test_exact_ids_fold_nothing(tmp_path):
    edges = edges_in(tmp_path, "source, target\nAna, ana\n@ana, 7.0\n7, ana\n", exact_ids=True)
    assert sorted(edges.users["key"]) == ["7", "7.0", "@ana", "Ana", "ana"]


@pytest.mark.parametrize(
    ("text", "options", "expected"),
    [
        (CSV, {"direction": Direction.FOLLOWS}, {(b, a) for a, b in TIES}),
        (CSV, {"direction": Direction.MUTUAL}, BOTH_WAYS),
        ("Source,Target,Type\n" + rows("{a},{b},Undirected"), {}, BOTH_WAYS),
        ("% sym unweighted\n" + rows("{a} {b}"), {}, BOTH_WAYS),
        ("# Undirected graph: a.txt\n" + rows("{a}\t{b}"), {}, BOTH_WAYS),
        ("% sym unweighted\n" + rows("{a} {b}"), {"direction": Direction.INFLUENCES}, TIES),
        ("follower,followee\n" + rows("{b},{a}"), {"direction": Direction.FOLLOWS}, TIES),
        (
            "source,target,type\na,b,Directed\nb,c,Undirected\n",
            {},
            set(zip("abc", "bcb", strict=True)),
        ),
        ("x,y,z\n" + rows("{b},k,{a}"), {"source_column": "Z", "target_column": "x"}, TIES),
        (rows("{b},k,{a}"), {"source_column": "3", "target_column": "1"}, TIES),
        ("who,whom\n" + rows("{b},{a}"), {"source_column": "whom"}, TIES),
    ],
)
def test_direction_and_columns_follow_the_options_then_the_file(tmp_path, text, options, expected):
    assert ties_of(edges_in(tmp_path, text, **options)) == expected


def test_an_option_that_contradicts_the_header_is_pointed_out(tmp_path):
    edges = edges_in(tmp_path, "followee,follower\nana,ben\n", direction=Direction.FOLLOWS)
    assert "itself says influences" in warnings_of(edges)


def test_a_crowd_pointing_at_one_user_may_be_reversed(tmp_path):
    crowd = "".join(f"fan{n},star\n" for n in range(9))

    def warning(text, **options):
        return edges_in(tmp_path, text, **options).readings[0].reversal_warning

    assert "--direction follows" in warning(crowd)
    assert warning(crowd, direction=Direction.FOLLOWS) is None
    assert warning("influencer,follower\n" + crowd) is None
    assert warning("ana,ben\n" * 9 + "ana,cy\n") is None


def test_wrong_column_options_list_the_columns(tmp_path):
    with pytest.raises(InputError, match=r"no column 'fan'.*source, target"):
        edges_in(tmp_path, CSV, source_column="fan")
    with pytest.raises(OptionError, match="--weight-column"):
        edges_in(tmp_path, CSV, weight_column="w", weights=Weights.NONE)


def test_several_files_share_their_users_and_keep_their_own_direction(tmp_path):
    first = save(tmp_path, "1 2\n1 2\n", "a.txt")
    second = save(tmp_path, "follower,followee,weight\nana,2.0,3\n", "b.csv")
    edges = read_edges([first, second], IngestOptions())
    assert weights_of(edges) == {("1", "2"): 1, ("2", "ana"): 3}
    assert edges.ties.height == 2  # unweighted repeats count once
    assert [reading.rows_used for reading in edges.readings] == [2, 1]
    chances = save(tmp_path, "source,target,probability\nana,ben,0.5\n", "c.csv")
    with pytest.raises(InputError, match=r"c\.csv has probabilities"):
        read_edges([first, chances], IngestOptions())
