from decimal import Decimal

import polars as pl
import pytest

from planner.core.errors import OptionError
from planner.ingest.values.amounts import parse_amount, read_amounts
from planner.ingest.values.currency import same_currency

SPELLINGS = {
    "5000": ("5000", None),
    "0.000000001": ("0.000000001", None),
    "999999999999999.123456789": ("999999999999999.123456789", None),
    ".5": ("0.5", None),
    "0,125": ("0.125", None),
    "$1,200": ("1200", "$"),
    "1.200,00 €": ("1200", "€"),
    "€5.000": ("5000", "€"),
    "1\u202f200,5\xa0zł": ("1200.5", "PLN"),
    "1.200.000": ("1200000", None),
    "CHF 1\u2019200.50": ("1200.5", "CHF"),
    "Fr. 300.\u2013": ("300", "CHF"),
    "1.200,- €": ("1200", "€"),
    "Rs. 1,20,000/-": ("120000", "Rs"),
    "₹1.5 lakh": ("150000", "₹"),
    "Rp 2,25 juta": ("2250000", "IDR"),
    "1,5jt": ("1500000", None),
    "Rp750rb": ("750000", "IDR"),
    "12,000บาท": ("12000", "฿"),
    "1.5 หมื่น": ("15000", None),
    "R$ 2 mil": ("2000", "BRL"),
    "1.2k": ("1200", None),
    "1,250K €": ("1250", "€"),
    "US$ 2M": ("2000000", "USD"),
    "R$ 1.234,56": ("1234.56", "BRL"),
    "500 kr.": ("500", "kr"),
    "$300 USD": ("300", "$"),
    "300usd": ("300", "USD"),
    "1.2E+03": ("1200", None),
    "\uff11\uff12円": ("12", "¥"),
    "$500 per post": ("500", "$"),
    "£500/Instagram reel + VAT": ("500", "£"),
    "500 (negotiable)": ("500", None),
    " Free ": ("0", None),
}


@pytest.mark.parametrize("text", SPELLINGS)
def test_an_amount_is_read_exactly(text):
    amount, currency = SPELLINGS[text]
    assert parse_amount(text) == (Decimal(amount), currency)


def test_what_is_not_one_price_has_no_amount():
    texts = ["TBD", "-", "nan", "inf", "500-800", "$500 \u2013 $800", "from $500", "500+", "5%"]
    texts += ["$5 per 1000 views", "500/month", "1,2,3", "12 34", "2024-01-31", "$ -", "#DIV/0!"]
    texts += ["1.5 mil", "500b"]
    assert read_amounts(pl.Series([*texts, None])).cells["amount"].is_null().all()


@pytest.mark.parametrize(
    "text", ["-5", "$-5", "\u22125 €", "5-", "", "lots", "1e99", "5.000", "$5 EUR"]
)
def test_a_budget_that_is_wrong_or_ambiguous_is_refused(text):
    with pytest.raises(OptionError):
        parse_amount(text)


@pytest.mark.parametrize(
    ("texts", "first"),
    [
        (["1.200", "9,5"], "1200"),
        (["1.200", "9.5"], "1.2"),
        (["1,200", "9,5"], "1.2"),
        (["1,200", "9.5"], "1200"),
        (["1.200", "1.000.000"], "1200"),
        (["1.200", "0.125"], "1.2"),
        (["1,200", "950"], "1200"),
        (["1.200 €", "950 €"], "1200"),
        (["1.500rb", "750rb"], "1500000"),
        (["1,234K", "450.5K"], "1234000"),
        (["1.500k", "450.5k"], "1500"),
        (["1.250k", "950"], "1250"),
        (["1.250M", "750k"], "1250000"),
        (["15 mil", "1,2 mi"], "15000"),
    ],
)
def test_the_column_settles_an_ambiguous_mark(texts, first):
    amounts = read_amounts(pl.Series(texts))
    assert (amounts.cells["amount"][0], amounts.guessed) == (Decimal(first), False)


def test_a_sign_agrees_with_the_codes_that_use_it():
    assert all(same_currency(a, b) for a, b in [("$", "USD"), ("CAD", "$"), ("eur", "€")])
    assert not any(same_currency(a, b) for a, b in [("$", "€"), ("USD", "CAD"), ("£", "EUR")])


@pytest.mark.parametrize(
    ("text", "meant"), [("$2.125", "2.125"), ("1.375 GBP", "1.375"), ("€1.200", "1200")]
)
def test_an_amount_per_person_may_be_finer_than_a_cent(text, meant):
    assert parse_amount(text, per_person=True)[0] == Decimal(meant)


def test_an_amount_per_person_in_a_currency_of_either_mark_is_asked_about():
    with pytest.raises(OptionError, match=r"write 2125 or 2\.125"):
        parse_amount("€2.125", per_person=True)
    assert parse_amount("€2.125")[0] == 2125


@pytest.mark.parametrize("text", ["$2.100", "£12.500", "2.100"])
def test_a_round_amount_per_person_is_not_taken_for_thousands(text):
    with pytest.raises(OptionError, match="two ways"):
        parse_amount(text, per_person=True)
