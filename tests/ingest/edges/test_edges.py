"""Delimited edge lists of every shape."""

import pytest

from planner.core.errors import InputError
from planner.core.options import IngestOptions, Weights
from planner.ingest.inputs import read_edges
from tests.ingest.reading import (
    CSV,
    TIES,
    edges_in,
    rows,
    save,
    skipped_in,
    ties_of,
    warnings_of,
)

NUMBERED = {("1", "2"), ("1", "3"), ("2", "3"), ("4", "1")}


SHAPES = {
    "no header": rows("{a},{b}"),
    "bars": "from|to\n" + rows("{a}|{b}"),
    "aligned with spaces": "  source   target\n" + rows("  {a:8} {b} "),
    "padded and quoted": '"source", "target"\n' + rows('"{a}", "{b}"'),
    "separator hint": "sep=~\nsource~target\n" + rows("{a}~{b}"),
    "pandas index": ",source,target\n" + rows("{n},{a},{b}"),
    "pandas index twice": ",Unnamed: 0,source,target\n" + rows("{n},{n},{a},{b}"),
    "pandas without names": ",0,1\n" + rows("{n},{a},{b}"),
    "pandas without a header": rows("{n},{a},{b}"),
    "R write.csv": '"","V1","V2"\n' + rows('"{m}","{a}","{b}"'),
    "R write.table": '"from" "to"\n' + rows('"{m}" "{a}" "{b}"'),
    "R write.table unquoted": "V1\tV2\n" + rows("{m}\t{a}\t{b}"),
    "R escaped quotes": '"from" "to" "text"\n' + rows('"{m}" "{a}" "{b}" "a \\"b\\" c"'),
    "Spark": "_c0,_c1\n" + rows("{a},{b}"),
    "NetworkX": rows("{a} {b} {{}}"),
    "NetworkX with other attributes": rows("{a} {b} {{'kind': 'a, b', 'time': 17}}"),
    "Gephi": "Source,Target,Type,Id,Label,timeset,Weight\n" + rows("{a},{b},Directed,{n},,,"),
    "NodeXL": ",,Visual Properties,\nVertex 1,Vertex 2,Color,Width\n" + rows("{a},{b},red,"),
    "arrows": rows("{a} -> {b}"),
    "Cytoscape SIF": rows("{a}\tpp\t{b}"),
    "target first": "to_user_id,when,from_user_id\n" + rows("{b},2024-01-31,{a}"),
    "ids beside names": "source_handle,source_name,target_name,target_handle\n"
    + rows("{a},A {n},B {n},{b}"),
    "follower first": "Follower ID,Followed ID\n" + rows("{b},{a}"),
    "follower second": "influencer,follower\n" + rows("{a},{b}"),
    "a user's followers": "username,follower_username\n" + rows("{a},{b}"),
    "whom a user follows": "user,following\n" + rows("{b},{a}"),
    "follower counts beside": "source,target,followers,follower_count\n" + rows("{a},{b},5,5"),
    "whom a name follows": "Name,Follows\n" + rows("{b},{a}"),
    "Neo4j": ":END_ID,:START_ID,:TYPE\n" + rows("{b},{a},KNOWS"),
    "a period beside": "start,end,url,user_a,user_b\n" + rows("2024-01-01,2024-02-01,u{n},{a},{b}"),
    "Markdown": "| source | target |\n" + rows("| {a} | {b} |"),
    "single quotes": "'source','target'\n" + rows("'{a}','{b}'"),
    "German": "Quelle;Ziel\n" + rows("{a};{b}"),
    "unknown names and a date": "Zeitpunkt,wer,wen\n" + rows("31.01.2024,{a},{b}"),
    "date first": rows("2024-01-31 12:00,{a},{b}"),
    "date third": rows("{a},{b},1/31/2024"),
    "milliseconds third": rows("{a} {b} 170000000000{n}"),
    "year third": rows("{a},{b},201{n}"),
    "titles": "Export, spring\nClient:,Acme\n\n" + CSV,
    "title without a header": "Audience export\n\n" + rows("{a},{b}"),
    "title over spaces": "Who follows whom in spring\n" + rows("{a} {b}"),
    "comments": '# an "odd quote\n' + CSV + "# the end, at last\n",
    "commented header": "# follower followee\n" + rows("{b} {a}"),
    "header with a hash": "#source,target\n" + rows("{a},{b}"),
    "empty columns": ",,source,target,,\n" + rows(",,{a},{b},,") + ",,,,,\n",
    "blank lines": "\n\nsource,target\n" + rows("{a},{b}\n  "),
    "code fence": "```csv\n" + CSV + "```\n",
    "stray quotes in notes": "source,target,text\n" + rows('{a},{b},a 5" nail'),
    "stray commas in notes": "source,target,text\n" + rows("{a},{b},yes, and, no"),
    "semicolons in notes": "source,target,tags\n" + rows("{a},{b},x;y;z"),
    "tweets in tabs": "source\ttarget\ttext\n" + rows('{a}\t{b}\t"so, he said'),
    "pandas index twice without names": ",Unnamed: 0,0,1\n" + rows("{n},{n},{a},{b}"),
    "NodeXL's two groups": ",,Visual,,Other\nVertex 1,Vertex 2,Color,Width,Kind\n"
    + rows("{a},{b},,,seen"),
    "a title with a comma": "Follower export, March 2024\nnode1,node2\n" + rows("{a},{b}"),
    "a period in the titles": "Period,From,To\n,2024-01-01,2024-03-01\n\n" + CSV,
    "dates in a title": "From:,2024-01-01,To:,2024-03-01\n" + CSV,
    "only the follower named": "follower,brand\n" + rows("{b},{a}"),
    "only the follower named, second": "Page,Follower\n" + rows("{a},{b}"),
    "only the followed named": "Who,Follows whom\n" + rows("{b},{a}"),
    "roles in brackets": "Source (follower),Target (followed)\n" + rows("{b},{a}"),
    "influenced by": "user,influenced_by\n" + rows("{b},{a}"),
    "retweets": "retweeter,original_author\n" + rows("{b},{a}"),
    "a flag named like an end": "user_a,user_b,is_following\n" + rows("{a},{b},True"),
    "Excel's days third": rows("{a},{b},4535{n}"),
    "each line quoted whole": '"source,target"\n' + rows('"{a},{b}"'),
    "another locale's empty columns": "source,target;;\n" + rows("{a},{b};;"),
    "tabs of a profile": "source,target\n" + rows("{a},x.com/{b}/with_replies"),
    "R without weights": "from,to,weight\n" + rows("{a},{b},NA"),
    "DOS end of file": CSV + "\x1a",
}


