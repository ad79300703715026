"""The network that an ingest stores: a new one, the stored one, or with --append the two in one."""

from dataclasses import replace

import polars as pl

from planner.core.dataset import PostLog
from planner.core.errors import InputError
from planner.core.options import IngestOptions, Weights
from planner.core.phrases import count
from planner.core.source import EDGE_LIST, Source
from planner.ingest.edges.edge_list import EdgeList
from planner.ingest.kinds.responses import NAME_THE_COLUMNS
from planner.ingest.posts.post_ids import same_post
from planner.ingest.posts.post_list import PostList
from planner.loading.remarks import Remarks
from planner.network.assembly import UnpricedNetwork
from planner.network.build import build_network
from planner.network.post_log import merged_logs, network_of_log
from planner.store import Snapshot

_WEIGHTS = {
    Weights.STRENGTH: "weighted by strength",
    Weights.PROBABILITY: "weighted by probability",
    Weights.COUNT: "weighted by their count of rows",
    Weights.NONE: "unweighted",
}
_MIXED = {  # by the kind that is stored
    "log": "The stored network is a log of posts, and {file} was given as ties; if it is a log "
    "too, put --posts before its name, or else {instead}.",
    "network": "The stored network has ties without posts, so the log {file} can't be added to it; "
    "{instead}, or keep both with another --db.",
}


def new_network(
    given: EdgeList | PostList,
    stored: Snapshot,
    options: IngestOptions,
    remarks: Remarks,
    *,
    append: bool,
) -> UnpricedNetwork:
    earlier = stored.source if stored.source and stored.source.ties else None
    if earlier and append:
        _check_kinds(earlier, given, options)
        remarks.notes.append(f"Added to the stored network, which had {earlier.size}.")
    elif earlier:
        remarks.notes.append(f"Replaced the stored network, which had {earlier.size}.")
    elif append:
        remarks.notes.append("There was no stored network to add to, so this starts one.")
    basis = stored if earlier and append else Snapshot()
    network = (
        _of_edges(given, basis, options, remarks)
        if isinstance(given, EdgeList)
        else _of_posts(given, basis, options, remarks)
    )
    if not basis.source:
        return replace(network, readings=given.readings)
    return replace(
        network,
        readings=basis.source.edges + given.readings,
        invented=basis.source.invented,
    )


def stored_network(stored: Snapshot) -> UnpricedNetwork | None:
    """None unless there are ties."""
    if not (stored.source and stored.network and stored.source.ties):
        return None
    users, ties = stored.network
    return UnpricedNetwork(
        users=users,
        ties=ties,
        readings=stored.source.edges,
        weights=stored.source.weights,
        exact_ids=stored.source.exact_ids,
        invented=stored.source.invented,
        log=stored.log,
    )


def _of_edges(
    edges: EdgeList, basis: Snapshot, options: IngestOptions, remarks: Remarks
) -> UnpricedNetwork:
    users, rows = edges.users, edges.ties
    if basis.source and basis.network:
        _check_edges(basis.source, edges, options, remarks)
        known, ties = basis.network
        users, number = _united(known, users)
        rows = rows.with_columns(
            number.gather(rows[end]).alias(end) for end in ("source", "target")
        )
        if "weight" in ties.columns and "weight" not in rows.columns:
            rows = rows.with_columns(weight=1.0)
        rows = pl.concat([ties, rows], how="diagonal")
    users, ties = build_network(users, rows, edges.weights)
    return UnpricedNetwork(
        users=users, ties=ties, weights=edges.weights, exact_ids=options.exact_ids
    )


def _of_posts(
    posts: PostList, basis: Snapshot, options: IngestOptions, remarks: Remarks
) -> UnpricedNetwork:
    users, log = posts.users, posts.log
    if log.responses.is_empty() and not basis.log:
        raise InputError(
            f"{posts.readings[0].file} has no response to anyone else's post; check the file, "
            f"or {NAME_THE_COLUMNS}."
        )
    if basis.network and basis.log:
        users, number = _united(basis.network[0], users)
        log = _with_stored_labels(log, basis.log, number)
        log = merged_logs(basis.log, log, number)
        known = basis.log.responses.height + posts.log.responses.height - log.responses.height
        if known:
            remarks.notes.append(
                f"Of this call's {count(posts.log.responses.height, 'response')}, the stored log "
                f"already had {known:,}; each counts once."
            )
    return network_of_log(users, log, options.exact_ids)


def _with_stored_labels(new: PostLog, stored: PostLog, number: pl.Series) -> PostLog:
    """A second download of a file of comments is of the post that the first was."""
    ids = new.posts["id"].clone()
    for row in ids.str.ends_with("]").arg_true():
        known = stored.posts.filter(author=number[new.posts["author"][row]])["id"].drop_nulls()
        ids[row] = same_post(ids[row], known)
    return replace(new, posts=new.posts.with_columns(ids))


def _united(stored: pl.DataFrame, new: pl.DataFrame) -> tuple[pl.DataFrame, pl.Series]:
    """The stored users and then those who join them, and each of `new`'s number among those."""
    known = stored.select("handle", "key")
    everyone = pl.concat([known, new.join(known, on="key", how="anti")], how="diagonal")
    numbers = everyone.select("key", number=pl.int_range(pl.len(), dtype=pl.Int32))
    return everyone, new.join(numbers, on="key", maintain_order="left")["number"]


def _check_kinds(source: Source, given: EdgeList | PostList, options: IngestOptions) -> None:
    """Refuse what can't be mixed with the stored ties."""
    file, instead = given.readings[0].file, "replace the network by leaving out --append"
    if (source.kind == "log") != isinstance(given, PostList):
        raise InputError(_MIXED[source.kind].format(file=file, instead=instead))
    if options.exact_ids != source.exact_ids:
        how, remedy = ("with", "add") if source.exact_ids else ("without", "drop")
        raise InputError(
            f"The stored network was read {how} --exact-ids, and appended ids must be matched "
            f"the same way; {remedy} that option, or {instead}."
        )


def _check_edges(source: Source, edges: EdgeList, options: IngestOptions, remarks: Remarks) -> None:
    """Refuse weights of another kind, and warn of likely slips."""
    if edges.weights != source.weights:
        raise InputError(
            f"The stored ties are {_WEIGHTS[source.weights]}, but those of "
            f"{edges.readings[0].file} are {_WEIGHTS[edges.weights]}; read them alike with "
            f"--weights {source.weights}, or replace the network by leaving out --append."
        )
    latest = source.edges[-1]
    for reading in edges.readings:
        is_guess = options.direction is None and reading.kind == latest.kind == EDGE_LIST
        if is_guess and reading.direction != latest.direction:
            remarks.warn(
                "direction",
                f"{reading.file} was read as --direction {reading.direction}, but the file before "
                f"it as {latest.direction}. If that is wrong, ingest all the files again with "
                "--direction.",
            )
        if source.weights != Weights.NONE and reading in source.edges:
            remarks.warn(
                "ingested-twice",
                f"{reading.file} seems to have been ingested before, so its weights now count "
                "again. If that is wrong, ingest all the files again without --append.",
            )
