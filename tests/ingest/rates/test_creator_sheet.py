import json
import re

import polars as pl
import pytest

from planner.core.errors import InputError
from planner.core.options import IngestOptions
from planner.ingest.inputs import read_inputs
from planner.ingest.rates.shares import read_shares
from tests.ingest.rates.sheets import column, sheet_in, warnings_in
from tests.ingest.reading import card_in, parquet, save, workbook

FIGURES = {
    "cost": {"ana": 700, "ben": 250},
    "followers": {"ana": 120_000, "ben": 8_500},
    "views": {"ana": 30_000, "ben": 2_000},
    "engagement": {"ana": 3_000, "ben": 340},
}
PLAIN = {
    "handle": ["ana", "ben"],
    "followers": [120_000, 8_500],
    "avg_views": [30_000.0, 2_000.0],
    "engagement_rate": [0.025, 0.04],
    "fee": [700, 250],
}
SPELLINGS = {
    "typed": "Talent,Subs,Median plays,Eng. rate,Quote\n@Ana,120K,~30k,2.5 %,$700\n"
    'Ben,"8,500",2K+,4%,$250\n',
    "German": "Konto;Abonnenten;Aufrufe;Interaktionsrate;Honorar\nana;120.000;30.000;2,5%;700\n"
    "ben;8.500;2.000;4%;250\n",
    "Brazilian": "Perfil;Seguidores;Visualizações;Taxa de engajamento;Preço\n"
    "ana;120 mil;30.000;2,5;R$ 700\nben;8,5 mil;2.000;4;R$ 250\n",
    "Indonesian": "No;Username;Jumlah Pengikut;Views;ER;Harga\n1;ana;120rb;30rb;2,5;700\n"
    "2;ben;8,5rb;2rb;4;250\n",
    "Chinese": "账号,粉丝数(万),平均播放量,互动率,报价\nana,12,3万,2.5%,700\n"
    "ben,0.85,2000,4%,250\n",
    "Thai": "ชื่อ,จำนวนผู้ติดตาม,ยอดวิวเฉลี่ย,ER,ราคา\nana,1.2 แสน,30000,2.5,700 บาท\n"
    "ben,8500,2000,4,250 บาท\n",
    "scaled headings": "user,Followers (M),Reach (K),ER %,cost\nana,0.12,30,2.5,700\n"
    "ben,0.0085,2,4,250\n",
    "a count": "user,followerCount,impressions,Avg. engagements,cost\nana,120000,30000,3K,700\n"
    "ben,8500,2000,340,250\n",
    "likes plus comments": "user,fans,views,mean_likes,mean_comments,cost\n"
    "ana,120000,30000,2900,100,700\nben,8500,2000,340,,250\n",
    "a rate before likes": "user,fans,views,likes,ER,cost\nana,120000,30000,1,2.5,700\n"
    "ben,8500,2000,1,4,250\n",
    "lookalikes": "Rank,Name,Profile,Following,Fake followers,Followers,Total views,Avg views,"
    "Comment rate,60d ER,Age,CPM,Fee\n"
    "1,Ana Lee,https://tiktok.com/@ana,310,900,120000,9000000,30000,0.2,2.5%,31,23,700\n"
    "2,Ben Roe,https://tiktok.com/@ben,95,40,8500,700000,2000,0.4,4%,24,125,250\n",
    "titles and a total": "Spring shortlist,,,,\n\nCreator,Followers,Views,ER,Fee\n"
    "ana,120000,30000,2.5%,700\nben,8500,2000,4%,250\nTotal,128500,32000,,950\n",
    "a workbook's percent format": workbook(
        {"s": [list(PLAIN), *zip(*PLAIN.values(), strict=True)]}, {"D2": "0.0%", "D3": "0%"}
    ),
    "Parquet": parquet(PLAIN),
    "JSON": json.dumps(pl.DataFrame(PLAIN).to_dicts()),
}


@pytest.mark.parametrize("spelling", SPELLINGS)
def test_every_spelling_is_a_creator_sheet_with_the_same_figures(tmp_path, spelling):
    path = save(tmp_path, SPELLINGS[spelling])
    inputs = read_inputs([path], IngestOptions())
    assert (inputs.creator_sheet, inputs.edges) == (path, None)
    card = sheet_in(tmp_path, SPELLINGS[spelling])
    assert {name: column(card, name) for name in FIGURES} == FIGURES
    assert card.reading.warnings == ()


