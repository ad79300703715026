"""Exports of posts and comments, as ties and as logs. Whoever is answered has the influence."""

import json

import pytest

from planner.core.errors import InputError
from planner.core.options import Direction, IngestOptions, Weights
from planner.ingest.inputs import read_posts
from tests.ingest.reading import inputs_in, ties_of, weights_of, workbook

# The responder, the author and the post.
RESPONSES = [
    ("cy", "ana", "501"),
    ("dee", "ana", "501"),
    ("eli", "ana", "501"),
    ("cy", "ana", "502"),
    ("fay", "ana", "502"),
    ("dee", "bo", "503"),
    ("gus", "bo", "503"),
    ("hal", "bo", "503"),
]
TIES = {(author, fan) for fan, author, _ in RESPONSES}
WHEN = "2026-03-01T10:00:00Z"


def lines(header, pattern, extra=""):
    made = (
        pattern.format(u=u, a=a, p=p, n=n, id=9001 + n, uid=sum(u.encode()), t=WHEN)
        for n, (u, a, p) in enumerate(RESPONSES)
    )
    return header + "\n" * bool(header) + "".join(line + "\n" for line in made) + extra


def records(make):
    return [make(u, a, p, n) for n, (u, a, p) in enumerate(RESPONSES)]


def by_post(make):
    posts = dict.fromkeys((a, p) for _, a, p in RESPONSES)
    return [make(a, p, [u for u, _, post in RESPONSES if post == p]) for a, p in posts]


def log_in(folder, files, **options):
    for name, content in files.items():
        (folder / name).parent.mkdir(parents=True, exist_ok=True)
        (folder / name).write_text(content if isinstance(content, str) else json.dumps(content))
    return read_posts([folder / name for name in files], IngestOptions(**options))


def audiences(found):
    """For each post, its author and who responded."""
    keys, answers = found.users["key"], found.log.responses
    return sorted(
        (keys[author], sorted(keys.gather(answers.filter(post=n)["responder"])))
        for n, author in enumerate(found.log.posts["author"])
    )


AUDIENCES = sorted(by_post(lambda a, p, fans: (a, fans)))

