import pytest


def lists(**lengths):
    rows = (f"{who},fan{n}\n" for who, length in lengths.items() for n in range(length))
    return "source,target\n" + "".join(rows)


@pytest.mark.parametrize(
    ("lengths", "card", "named"),
    [
        ({"ana": 100, "ben": 100, "cy": 31}, None, "100 followers are listed for ana and ben,"),
        ({"ana": 100, "ben": 100}, "user,cost\nana,5\nben,6\n", "for ana and ben,"),
        ({"ana": 50}, None, "50 followers are listed for ana,"),
        ({"ana": 100, "ben": 100}, "user,cost,followers\nana,5,9000\n", "for ben,"),
        ({"ana": 100, "ben": 100}, "user,cost,followers\nana,5,9000\nben,6,100\n", None),
        ({"ana": 100, "ben": 99}, None, None),
        ({"ana": 101, "ben": 101, "cy": 100, "dee": 100}, None, None),
    ],
)
def test_lists_of_one_round_length_are_doubted_without_a_count(ingest, lengths, card, named):
    found = [text for text in ingest(lists(**lengths), card).warnings if "exporter" in text]
    assert [named in text for text in found] == ([True] if named else [])
