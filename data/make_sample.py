"""Write the sample network. Every account, tie and price is invented here, from a fixed seed.

Usage: python data/make_sample.py [FOLDER]
"""

import csv
import itertools
import random
import sys
from collections import Counter
from collections.abc import Iterable
from dataclasses import dataclass
from pathlib import Path

# A topic's share of the users, and the words that its creators put in their handles.
TOPICS = {
    "food": (24, "bakes cooks eats kitchen"),
    "fitness": (19, "runs lifts moves yoga"),
    "travel": (16, "roams abroad trails maps"),
    "style": (14, "wears thrifts sews looks"),
    "gaming": (12, "plays streams quests pixels"),
    "family": (9, "parents athome crafts stories"),
    "garden": (6, "grows plants digs blooms"),
}
REGIONS = ("north", "south", "east", "west")
NAMES = """ada amir ana arlo bea ben cleo dara dev eli esme finn gia hana hugo ines ivo jade jun kai
    kofi lena leo luca mara maya milo nia noor omar otis pia ravi rosa sam suki tara theo uma
    vera wren yara zed zoe"""
MOODS = """amber bold breezy calm cosy dusty early fuzzy gentle happy jolly lazy lucky mellow misty
    nimble plucky quiet rosy rusty salty shy sleepy snowy spry sunny swift tidy wild witty"""
ANIMALS = """badger bison crane deer finch fox gecko hare heron ibis koala lark lemur lynx marten
    moose moth newt otter owl panda puffin quail raven robin seal stoat swan toad yak"""
CREATORS, FANS = 300, 2700


@dataclass(frozen=True)
class Account:
    handle: str
    topic: str
    region: str
    fame: float  # draws fans
    respect: float  # draws creators, whose own audiences then hear of it
    creator: bool


def creator_handle(rng: random.Random, topic: str) -> str:
    return f"{rng.choice(NAMES.split())}_{rng.choice(TOPICS[topic][1].split())}"


def fan_handle(rng: random.Random) -> str:
    return f"{rng.choice(MOODS.split())}{rng.choice(ANIMALS.split())}{rng.randrange(99)}"


def invent_handles(rng: random.Random, topics: list[str], number: int) -> dict[str, str]:
    """Distinct creators, each with one of the topics."""
    handles: dict[str, str] = {}
    while len(handles) < number:
        [topic] = rng.choices(topics, [TOPICS[each][0] for each in topics])
        handles[creator_handle(rng, topic)] = topic
    return handles


def invent_accounts(rng: random.Random) -> list[Account]:
    accounts: dict[str, Account] = {}
    while len(accounts) < CREATORS + FANS:
        [topic] = rng.choices(list(TOPICS), [share for share, _ in TOPICS.values()])
        creator = len(accounts) < CREATORS
        handle = creator_handle(rng, topic) if creator else fan_handle(rng)
        fame = 9 * rng.lognormvariate(0.6, 1.0) if creator else 1.0
        respect = 3 * rng.lognormvariate(0, 1.2) if creator else 1.0
        region = rng.choice(REGIONS)
        accounts.setdefault(handle, Account(handle, topic, region, fame, respect, creator))
    return list(accounts.values())


def invent_follows(rng: random.Random, accounts: list[Account]) -> list[tuple[str, str]]:
    """People follow the famous, mostly in their own topic and region, so audiences overlap."""
    appeal = {
        (topic, region, creator): [
            (other.respect if creator else other.fame)
            * (45 if other.topic == topic else 1)
            * (4 if other.region == region else 1)
            for other in accounts
        ]
        for topic, region, creator in itertools.product(TOPICS, REGIONS, (False, True))
    }
    follows = set()
    for account in accounts:
        wanted = rng.randint(8, 20) if account.creator else rng.randint(3, 11)
        weights = appeal[account.topic, account.region, account.creator]
        for other in rng.choices(accounts, weights, k=wanted):
            if other is not account:
                follows.add((account.handle, other.handle))
    return sorted(follows)


def quote(rng: random.Random, followers: int) -> int:
    """Prices follow audience size, loosely: there are bargains, and there are divas."""
    return rounded_price((150 + 7 * followers**0.95) * rng.lognormvariate(0, 0.3))


def rounded_price(price: float) -> int:
    step = 10 if price < 500 else 50
    return step * round(price / step)


def write_sample(folder: Path) -> None:
    rng = random.Random(7)
    accounts = invent_accounts(rng)
    follows = invent_follows(rng, accounts)
    followers = Counter(followed for _, followed in follows)
    rates = []
    for account in sorted(accounts, key=lambda account: -followers[account.handle]):
        name = account.handle.replace("_", " ").title() if account.creator else ""
        cost = f"${quote(rng, followers[account.handle])}" if account.creator else ""
        rates.append((account.handle, name, cost, account.topic, account.region))
    write_table(folder / "follows.csv", [("follower", "followee"), *follows])
    write_table(folder / "rates.csv", [("user", "name", "cost", "topic", "region"), *rates])


def write_table(path: Path, rows: Iterable[Iterable[object]]) -> None:
    with path.open("w", encoding="utf-8", newline="") as stream:
        stream.write("# An invented sample: none of these accounts or prices is real.\n")
        csv.writer(stream, lineterminator="\n").writerows(rows)


if __name__ == "__main__":
    write_sample(Path(sys.argv[1]) if sys.argv[1:] else Path(__file__).parent / "sample")
