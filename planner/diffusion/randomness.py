"""Counter-based random numbers: a draw depends on its key and its number, not on other draws."""

from enum import IntEnum

import numpy as np

from planner.objectives.kernel import inlined

STRIDE = np.uint64(0x9E3779B97F4A7C15)


class Stream(IntEnum):
    """Independent supplies of randomness."""

    PILOT = 0
    CHOICE = 1
    CHECK = 2
    FORWARD = 3

    def key(self, random_seed: int) -> int:
        return int(np.random.SeedSequence([self, random_seed]).generate_state(1, "u8")[0])


@inlined
def splitmix64(state: np.uint64) -> np.uint64:
    """SplitMix64 (Steele, Lea and Flood 2014): states a STRIDE apart give independent bits."""
    state = (state ^ (state >> np.uint64(30))) * np.uint64(0xBF58476D1CE4E5B9)
    state = (state ^ (state >> np.uint64(27))) * np.uint64(0x94D049BB133111EB)
    return state ^ (state >> np.uint64(31))


@inlined
def two_uniforms(state: np.uint64) -> tuple[float, float]:
    """Two independent numbers strictly between 0 and 1."""
    bits = splitmix64(state)
    high, low = np.int64(bits >> np.uint64(32)), np.int64(bits & np.uint64(0xFFFFFFFF))
    return (float(high) + 0.5) / 2**32, (float(low) + 0.5) / 2**32
