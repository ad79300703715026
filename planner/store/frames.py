"""Move tables between Polars and DuckDB over the Arrow C stream, which needs no pyarrow."""

import duckdb
import polars as pl


def fetch(connection: duckdb.DuckDBPyConnection, query: str) -> pl.DataFrame:
    return pl.DataFrame(connection.sql(query)).rechunk()


def insert(connection: duckdb.DuckDBPyConnection, table: str, frame: pl.DataFrame) -> None:
    """Columns go by name, and those that the frame lacks are null."""
    connection.register("incoming", frame.__arrow_c_stream__())
    connection.execute(f"INSERT INTO {table} BY NAME FROM incoming")
    connection.unregister("incoming")


def is_numbered(size: int, *columns: pl.Series) -> bool:
    """Whether every value is a row number of a table of this size.

    Compiled code trusts these numbers, and an analyst may have edited the tables.
    """
    return all(not each.has_nulls() and each.is_between(0, size - 1).all() for each in columns)
