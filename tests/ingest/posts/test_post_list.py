"""Logs of responses, however they are laid out."""

import json
import random
from datetime import UTC, datetime

import polars as pl
import pytest

from planner.core.errors import InputError
from planner.core.options import IngestOptions
from planner.ingest.inputs import read_posts
from tests.ingest.reading import parquet, save, skipped_in, warnings_of, workbook, zipped

# post, author, responder, day of March
ROWS = [
    ("11", "ana", "cy", 14),
    ("11", "ana", "dee", 15),
    ("12", "ana", "cy", 16),
    ("12", "ana", "eve", 17),
    ("21", "ben", "dee", 18),
    ("21", "ben", "ana", 19),
]


def day(number):
    return datetime(2026, 3, number, tzinfo=UTC)


def lines(pattern, rows=ROWS):
    filled = (
        pattern.format(p=p, a=a, r=r, t=day(d), s=int(day(d).timestamp()), n=n + 500)
        for n, (p, a, r, d) in enumerate(rows)
    )
    return "".join(line + "\n" for line in filled)


def read(paths, creators=(), **options):
    keys = pl.Series(creators, dtype=pl.String)
    found = read_posts(paths, IngestOptions(**options), keys=lambda: keys)
    for each in found.readings:
        assert each.rows == each.rows_used + sum(skip.rows for skip in each.skipped)
    return found


def log_in(folder, content, name="input", **options):
    return read([save(folder, content, name)], **options)


def responses_of(found):
    keys, posts = found.users["key"], found.log.posts.rows(named=True)
    listed = [
        (posts[post]["id"], keys[posts[post]["author"]], keys[responder], time and time.day)
        for post, responder, time in found.log.responses["post", "responder", "time"].rows()
    ]
    return sorted(listed)


def posts_of(found):
    keys = found.users["key"]
    return {(keys[a], id): time for a, time, id in found.log.posts["author", "time", "id"].rows()}


SHAPES = {
    "tidy": "post,author,responder,time\n" + lines("{p},{a},{r},{t}"),
    "other words": "Liked by;Date;Influencer;Media ID\n" + lines("{r};{t:%d.%m.%Y};{a};{p}"),
    "a title": "Comments, March\n\nPost Owner,Post URL,Username,Comment,Created At\n"
    + lines("{a},https://www.instagram.com/p/{p}/?igsh={n},{r},so good,{t:%d/%m/%Y %H:%M}"),
    "a channel's videos": "comment_id,video_id,channel,author,text,published_at\n"
    + lines("{n},{p},{a},{r},hi,{t:%Y-%m-%dT%H:%M:%SZ}"),
    "an author and a user": "post_id,user,author,ts\n" + lines("{p},{r},{a},{s}000"),
    "an author who comments": "post_id,username,author,ts\n" + lines("{p},{a},{r},{s}"),
    "ends": "post,source,target,date\n" + lines("{p}.0,{a},{r},{t:%m/%d/%y}"),
    "ends the other way": "post,from,to,date\n" + lines("{p},{r},{a},{t:%Y%m%d}"),
    "rtweet": "status_id,created_at,screen_name,source,reply_to_status_id,reply_to_screen_name,"
    "retweet_count,retweet_status_id,retweet_screen_name\n"
    + lines("{n},{t},{r},Web App,NA,NA,7,{p},{a}", ROWS[:3])
    + lines("9{n},{t},{r},Web App,{p},{a},0,NA,NA", ROWS[3:]),
    "Twitter's own JSON": lines(
        '{{"id_str": "{n}", "created_at": "{t:%a %b %d %H:%M:%S %z %Y}", "user": {{"name": "A B", '
        '"screen_name": "{r}"}}, '
        '"retweeted_status": {{"id": {p}, "user": {{"screen_name": "{a}"}}}}}}'
    ),
    "a workbook": workbook(
        {
            "log": [["Post", "Creator", "Commenter", "When"]]
            + [[int(p), a, r, day(d).replace(tzinfo=None)] for p, a, r, d in ROWS]
        }
    ),
    "Parquet": parquet(
        pl.DataFrame(ROWS, ["post", "author", "responder", "date"], orient="row").with_columns(
            date=pl.date(2026, 3, "date")
        )
    ),
    "an archive": zipped(
        {
            f"{n}.csv": "post,author,responder,time\n" + lines("{p},{a},{r},{t}", part)
            for n, part in enumerate([ROWS[:1], ROWS[1:]])
        }
    ),
}