def test_one_row_is_said_back(tmp_path):
    assert sheet_in(tmp_path, SPELLINGS["typed"]).reading.example == (
        "@Ana: 120,000 followers, 30,000 views, 3,000 engagements (2.5%); price $700"
    )


def test_options_name_the_figures(tmp_path):
    text = "Who,Size,Seen,Buzz,Followers,Fee\nana,120k,30k,2.5%,1,700\nben,8500,2k,4%,1,250\n"
    card = sheet_in(
        tmp_path, text, followers_column="size", views_column="3", engagement_column="Buzz"
    )
    assert {name: column(card, name) for name in FIGURES} == FIGURES


@pytest.mark.parametrize(
    ("heading", "cells", "people", "warning"),
    [
        ("ER", ("0.5%", "0.8%"), (50, 80), None),
        ("ER (%)", ("0.5", "0.8"), (50, 80), None),
        ("ER", ("0.5", "1.5"), (50, 150), None),
        ("ER", ("0.05", "0.2"), (500, 2000), None),
        ("ER", ("0.5", "0.8"), (5000, 8000), "fractions, .* 65%"),
        ("ER", ("0.05", "3%"), (500, 300), "without a % sign, .* fractions, .* 5%"),
        ("ER", ("0.8", "3%"), (80, 300), None),
        ("Engagement", ("450", "1.2k"), (450, 1200), None),
        ("Engagement", ("4.5", "1.2"), (450, 120), "read as rates"),
        ("Engagement", ("45", "12"), (45, 12), "read as counts"),
    ],
)
def test_engagement_is_in_percent_or_fractions_or_people(tmp_path, heading, cells, people, warning):
    text = f"user,followers,{heading},fee\nana,10000,{cells[0]},1\nben,10000,{cells[1]},1\n"
    card = sheet_in(tmp_path, text)
    assert tuple(column(card, "engagement").values()) == people
    assert re.search(warning or "^$", warnings_in(card))


def test_a_blank_figure_is_estimated_from_the_median_rate_and_marked(tmp_path):
    text = (
        "user,followers,views,ER,fee\nana,1000,100,1%,5\nben,1000,200,2%,5\ncy,1000,900,9%,5\n"
        "dee,5000,,n/a,5\neve,,400,3%,5\n"
    )
    card = sheet_in(tmp_path, text)
    assert (column(card, "views")["dee"], column(card, "followers")["eve"]) == (1000, 2000)
    assert column(card, "engagement") == {"ana": 10, "ben": 20, "cy": 90, "dee": 100, "eve": 60}
    marked = {
        figure: [key for key, flag in column(card, f"{figure}_estimated").items() if flag]
        for figure in ("followers", "views", "engagement")
    }
    assert marked == {"followers": ["eve"], "views": ["dee"], "engagement": ["dee", "eve"]}
    assert "no views for dee" in warnings_in(card)
    assert "no followers for eve" in warnings_in(card)


@pytest.mark.parametrize(
    "text",
    [
        "Channel,Subscribers\nana,10k\nben,160k\n",
        "Rank,Channel,Age,Subscribers,Comment rate\n1,ana,31,10k,0.3\n2,ben,24,160k,0.1\n",
        "Channel,Subscribers,Fee\nana,10k,\nben,160k,\n",
    ],
)
def test_without_prices_they_follow_the_stated_power_law(tmp_path, text):
    card = sheet_in(tmp_path, text)
    assert column(card, "cost") == {"ana": 20 + 80, "ben": 20 + 640}
    assert card.reading.prices_estimated
    (warning,) = card.reading.warnings
    assert "estimates" in warning


def test_with_neither_price_nor_figures_a_creator_cannot_be_hired(tmp_path):
    card = sheet_in(tmp_path, "user,followers\nana,10k\nben,\ncy,20k\n")
    assert column(card, "cost")["ben"] is None
    assert "no figures for ben" in warnings_in(card)


PLATFORMS = (
    "Name,TikTok,YT subs,YT views,TikTok followers,TikTok likes,TikTok avg views,Fee\n"
    "Ana Lee,@ana,900,400,5000,800000,2000,7\nBen Roe,@ben,300,100,7000,900000,3000,8\n"
)


