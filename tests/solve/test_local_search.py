from planner.solve.local_search import improve
from planner.solve.problem import SeedSet
from tests.solve.instances import BUDGET, problem_of, random_instance


def test_no_single_add_or_drop_helps_afterwards():
    for seed in range(40):
        f, costs = random_instance(seed)
        seed_set = SeedSet(problem_of(f, costs))
        improve(seed_set, 0.0, 10**9)
        found = frozenset(seed_set.users)
        assert sum(costs[user] for user in found) <= BUDGET
        for other in (found ^ {user} for user in range(len(costs))):
            assert sum(costs[user] for user in other) > BUDGET or f(other) <= f(found), seed


def test_one_strong_user_replaces_several_bargains():
    seed_set = SeedSet(
        problem_of(lambda s: sum([3, 3, 15][user] for user in s), [2, 2, 20]), [0, 1]
    )
    improve(seed_set, 0.0, 10**9)
    assert list(seed_set.users) == [2]


def test_no_effort_changes_nothing():
    seed_set = SeedSet(problem_of(len, [1, 1]), [0])
    improve(seed_set, 0.0, 0)
    assert list(seed_set.users) == [0]