LOGS = {
    "tidy": lines("Video ID,Channel,Commenter,Date", "{p},{a},{u},{t}"),
    "likes": lines("media_id;owner_username;liked_by", "{p};{a};{u}"),
    "content": lines("content_id,creator,user,action,timestamp", "{p},{a},{u},like,{t}"),
    "engaged": lines("post,creator_handle,engaged_user,engaged_at", "{p},{a},{u},{t}"),
    "originals": lines("retweet_user,original_user,original_tweet_id", "{u},{a},{p}"),
    "Reddit": lines(
        "id,author,body,link_id,link_author,parent_id,score,created_utc",
        "c{id},{u},so true,t3_{p},{a},t3_{p},{n},177000000{n}",
    ),
    "TikTok, the author in the address": lines(
        "text,diggCount,createTimeISO,uniqueId,videoWebUrl,uid,cid",
        "wow,{n},{t},{u},https://www.tiktok.com/@{a}/video/{p},{uid},{id}",
    ),
    "posts with their comments": by_post(
        lambda a, p, fans: {
            "id": p,
            "caption": "a new cake for the weekend",
            "url": f"https://www.instagram.com/p/C{p}/",
            "ownerUsername": a,
            "mentions": ["flourco"],
            "likesCount": 40,
            "latestComments": [{"id": p + u, "text": "yum", "ownerUsername": u} for u in fans],
        }
    ),
    "TAGS": lines(
        "id_str,from_user,text,created_at,in_reply_to_user_id_str,in_reply_to_screen_name,"
        "from_user_id_str,in_reply_to_status_id_str,source,user_followers_count",
        "{id},{u},@{a} yes,{t},77,{a},{uid},{p},<a>Twitter for iPhone</a>,1{n}",
    ),
    "TCAT": lines(
        "id,time,from_user_name,text,retweet_count,to_user_name,in_reply_to_status_id,source",
        "{id},177000000{n},{u},@{a} yes,{n},{a},{p},Twitter Web App",
    ),
    "twitteR": lines(
        '"text","favoriteCount","replyToSN","created","replyToSID","id","statusSource","screenName"',
        '"RT @{a}: news number {p}",0,NA,2026-03-01 10:00:00,NA,"{id}","web","{u}"',
        '"news number 501",3,NA,2026-03-01 09:00:00,NA,"501","web","ana"\n',
    ),
    "Twitter's first API": "\n".join(
        records(
            lambda u, a, p, n: json.dumps(
                {
                    "id": 9001 + n,
                    "text": f"RT @{a}: hello",
                    "source": "web",
                    "in_reply_to_screen_name": None,
                    "user": {"id": n, "name": u.title() + " X", "screen_name": u},
                    "retweeted_status": {"id": p, "text": "hello", "user": {"screen_name": a}},
                    "retweet_count": 3,
                    "entities": {"user_mentions": [{"screen_name": a, "name": "A B"}]},
                }
            )
        )
    ),
    "snscrape": records(
        lambda u, a, p, n: {
            "url": f"https://twitter.com/{u}/status/{9001 + n}",
            "date": WHEN,
            "rawContent": "yes",
            "id": 9001 + n,
            "user": {"username": u, "displayname": "Some One", "followersCount": n},
            "replyCount": n,
            "sourceLabel": "Twitter for Android",
            "inReplyToTweetId": p,
            "inReplyToUser": {"username": a},
            "mentionedUsers": [{"username": a}],
        }
    ),
    "replies by conversation": lines(
        "conversation_id_str,created_at,favorite_count,full_text,id_str,in_reply_to_screen_name,"
        "reply_count,tweet_url,user_id_str,username",
        "{p},{t},{n},@{a} yes,{id},{a},0,https://x.com/{u}/status/{id},{uid},{u}",
    ),
}
WITHOUT_POSTS = {
    "replier": lines("replier,original_poster", "{u},{a}"),
    "retweeter": lines("retweeted_user,retweeter", "{a},{u}"),
    "mentioned": lines("author,mentioned_user", "{u},{a}"),
    "twint": lines(
        "id,username,name,tweet,mentions,likes_count,retweet,reply_to",
        "{id},{u},A B,hi,[],{n},False,\"[{{'screen_name': '{a}', 'name': 'A, B', 'id': '7'}}]\"",
    ),
    "GetOldTweets": lines(
        "date,username,to,replies,retweets,favorites,text,id", "{t},{u},{a},0,{n},1,so true,{id}"
    ),
    "vosonSML": lines("from,to,status_id,edge_type", "{u},{a},{id},retweet"),
    "Gephi": lines("Source,Target,Kind", "{u},{a},Mention"),
    "original": lines("original_screen_name,retweet_screen_name", "{a},{u}"),
    "tagged": lines("tagger,tagged", "{u},{a}"),
    "RT": lines(",Id1,Id2,Interaction", "{n},{u},{a},RT"),
    "ends beside a tweet": lines(
        "source,target,TweetId,Text,listedCount", "{u},{a},{id},so true,{n}"
    ),
    "NetworkX": lines("", "{u} {a} {{'type': 'reply'}}"),
    "Twitch": lines("from_login,to_login,followed_at", "{u},{a},{t}"),
    "NodeXL": workbook(
        {
            "Edges": [
                ("", "", "Visual Properties", "Other Columns"),
                ("Vertex 1", "Vertex 2", "Width", "Relationship", "Favorite Count"),
                *records(lambda u, a, p, n: (u, a, None, "Replies to", n)),
                ("ana", "ana", None, "Tweet", 5),
            ],
            "Vertices": [("Vertex", "Followers"), ("ana", 10), ("bo", 20)],
        }
    ),
}


@pytest.mark.parametrize("form", LOGS | WITHOUT_POSTS)
def test_ties_run_from_the_one_who_is_answered(tmp_path, form):
    edges = inputs_in(tmp_path, {"export": (LOGS | WITHOUT_POSTS)[form]}).edges
    assert ties_of(edges) == TIES
    assert edges.weights == Weights.NONE
    assert not edges.readings[0].doubts


@pytest.mark.parametrize("form", LOGS)
def test_the_same_exports_are_logs(tmp_path, form):
    found = log_in(tmp_path, {"export": LOGS[form]})
    assert audiences(found) == AUDIENCES
    assert not found.readings[0].warnings


def thread(u, replies=()):
    return {"username": u, "comment": "so good", "create_time": WHEN, "replies": list(replies)}


def youtube(u, p):
    author = {"authorDisplayName": f"@{u}", "authorChannelId": {"value": f"UC{u}"}}
    return {"id": p + u, "snippet": {"videoId": p, "textOriginal": "yes", **author}}


