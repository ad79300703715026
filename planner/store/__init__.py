"""The DuckDB database: its format, all the SQL, and what keeps it safe."""

from planner.store.database import Database, StoredCard

__all__ = ["Database", "StoredCard"]