@pytest.mark.parametrize(
    ("options", "followers", "views"),
    [
        ({}, 5000, 2000),
        ({"followers_column": "YT subs"}, 900, 400),
        ({"views_column": "YT views"}, 900, 400),
    ],
)
def test_all_figures_are_of_one_platform(tmp_path, options, followers, views):
    card = sheet_in(tmp_path, PLATFORMS, **options)
    assert (column(card, "followers")["ana"], column(card, "views")["ana"]) == (followers, views)
    assert card.reading.figures == ("followers", "views")


@pytest.mark.parametrize(
    ("heading", "cell", "flag"),
    [
        ("view_count", "90000000", "--views-column"),
        ("Views, last 30 days", "9000", "--views-column"),
        ("Monthly reach", "9000", "--views-column"),
        ("Reach", "0.3", "--views-column"),
        ("Reach", "30%", "--views-column"),
        ("Likes", "5M", "--engagement-column"),
        ("Engagement score", "7", "--engagement-column"),
        ("Engagement rate", "3-5%", "--engagement-column"),
    ],
)
def test_what_is_no_count_for_one_post_is_left_out_with_a_warning(tmp_path, heading, cell, flag):
    card = sheet_in(tmp_path, f'user,followers,"{heading}",fee\nana,9k,{cell},5\nben,8k,{cell},6\n')
    assert card.reading.figures == ("followers",)
    (warning,) = card.reading.warnings
    assert heading in warning
    assert flag in warning


@pytest.mark.parametrize(
    ("row", "cause"),
    [
        ("cy,-40,2%,5", "line 4: '-40' in column 'followers' is negative"),
        ("cy,40,120%,5", "line 4: '120%' in column 'ER' is over 100%"),
        ("cy,45.5,2%,5", "'45.5' in column 'followers' is no whole number"),
        ("cy,29.0b,2%,5", "more people than there are"),
    ],
)
def test_an_impossible_figure_is_refused_unless_ties_can_stand_in(tmp_path, row, cause):
    text = f"user,followers,ER,fee\nana,900,3%,5\nben,800,4%,6\n{row}\n"
    with pytest.raises(InputError, match=cause):
        sheet_in(tmp_path, text)
    assert cause in warnings_in(card_in(tmp_path, text))


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ("user,followers,fee\nana,10k-50k,5\nben,1k-10k,6\n", "'10k-50k' .* one number"),
        ("user,ER,fee\nana,3%,5\nben,4%,6\n", "no followers to apply them to"),
        ("user,followers,fee\nana,120,000,5\nben,800,6\n", "split in two"),
    ],
)
def test_a_sheet_whose_figures_are_of_no_use_is_refused(tmp_path, text, cause):
    assert read_inputs([save(tmp_path, text)], IngestOptions()).creator_sheet
    with pytest.raises(InputError, match=cause):
        sheet_in(tmp_path, text)


def test_with_ties_a_creator_outside_them_keeps_its_figures(tmp_path):
    text = "user,followers,fee\nana,900,5\nzed,800,6\n"
    card = card_in(tmp_path, text)
    assert (card.reading.matched, column(card, "followers")) == (1, {"ana": 900, "zed": 800})
    assert "only by the sheet's figures: zed" in warnings_in(card)
    with pytest.raises(InputError, match=r"No user .* matches"):
        card_in(tmp_path, text, users=["cy"])


@pytest.mark.parametrize(
    ("heading", "cells", "shares"),
    [
        ("US", ["35%", "0.5", "n/a"], [0.35, 0.5, None]),
        ("US", ["35", "0,5", None], [0.35, 0.005, None]),
        ("US", ["1", "0.5"], [1, 0.5]),
        ("US %", ["1", "0.5"], [0.01, 0.005]),
    ],
)
def test_shares_are_read_as_rates_are(heading, cells, shares):
    assert read_shares(pl.Series(cells), heading).to_list() == pytest.approx(shares)


@pytest.mark.parametrize("cell", ["food", "-5%", "140%"])
def test_what_is_no_share_is_refused(cell):
    with pytest.raises(InputError, match=f"'{cell}' in 'US'"):
        read_shares(pl.Series(["5%", cell]), "US")


def test_numbers_for_creators_win_over_a_column_of_niches(tmp_path):
    rows = "".join(f"{100 + 7 * n},{'food' if n % 2 else 'pets'},{900 + n}\n" for n in range(20))
    assert sheet_in(tmp_path, "creator_id,niche,followers\n" + rows).prices.height == 20
