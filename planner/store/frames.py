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