@pytest.mark.parametrize("shape", SHAPES)
def test_every_shape_reads_as_the_tidy_log(tmp_path, shape):
    found = log_in(tmp_path, SHAPES[shape])
    assert responses_of(found) == sorted(ROWS)
    assert posts_of(found) == {
        ("ana", "11"): day(14),
        ("ana", "12"): day(16),
        ("ben", "21"): day(18),
    }
    assert (found.readings[0].example, warnings_of(found)) == (("ana", "cy"), "")


def test_the_options_name_columns_by_heading_or_place(tmp_path):
    text = lines("{r},{t},{a},{p}")
    places = {"target_column": "1", "time_column": "2", "source_column": "3", "post_column": "4"}
    assert responses_of(log_in(tmp_path, text, **places)) == sorted(ROWS)
    names = dict(zip(places, ["wer", "wann", "wem", "was"], strict=True))
    assert responses_of(log_in(tmp_path, "wer,wann,wem,was\n" + text, **names)) == sorted(ROWS)


def test_each_row_is_used_or_has_a_reason(tmp_path):
    text = (
        "post,author,responder,time\n1,ana,,2026-03-02\n1,ana,cy,2026-03-09\n1,Ana,@cy,2026-03-04\n"
        "1,ana,ana,2026-03-05\n,ana,dee,\n7,,eve,\npost,author,responder,time\n1,,fay,\n"
        "2,ben,,\n1,ana,Lee, Gus,2026-03-01\n"
    )
    found = log_in(tmp_path, text)
    assert skipped_in(found) == {
        "repeated response": (3,),
        "author's own reply": (5,),
        "missing post": (6,),
        "missing author": (7,),
        "repeated header": (8,),
        "too many cells": (11,),
    }
    assert responses_of(found) == [("1", "ana", "cy", 4), ("1", "ana", "fay", None)]
    assert posts_of(found) == {("ana", "1"): day(2), ("ben", "2"): None}
    assert sorted(found.users["key"]) == ["ana", "ben", "cy", "fay"]


def test_ids_need_differ_only_within_an_author_and_differ_by_case(tmp_path):
    text = "post,author,responder\n1,ana,cy\n1,ben,cy\naB,ana,cy\nAb,ana,cy\n"
    assert len(posts_of(log_in(tmp_path, text))) == 4


def test_a_tweet_that_answers_nobody_is_a_post_and_a_retweet_dates_its_original(tmp_path):
    text = (
        "id,username,date,retweeted_id,retweeted_username,retweeted_created_at\n"
        "5,ana,2026-03-01,,,\n6,cy,2026-03-09,4,ana,2026-03-03\n"
    )
    found = log_in(tmp_path, text)
    assert posts_of(found) == {("ana", "5"): day(1), ("ana", "4"): day(3)}
    assert responses_of(found) == [("4", "ana", "cy", 9)]


def test_retweets_known_only_by_their_text_share_a_post(tmp_path):
    text = "text,screenName\nRT @ana: hi,cy\nRT @ana: hi,dee\nRT @ana: bye,cy\n"
    found = log_in(tmp_path, text)
    assert (found.log.posts.height, found.log.responses.height) == (2, 3)


def test_a_folder_of_comment_exports_is_read_by_their_names(tmp_path):
    for author, name in (("ana", "comments-ana.json"), ("ben", "ben.json")):
        records = [
            {"cid": f"c{d}", "videoWebUrl": f"https://tiktok.com/@x/video/{p}", "uniqueId": r}
            | {"text": "wow", "createTime": int(day(d).timestamp())}
            for p, a, r, d in ROWS
            if a == author
        ]
        save(tmp_path, json.dumps(records), name)
    save(tmp_path, "handle,price\nana,5\n", "rates.csv")
    found = read([tmp_path], creators=["ana", "ben"])
    assert responses_of(found) == sorted(ROWS)
    assert "rates.csv" in warnings_of(found)


def test_comments_without_a_post_are_on_one_and_need_their_account(tmp_path):
    text = "author,comment\ncy,nice\ndee,fine\n"
    with pytest.raises(InputError, match="--account"):
        log_in(tmp_path, text)
    found = log_in(tmp_path, text, account="ana")
    assert (found.log.posts.height, found.log.responses.height) == (1, 2)
    assert "--post-column" in warnings_of(found)


def test_dates_that_read_both_ways_are_pointed_out_unless_another_file_shows_the_order(tmp_path):
    header = "post,author,responder,time\n"
    early = save(tmp_path, header + "1,ana,cy,01/03/2026\n2,ana,cy,09/03/2026\n", "early")
    late = save(tmp_path, header + "3,ana,cy,25/03/2026\n", "late")
    assert "can't be told apart; they were read with the day first" in warnings_of(read([early]))
    both = read([early, late])
    assert (sorted(posts_of(both).values()), warnings_of(both)) == ([day(1), day(9), day(25)], "")