@pytest.mark.parametrize("shape", SHAPES)
def test_every_shape_reads_as_its_clean_twin(tmp_path, shape):
    edges = edges_in(tmp_path, SHAPES[shape])
    assert ties_of(edges) == TIES
    assert (edges.users.height, edges.readings[0].rows, edges.weights) == (4, 4, Weights.NONE)
    assert warnings_of(edges) == ""


NUMBERED_SHAPES = {
    "SNAP": "# Directed graph\n# Nodes: 4 Edges: 4\n# FromNodeId\tToNodeId\n{rows}",
    "KONECT": "% asym unweighted\n% 4 4 4\n{rows}",
    "tight comments": "#made by\n{rows}#the end\n",
    "one count": "4\n{rows}",
    "two counts": "4\t4\n{rows}",
    "three counts": "4\t4\t4\n{rows}",
    "unknown names": "who\twhom\n{rows}",
    "letters": "u\tv\n{rows}",
    "footnote": "{rows}Exported on Monday\tby us\n",
    "joined": "id_1\tid_2\nid_1\tid_2\n{rows}",
    "totals": "source\ttarget\n{rows}Total\t9\n",
}


@pytest.mark.parametrize("shape", NUMBERED_SHAPES)
def test_lines_around_numbered_users_are_not_ties(tmp_path, shape):
    edges = edges_in(tmp_path, NUMBERED_SHAPES[shape].format(rows=rows("{a}\t{b}", NUMBERED)))
    assert ties_of(edges) == NUMBERED
    assert edges.users.height == 4


