"""A format's true numbers as text. There 123.456 could pass for 123,456, and 123.4560 can't."""

import re

import polars as pl

LIKE_THOUSANDS = r"^(-?[1-9]\d{0,2}\.\d{3})$"
_PATTERN = re.compile(LIKE_THOUSANDS)


def with_plain_point(numbers: pl.Series) -> pl.Series:
    return numbers.str.replace(LIKE_THOUSANDS, "${1}0")


def plain_point(number: str) -> str:
    return number + "0" if _PATTERN.match(number) else number