def test_a_time_that_cannot_be_read_is_named_and_its_row_kept(tmp_path):
    found = log_in(tmp_path, "post,author,responder,time\n1,ana,cy,3 weeks ago\n")
    assert responses_of(found) == [("1", "ana", "cy", None)]
    assert "'3 weeks ago' (input, line 2)" in warnings_of(found)


@pytest.mark.parametrize(
    ("text", "options", "cause"),
    [
        ("source,target\nana,ben\n", {}, "--post-column"),
        ("creator,commenter,text\nana,ben,hi\n", {}, "--post-column"),
        ("post,author,responder\n", {}, "no rows"),
        ("post,commenter\n1,ana\n", {}, "--account"),
        ("post,author,responder\n1,ana,cy\n", {"account": "ben"}, "--account"),
        ("post,author,responder\n1,ana,cy\n", {"time_column": "when"}, "no column 'when'"),
    ],
)
def test_what_is_no_log_is_refused(tmp_path, text, options, cause):
    with pytest.raises(InputError, match=cause):
        log_in(tmp_path, text, **options)


@pytest.mark.parametrize("spell", ["{}", "u{}"])
def test_a_random_log_matches_a_plain_loop(tmp_path, spell):
    draw = random.Random(1)
    rows = [
        (draw.randrange(9), draw.randrange(4), draw.choice([None, *range(12)]), draw.randint(1, 28))
        for _ in range(400)
    ]
    rows = [
        (str(p), spell.format(a), "" if r is None else spell.format(r), d) for p, a, r, d in rows
    ]
    posts, responses = {}, {}
    for p, a, r, d in sorted(rows, key=lambda row: -row[3]):
        posts[a, p] = day(d)
        responses |= {(p, a, r): d} if r not in ("", a) else {}
    found = log_in(tmp_path, "post,author,responder,time\n" + lines("{p},{a},{r},{s}", rows))
    assert posts_of(found) == posts
    assert responses_of(found) == sorted((*key, d) for key, d in responses.items())


def comments(*numbers, text="nice"):
    return "user,comment\n" + "".join(f"fan{n},{text}\n" for n in numbers)


@pytest.mark.parametrize(
    ("files", "posts"),
    [
        ({"ana_comments in May.csv": comments(1, 2), "ana_comments in June.csv": comments(3)}, 2),
        ({f"{n}.zip": zipped({"comments.csv": comments(n, 9)}) for n in (1, 2)}, 2),
        ({"c.csv": comments(1, 2), "c (1).csv": comments(1, 2, text="wow")}, 2),
        ({"c.csv": comments(1, 2), "c (1).csv": comments(1, 2)}, 1),
        ({"c.csv": comments(*range(60)), "later.csv": comments(*range(1, 90))}, 1),
    ],
)
def test_files_of_comments_are_one_post_if_they_hold_the_same_comments(tmp_path, files, posts):
    paths = [save(tmp_path, content, name) for name, content in files.items()]
    assert read(paths, account="ana").log.posts.height == posts


@pytest.mark.parametrize(
    ("first", "second", "posts"),
    [
        (
            "https://www.reddit.com/r/a/comments/x1/t/",
            "https://reddit.com/r/a/comments/x1/t?s=1",
            1,
        ),
        ("https://blog.example/a?utm_source=x#top", "http://www.blog.example/a", 1),
        ("https://fb.com/story.php?story_fbid=1&ref=a", "https://fb.com/story.php?story_fbid=1", 1),
        ("https://fb.com/story.php?story_fbid=1", "https://fb.com/story.php?story_fbid=2", 2),
    ],
)
def test_only_an_id_counts_in_the_query_of_an_address(tmp_path, first, second, posts):
    text = f"post,author,responder\n{first},ana,cy\n{second},ana,dee\n"
    assert log_in(tmp_path, text).log.posts.height == posts


@pytest.mark.parametrize("order", [1, -1])
def test_a_table_of_posts_says_whose_the_comments_are_on(tmp_path, order):
    said = save(tmp_path, "post_id,username,text,date\n" + lines("{p},{r},so good,{t}"), "a.csv")
    posts = "post_id,creator,likes\n11,ana,5\n12,ana,6\n21,ben,7\n22,ben,0\n"
    with pytest.raises(InputError, match="another --posts"):
        read([said])
    found = read([said, save(tmp_path, posts, "b.csv")][::order])
    assert (responses_of(found), found.log.posts.height) == (sorted(ROWS), 4)
