"""The plan tables. A plan's record is all that we read back; the other columns are for analysts."""

from dataclasses import replace
from datetime import UTC

import duckdb
import polars as pl

from planner.core.dataset import PRICE
from planner.core.record import PlanRecord
from planner.store import records
from planner.store.frames import insert


def stored_ids(connection: duckdb.DuckDBPyConnection) -> list[int]:
    return [id for (id,) in connection.execute("SELECT id FROM plans ORDER BY id").fetchall()]


def load(connection: duckdb.DuckDBPyConnection, id: int | None = None) -> list[PlanRecord]:
    """The plan with this id, or every plan."""
    query = "SELECT record FROM plans WHERE id = coalesce(?, id) ORDER BY id"
    rows = connection.execute(query, [id]).fetchall()
    return [records.decode(record, PlanRecord) for (record,) in rows]


def add(connection: duckdb.DuckDBPyConnection, plan: PlanRecord) -> PlanRecord:
    plan = replace(plan, id=max(stored_ids(connection), default=0) + 1)
    insert(connection, "plans", _plan_row(plan))
    insert(connection, "plan_seeds", _seed_rows(plan))
    insert(connection, "plan_offers", _offer_rows(plan))
    return plan


def _plan_row(plan: PlanRecord) -> pl.DataFrame:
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


def _seed_rows(plan: PlanRecord) -> pl.DataFrame:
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


def _offer_rows(plan: PlanRecord) -> pl.DataFrame:
    rows = [
        (plan.id, rank, offer.name, offer.cost)
        for rank, seed in enumerate(plan.seeds, 1)
        for offer in seed.offers
    ]
    columns = {"plan_id": pl.Int32(), "rank": pl.Int32(), "offer": pl.String(), "cost": PRICE}
    return pl.DataFrame(rows, columns, orient="row")
