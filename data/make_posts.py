"""Write a year's log of comments and its rate card. All is invented, from a fixed seed.

Usage: python data/make_posts.py [FOLDER]
"""

import random
import sys
from datetime import UTC, datetime, timedelta
from pathlib import Path

from make_sample import TOPICS, fan_handle, invent_handles, rounded_price, write_table

AUTHORS, NICHES = 40, list(TOPICS)[:5]
START, YEAR = datetime(2025, 1, 1, tzinfo=UTC), timedelta(days=364)
REGULARS = 90  # in each niche: they comment again and again, under several of its authors
LUCKY_COMMENTS = 400  # from passers-by, under one post of the first author


def invent_posts(
    rng: random.Random, usual: float, regulars: dict[str, float]
) -> list[tuple[datetime, list[str]]]:
    """One author's posts, each with who commented: mostly regulars, and some passers-by."""
    fondness = [keenness * rng.lognormvariate(0, 1) for keenness in regulars.values()]
    loyal, posts = rng.uniform(0.4, 0.9), []
    for _ in range(rng.randint(6, 24)):
        responders = [
            rng.choices(list(regulars), fondness)[0] if rng.random() < loyal else fan_handle(rng)
            for _ in range(int(usual * rng.lognormvariate(0, 0.7)))
        ]
        posts.append((START + rng.random() * YEAR, list(dict.fromkeys(responders))))
    return posts


def write_posts(folder: Path) -> None:
    rng = random.Random(13)
    regulars = {
        niche: {fan_handle(rng): rng.lognormvariate(0, 1) for _ in range(REGULARS)}
        for niche in NICHES
    }
    rates, posts = [], []
    for handle, niche in invent_handles(rng, NICHES, AUTHORS).items():
        size = rng.lognormvariate(0, 0.8)  # sets the price, but only in part the response
        price = rounded_price((40 + 160 * size**0.9) * rng.lognormvariate(0, 0.25))
        rates.append((handle, handle.replace("_", " ").title(), f"${price}", niche))
        usual = 5 * size * rng.lognormvariate(0, 0.4)
        posts += [(time, handle, who) for time, who in invent_posts(rng, usual, regulars[niche])]
    _, _, lucky = rng.choice([post for post in posts if post[1] == rates[0][0]])
    lucky[:] = dict.fromkeys([*lucky, *(fan_handle(rng) for _ in range(LUCKY_COMMENTS))])
    log = [("post", "author", "responder", "time")]
    for number, (posted, author, responders) in enumerate(sorted(posts), 1):
        delays = [0, *sorted(rng.expovariate(1 / 5) for _ in responders)]
        for responder, hours in zip(["", *responders], delays, strict=True):
            time = f"{posted + timedelta(hours=hours):%Y-%m-%dT%H:%MZ}"
            log.append((f"p{number}", author, responder, time))
    write_table(folder / "comments.csv", log)
    write_table(folder / "rates.csv", [("user", "name", "cost", "niche"), *sorted(rates)])


if __name__ == "__main__":
    write_posts(Path(sys.argv[1]) if sys.argv[1:] else Path(__file__).parent / "sample/posts")