COMMENTS = {
    "youtube-comment-downloader": lines(
        "cid,text,author,channel,votes,replies,reply,time_parsed",
        "Ug{id},nice,@{u},UC{uid},{n},0,False,177000000{n}.5",
    ),
    "YouTube Data Tools": lines(
        "id,replyCount,publishedAt,authorName,text,authorChannelId,isReply,isReplyToName",
        "Ug{id},0,{t},@{u},nice,UC{uid},0,",
    ),
    "a commenter's own channel": lines(
        "Author,Comment,Video_ID,Channel_ID", "@{u},nice,v{p},UC{uid}"
    ),
    "YouTube's API": {
        "items": [
            {
                "id": "t" + fans[0],
                "snippet": {"videoId": p, "topLevelComment": youtube(fans[0], p)},
                "replies": {"comments": [youtube(u, p) for u in fans[1:]]},
            }
            for p, fans in by_post(lambda a, p, fans: (p, fans))
        ]
    },
    "nested replies": {
        "caption": "a new cake",
        "comments": [
            thread("cy", [thread("dee"), thread("eli", [thread("fay")])]),
            thread("gus"),
            thread("hal"),
        ],
    },
    "comments that answer comments": lines(
        "comment_id,username,comment,reply_to_username", "{id},{u},nice,", "1,cy,no,dee\n"
    ),
    "Facebook": lines(
        "facebookUrl,profileName,text,likesCount", "https://facebook.com/x/posts/{p},{u},nice,{n}"
    ),
    "Spanish": lines("Usuario;Comentario;Fecha", "{u};qué rico;13/03/2026"),
}


@pytest.mark.parametrize("form", COMMENTS)
def test_comments_are_on_one_accounts_posts(tmp_path, form):
    files, fans = {"comments.dat": COMMENTS[form]}, {fan for _, fan in TIES}
    for read in (inputs_in, log_in):
        with pytest.raises(InputError, match="--account"):
            read(tmp_path, files)
    assert ties_of(inputs_in(tmp_path, files, account="zed").edges) == {("zed", u) for u in fans}
    posts = audiences(log_in(tmp_path, files, account="zed"))
    assert {(author, u) for author, users in posts for u in users} == {("zed", u) for u in fans}


def test_files_of_one_name_are_different_posts(tmp_path):
    files = {f"{n}/comments.csv": f"user,comment\ncy,hi\n{n},ho\n" for n in ("dee", "eli")}
    found = log_in(tmp_path, files, account="ana")
    assert audiences(found) == [("ana", ["cy", "dee"]), ("ana", ["cy", "eli"])]


@pytest.mark.parametrize(
    "content",
    [
        lines("username,url,comments", "{a},https://instagram.com/p/C{p}/,what a cake {n}"),
        lines("Comment,Video_ID,Label", "what a cake {n},v{p},bot"),
    ],
)
def test_a_log_needs_those_who_responded(tmp_path, content):
    with pytest.raises(InputError, match="responder"):
        log_in(tmp_path, {"ana_comments.csv": content})


@pytest.mark.parametrize(
    "cell",
    ['"ana, bo"', "ana|bo", "ana;bo", "@ana @bo", "ana bo", '"c(""ana"", ""bo"")"', '"[ana, bo]"'],
)
def test_a_cell_may_hold_several_users(tmp_path, cell):
    content = f"screen_name,user_mentions\ncy,{cell}\ndee,ana\neli,\nfay,bo\n"
    edges = inputs_in(tmp_path, {"tweets.csv": content}).edges
    assert ties_of(edges) == {("ana", "cy"), ("bo", "cy"), ("ana", "dee"), ("bo", "fay")}


def test_a_bare_na_among_quoted_text_is_nobody(tmp_path):
    content = '"from","to"\n"ana","NA"\n"ana",NA\n"bo","ana"\nNA,"bo"\n'
    edges = inputs_in(tmp_path, {"ties.csv": content}).edges
    assert (ties_of(edges), edges.ties.height) == ({("ana", "na"), ("bo", "ana")}, 2)


@pytest.mark.parametrize(
    "header", ["retweeter,retweeted,retweets", "retweet_user,original_user,count"]
)
def test_a_ties_own_count_is_still_a_weight(tmp_path, header):
    content = f"{header}\ncy,ana,3\ndee,ana,1\n"
    edges = inputs_in(tmp_path, {"ties.csv": content}).edges
    assert weights_of(edges) == {("ana", "cy"): 3, ("ana", "dee"): 1}