@pytest.mark.parametrize(
    "lines",
    [
        ["0,1", "0,2", "1,2"],
        ["0,1", "2,3", "4,5"],
        ["user1,user2", "user3,user4", "user5,user3"],
        ["a,b", "c,d", "d,e"],
        ["#tag,ana", "#other tag,ana", "%off,#tag"],
        ["total,ana", "ben,total", "sum,ben"],
        ["ana,7", "5,7", "6,ana", "8,5"],
        ["ana,ben", "count,7", "ben,count", "count,8"],
        ["ana lee,ben", "cy,dee", "dee,eve"],
        ["x^2,ana", "ana,ben"],
        ["ana lee,ben roe", "ben roe,cy poe"],
        ["ana,ben"],
    ],
    ids=lambda lines: lines[0],
)
def test_a_first_row_that_looks_special_is_still_a_tie(tmp_path, lines):
    edges = edges_in(tmp_path, "\n".join(lines))
    assert ties_of(edges) == {tuple(line.split(",")) for line in lines}


def test_a_time_before_numbered_users_is_no_user(tmp_path):
    assert ties_of(edges_in(tmp_path, rows("170000000{n} {a} {b}", NUMBERED))) == NUMBERED


def test_numbers_as_numpy_saves_them_are_whole_ids(tmp_path):
    text = "".join(f"{int(a):.18e} {int(b):.18e}\n" for a, b in sorted(NUMBERED))
    edges = edges_in(tmp_path, text)
    assert (ties_of(edges), warnings_of(edges)) == (NUMBERED, "")


@pytest.mark.parametrize("spoiled", ["9.06E+17", "9,06E+17", "1.001", "906123456789012000"])
def test_an_id_that_a_spreadsheet_spoiled_is_named(tmp_path, spoiled):
    assert spoiled in warnings_of(edges_in(tmp_path, f"source;target\n5;6\n{spoiled};6\n"))


def test_an_error_cell_among_numbers_is_no_comment(tmp_path):
    assert skipped_in(edges_in(tmp_path, "1,2\n#N/A,3\n2,3\n")) == {"missing user": (2,)}


def test_pandas_names_over_large_numbers_are_a_header(tmp_path):
    text = "0,1\n3801,3802\n3801,3803\n"
    assert ties_of(edges_in(tmp_path, text)) == {("3801", "3802"), ("3801", "3803")}
    assert ("0", "1") in ties_of(edges_in(tmp_path, text, header=False))


def test_an_unknown_header_over_handles_is_named_with_its_option(tmp_path):
    text = "wer,wen\n" + rows("{a},{b}")
    with pytest.raises(InputError, match=r"--header.*--no-header"):
        edges_in(tmp_path, text)
    assert ("wer", "wen") in ties_of(edges_in(tmp_path, text, header=False))
    assert ties_of(edges_in(tmp_path, text, header=True)) == TIES


def test_each_skipped_row_has_a_reason_and_a_line(tmp_path):
    text = (
        'source,target,note,weight\nana,ben,"two\nlines",1\n\nsolo,solo,,1\nlost,,,1\n'
        "ana,cy,,0\nana,dee,,high\nSource,Target,note,weight\nLee, Ana,ben,,1\n"
        "Total,,,5\n#N/A,ana,,1"
    )
    edges = edges_in(tmp_path, text)
    assert skipped_in(edges) == {
        "self-tie": (5,),
        "missing user": (6, 12),
        "weight of 0 or less": (7,),
        "unreadable weight": (8,),
        "repeated header": (9,),
        "too many cells": (10,),
        "totals row": (11,),
    }
    assert sorted(edges.users["key"]) == ["ana", "ben", "solo"]
    assert ties_of(edges) == {("ana", "ben")}
    assert "lines 6, 12" in warnings_of(edges)


def test_a_header_below_data_loses_no_rows(tmp_path):
    edges = edges_in(tmp_path, "ana,ben\nana,cy\nsource,target\nben,cy\ndee,ana\n")
    assert ties_of(edges) == TIES


def test_rows_above_a_header_are_kept_though_their_users_do_not_return(tmp_path):
    edges = edges_in(tmp_path, "eve,fay\neve,gus\n" + CSV)
    assert ties_of(edges) == TIES | {("eve", "fay"), ("eve", "gus")}


def test_joined_files_may_each_have_a_title(tmp_path):
    text = f"Export,2024-01-01\n\n{CSV}Export,2024-02-01\n\nsource,target\neve,ana\n"
    edges = edges_in(tmp_path, text)
    assert ties_of(edges) == TIES | {("eve", "ana")}
    assert skipped_in(edges) == {"repeated header": (8, 10)}


