from datetime import UTC, datetime

import polars as pl
import pytest

from planner.ingest.values.times import DAY_FIRST, MONTH_FIRST, TimeColumn

MOMENT = datetime(2026, 3, 4, 18, 30, tzinfo=UTC)


def read(texts):
    return TimeColumn(texts).read(pl.Series(texts))


@pytest.mark.parametrize(
    "text",
    [
        *("2026-03-04T18:30:00Z", "2026-03-04T18:30:00.000Z", "2026-03-04T20:30:00+02:00"),
        *("2026-03-04 18:30", "2026-03-04 13:30:00-0500", "2026-03-04 18:30:00 UTC"),
        *("2026/03/04 18:30:00", "20260304183000", "04.03.2026 18:30", "4.3.26, 18:30"),
        *("1772649000", "1772649000.0", "1772649000000", "1772649000000000000", "1.772649e+09"),
        *("46085.7708333333", "46085,7708333333", "Wed Mar 04 18:30:00 +0000 2026"),
        *("Wed, 04 Mar 2026 18:30:00 GMT", "March 4th, 2026 at 6:30 PM", "4-Mar-26 18:30"),
        *("Mar 4, 2026 · 6:30 PM UTC", " 2026-03-04 18:30:00 +00:00"),
    ],
)
def test_each_spelling_is_the_same_moment(text):
    assert read([text]).row(0) == (MOMENT, MOMENT)


def test_slashes_are_read_both_ways_and_formats_may_mix():
    times = read(["3/4/2026 6:30 PM", "04-03-26 18:30", "31/03/2026", "2026-03-04 18:30", "soon"])
    assert (times[MONTH_FIRST] == MOMENT).to_list() == [True, False, None, True, None]
    assert (times[DAY_FIRST] == MOMENT).to_list() == [False, True, False, True, None]


def test_small_numbers_keep_their_order():
    assert read(["0", "7", "45000", "90000"])[DAY_FIRST].is_sorted()
