"""Logs of posts: simulated from known chances, and replayed with none of the planner's code."""

import math
from collections import Counter, defaultdict
from dataclasses import dataclass

import numpy as np

from planner.core.options import IngestOptions
from planner.loading.intake import ingest_files
from planner.store import Database

START, DAY = 1_700_000_000, 86_400


def write_log(path, rows):
    """A row is post, author, responder (None on the post's own row) and Unix time."""
    lines = [",".join("" if cell is None else str(cell) for cell in row) for row in rows]
    path.write_text("post,author,responder,time\n" + "\n".join(lines) + "\n")


def dataset_of(folder, rows, card=None):
    """`card` is the text of a rate card or sheet, or {handle: price}."""
    write_log(folder / "log.csv", rows)
    if isinstance(card, dict):
        card = "user,cost\n" + "".join(f"{user},{cost}\n" for user, cost in card.items())
    if card:
        (folder / "rates.csv").write_text(card)
    database = Database(folder / f"{len(list(folder.iterdir()))}.duckdb")
    costs = folder / "rates.csv" if card else None
    ingest_files(database, [], costs, IngestOptions(), posts=[folder / "log.csv"])
    return database.load_dataset()


def rows_of(posts):
    """From {author: [responders of each post]}. Authors take turns, a day apart."""
    turns = sorted(
        (turn, author, fans) for author, own in posts.items() for turn, fans in enumerate(own)
    )
    return [
        (f"p{number}", author, fan, START + number * DAY + (60 if fan else 0))
        for number, (_, author, fans) in enumerate(turns)
        for fan in (None, *fans)
    ]


def replayed(rows, hires):
    """The expected number of others who respond, when each hire makes one of its posts here."""
    posts, answered = defaultdict(set), Counter()
    for post, author, responder, _ in rows:
        posts[author].add(post)
        answered[author, responder] += 1
    people = {row[2] for row in rows} - {None, *hires}
    return sum(
        1 - math.prod(1 - answered[hire, person] / len(posts[hire]) for hire in hires)
        for person in people
    )


@dataclass
class World:
    """chances[u, v] is v's chance of responding to u's usual post. A post's luck multiplies it."""

    chances: np.ndarray
    luck: float  # the standard deviation of a post's log
    rng: np.random.Generator

    @classmethod
    def random(cls, seed, authors=30, people=1500, luck=0.5):
        rng = np.random.default_rng(seed)
        follows = rng.random((authors, people)) < 0.15
        return cls(follows * rng.lognormal(-2.6, 0.6, (authors, 1)).clip(max=0.25), luck, rng)

    @property
    def prices(self):
        return {f"a{u}": 24 + 4 * u for u in range(len(self.chances))}

    def post(self, author):
        boost = self.rng.lognormal(-(self.luck**2) / 2, self.luck)
        return np.flatnonzero(self.rng.random(self.chances.shape[1]) < boost * self.chances[author])

    def log(self, posts_each):
        return rows_of(
            {
                f"a{u}": [[f"fan{v}" for v in self.post(u)] for _ in range(posts_each)]
                for u in range(len(self.chances))
            }
        )

    def campaign(self, hires):
        return len(np.unique(np.concatenate([self.post(int(hire[1:])) for hire in hires])))