@pytest.mark.parametrize("last", ["Total rows,4", "TOTAL,4 ties", "Exported by us,2024-05-01"])
def test_a_remark_under_handles_is_no_tie(tmp_path, last):
    edges = edges_in(tmp_path, CSV + last)
    assert (ties_of(edges), skipped_in(edges)) == (TIES, {"footnote": (6,)})


def test_names_with_commas_are_no_adjacency_list(tmp_path):
    edges = edges_in(tmp_path, "source;target\nlee,ana;roe,ben\nroe,ben;poe,cy\n")
    assert ties_of(edges) == {("lee,ana", "roe,ben"), ("roe,ben", "poe,cy")}


def test_numbered_users_with_one_row_each_may_be_a_rate_card(tmp_path):
    card = "1,1200\n2,950\n3,300\n"
    assert "--costs" in warnings_of(edges_in(tmp_path, card))
    assert warnings_of(edges_in(tmp_path, card + "1,2\n")) == ""
    assert warnings_of(edges_in(tmp_path, "source,target\n" + card)) == ""


def test_long_ids_that_all_fit_a_float_have_been_rounded(tmp_path):
    def read(spell):
        ids = (spell(1234567890123456789 + n * 10**9) for n in range(12))
        return warnings_of(edges_in(tmp_path, "from,to\n" + "".join(f"ana,{n}\n" for n in ids)))

    assert "rounded" in read(lambda number: f"{number:.0f}")
    assert read(str) == ""


def test_a_part_without_the_header_that_turns_the_others_is_pointed_out(tmp_path):
    rest = save(tmp_path, rows("{b},{a}"), "rest")

    def warnings(header):
        first = save(tmp_path, f"{header}\neve,ana\n")
        return warnings_of(read_edges([first, rest], IngestOptions()))

    assert "rest has no header" in warnings("follower,followee")
    assert "rest has no header" in warnings("target,source")
    assert warnings("source,target") == ""


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ("", "empty"),
        ("\n \n,,\n", "empty"),
        ("source,target\n", "no rows"),
        ("ana\nben\n", "--account"),
        ("ana,ana\n", "self-tie: 1"),
        ("user,cost\nana,100\nben,200\n", "rate card"),
        ("Creator,Followers,Fee (USD)\nana,5000,100\nben,6000,200\n", "rate card"),
        ("influencer,followers,price\nana,5000,100\nben,6000,200\n", "rate card"),
        ("Creator,Handle,Fee\nAna Lee,@ana,100\nBen Roe,@ben,200\n", "rate card"),
        ("('ana', 'ben')\n('ben', 'cy')\n", "printout"),
        ("ana,$100\nben,$200\n", "rate card"),
        ("Id,Label\n1,ana\n2,ben\n", "list of users"),
        ("ana ben cy\nben cy\ncy\ndee ana\n", "adjacency list"),
        ("1 2 3 4\n2 3\n3\n4 1 2\n", "adjacency list"),
        ("ana: ben, cy\nben: cy\n", "adjacency list"),
        ("user,friend1,friend2,friend3\nana,ben,cy,dee\nben,cy,ana,\ncy,dee,,\n", "adjacency list"),
        ("/* Created by igraph */\ndigraph {\n  0 -> 1;\n}\n", "DOT"),
        ("source,ben,cy,dee,eve\nana,1,0,0,1\nben,0,1,0,0\n", "matrix"),
        (",fair,expo,gala\nana,1,0,1\nben,0,1,1\n", "matrix"),
        ("0 1 1\n1 0 0\n0 1 0\n", "matrix"),
        (CSV + "target,source\nana,cy\n", "line 6, starts another table"),
        (CSV + "follower,followee\nana,cy\n", "line 6, starts another table"),
        (CSV + 'ana,"de', "line 6, opens a quote"),
        ("".join(f"{n},{n * 7 % 9},{n * 5 % 9}\n" for n in range(12)), "--source-column"),
    ],
)
def test_what_is_no_edge_list_is_refused_with_its_cause(tmp_path, text, cause):
    with pytest.raises(InputError, match=cause):
        edges_in(tmp_path, text)
