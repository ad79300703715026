"""The DuckDB database: its format, all the SQL, and what keeps it safe."""

from planner.store.database import Database, Snapshot

__all__ = ["Database", "Snapshot"]