def test_the_direction_given_overrules_the_relation(tmp_path):
    files = {"ties.csv": WITHOUT_POSTS["Gephi"]}
    edges = inputs_in(tmp_path, files, direction=Direction.INFLUENCES).edges
    assert ties_of(edges) == {tie[::-1] for tie in TIES}


def test_one_account_that_tags_many_does_not_hide_a_reversal(tmp_path):
    fans = [f"fan{n},star{n % 3}" for n in range(30)]
    tags = [f"spam,other{n}" for n in range(25)]
    files = {"ties.csv": "\n".join(["source,target", *fans, *tags])}
    assert "--direction follows" in inputs_in(tmp_path, files).edges.readings[0].reversal_warning
    edges = inputs_in(tmp_path, files, direction=Direction.FOLLOWS).edges
    assert ("star0", "fan0") in ties_of(edges)


def test_a_text_alone_shows_retweets_and_replies(tmp_path):
    content = "username,text\ncy,RT @ana: news\ndee,@bo so true\neli,hello @bo\n"
    assert ties_of(inputs_in(tmp_path, {"tweets.csv": content}).edges) == {
        ("ana", "cy"),
        ("bo", "dee"),
    }


def test_a_cut_off_retweet_joins_the_replies_to_its_post(tmp_path):
    text = "a very long post " * 12
    content = (
        "id,username,text,in_reply_to_status_id,in_reply_to_screen_name\n"
        f"2,cy,RT @Ana: {text[:130]}…,,\n3,dee,@ana so true,1,ana\n1,ana,{text},,\n"
    )
    assert audiences(log_in(tmp_path, {"tweets.csv": content})) == [("ana", ["cy", "dee"])]


def test_an_address_that_comments_share_is_their_post(tmp_path):
    content = lines("url,username,comment", "https://www.instagram.com/p/C{p}/,{u},so good")
    found = log_in(tmp_path, {"export.csv": content}, account="zed")
    assert audiences(found) == sorted(("zed", fans) for _, fans in AUDIENCES)


@pytest.mark.parametrize("read", [inputs_in, log_in])
def test_the_account_may_repeat_the_only_author(tmp_path, read):
    files = {"log.csv": lines("post_id,post_owner,commenter", "{p},ana,{u}")}
    found = read(tmp_path, files, account="@Ana")
    assert "ana" in getattr(found, "edges", found).users["key"]
    with pytest.raises(InputError, match="drop it"):
        read(tmp_path, files, account="bo")


def test_a_log_read_as_ties_says_that_it_could_be_more(tmp_path):
    files = {"log.csv": lines("post,responder,author", "{p},{u},{a}", "504,,bo\n")}
    (reading,) = inputs_in(tmp_path, files).edges.readings
    assert [(each.reason, each.rows) for each in reading.skipped] == [("no responder", 1)]
    assert "--posts" in reading.layout
    assert not reading.doubts


def test_mentions_are_not_responses_to_the_tweet_that_makes_them(tmp_path):
    with pytest.raises(InputError, match="without --posts"):
        log_in(tmp_path, {"mentions.csv": WITHOUT_POSTS["ends beside a tweet"]})


def test_users_between_spaces_are_told_from_names(tmp_path):
    edges = inputs_in(tmp_path, {"a.csv": "cy,ana bo\ndee,ana\neli,zed_1 ana\ncy,eli\n"}).edges
    assert {b for _, b in ties_of(edges)} == {"ana", "bo", "zed_1", "eli"}
    edges = inputs_in(tmp_path, {"a.csv": "cy,Ana Lee\ndee,Ana\neli,Ana Roe\ncy,eli\n"}).edges
    assert {b for _, b in ties_of(edges)} == {"ana lee", "ana", "ana roe", "eli"}


def test_the_account_names_a_channel_that_has_only_an_id(tmp_path):
    header = "videoId,channelId,authorDisplayName,textDisplay"
    found = log_in(tmp_path, {"a.csv": lines(header, "v{p},UC77,@{u},nice")}, account="zed")
    assert audiences(found) == sorted(("zed", fans) for _, fans in AUDIENCES)
    with pytest.raises(InputError, match="drop it"):
        log_in(tmp_path, {"a.csv": lines(header, "v{p},UC{a},@{u},nice")}, account="zed")
