"""What is stored and how to get it back. Each call opens the file, does one thing and lets go."""

from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import dataclass, replace
from datetime import UTC
from pathlib import Path

import duckdb
import polars as pl

from planner.dataset import PRICE, Dataset
from planner.errors import InputError
from planner.options import Weights
from planner.record import Plan
from planner.source import Source
from planner.store import access, records, schema
from planner.store.frames import fetch, insert


@dataclass(frozen=True)
class StoredCard:
    prices: pl.DataFrame
    traits: pl.DataFrame


@dataclass(frozen=True)
class Database:
    path: Path
    patience: float = 60  # seconds to wait for another process to let go of the file

    def load_source(self) -> Source:
        with self._reading() as connection:
            return _source(connection)

    def load_dataset(self) -> Dataset:
        with self._reading() as connection:
            source = _source(connection)
            weight = "" if source.weights == Weights.NONE else ", weight"
            return Dataset(
                users=fetch(
                    connection,
                    "SELECT handle, key, audience, attention, cost, name, value FROM users",
                ),
                ties=fetch(connection, f"SELECT source, target{weight} FROM ties"),
                traits=fetch(
                    connection,
                    """SELECT id AS "user", heading AS "column", text
                    FROM rate_card_cells JOIN users USING (key) ORDER BY ALL""",
                ),
                source=source,
            )

    def save_plan(self, plan: Plan) -> Plan:
        """Store a plan under the next id, and return it with that id."""
        with access.writing(self.path, self.patience) as connection:
            [(latest,)] = connection.execute("SELECT coalesce(max(id), 0) FROM plans").fetchall()
            plan = replace(plan, id=latest + 1)
            insert(connection, "plans", _plan_row(plan))
            insert(connection, "plan_seeds", _seed_rows(plan))
        return plan

    def load_plan(self, id: int | None = None) -> Plan:
        """The plan with this id, or the latest."""
        with self._reading() as connection:
            ids = [row[0] for row in connection.execute("SELECT id FROM plans").fetchall()]
            if not ids:
                raise InputError(
                    f"{self.path} holds no plans yet; make one with `planner plan --budget 5000`."
                )
            if id is not None and id not in ids:
                raise InputError(
                    f"{self.path} has no plan {id}; the latest is {max(ids)}, "
                    "and `planner plans` lists them all."
                )
            query = "SELECT record FROM plans WHERE id = ?"
            [(record,)] = connection.execute(query, [id or max(ids)]).fetchall()
            return records.decode(record, Plan)

    def list_plans(self) -> list[Plan]:
        """Every plan, oldest first."""
        with self._reading() as connection:
            rows = connection.execute("SELECT record FROM plans ORDER BY id").fetchall()
            return [records.decode(record, Plan) for (record,) in rows]

    def save_dataset(self, dataset: Dataset) -> None:
        with access.writing(self.path, self.patience) as connection:
            for table in ("users", "ties", "source"):
                schema.renew(connection, table)
            insert(connection, "users", dataset.users.with_row_index("id"))
            insert(connection, "ties", dataset.ties)
            connection.execute("INSERT INTO source VALUES (1, ?)", [records.encode(dataset.source)])

    @contextmanager
    def _reading(self) -> Iterator[duckdb.DuckDBPyConnection]:
        if not self.path.exists():
            raise InputError(
                f"There is no database at {self.path} yet; run `planner ingest edges.csv` first, "
                "or name another with --db."
            )
        with access.reading(self.path, self.patience) as connection:
            yield connection


def _source(connection: duckdb.DuckDBPyConnection) -> Source:
    [(record,)] = connection.execute("SELECT record FROM source").fetchall()
    return records.decode(record, Source)


def _plan_row(plan: Plan) -> pl.DataFrame:
    row = {
        "id": plan.id,
        "created": plan.created.astimezone(UTC).replace(tzinfo=None),
        "objective": str(plan.options.objective),
        "budget": f"{plan.budget:f}",
        "spend": f"{plan.spend:f}",
        "currency": plan.source.currency,
        "value": plan.value,
        "upper_bound": plan.upper_bound,
        "fingerprint": plan.source.fingerprint,
        "record": records.encode(plan),
    }
    return pl.DataFrame([row], schema_overrides={"currency": pl.String})


def _seed_rows(plan: Plan) -> pl.DataFrame:
    def column(field: str, dtype: pl.DataType) -> pl.Series:
        return pl.Series([getattr(seed, field) for seed in plan.seeds], dtype=dtype)

    return pl.DataFrame(
        {
            "handle": column("user", pl.String()),
            "name": column("name", pl.String()),
            "cost": column("cost", PRICE),
            "estimated": column("estimated", pl.Boolean()),
            **{field: column(field, pl.Float64()) for field in ("marginal", "if_dropped", "alone")},
        }
    ).with_columns(plan_id=plan.id, rank=pl.int_range(1, pl.len() + 1))
