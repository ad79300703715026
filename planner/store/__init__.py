"""The DuckDB database: its format, all the SQL, and what keeps it safe."""

from planner.store.database import Database, Snapshot
from planner.store.network import Card

__all__ = ["Card", "Database", "Snapshot"]
