from planner.solve.la import la
from tests.solve import literal
from tests.solve.instances import BUDGET, optimum, problem_of, random_instance


def test_la_is_the_printed_algorithm_and_within_19_of_the_optimum():
    for seed in range(150):
        f, costs = random_instance(seed)
        choice, _ = la(problem_of(f, costs))
        assert list(choice.users) == literal.la(f, costs, BUDGET), seed
        assert literal.spend(costs, choice.users) <= BUDGET
        assert 19 * choice.value >= optimum(f, costs), seed


def test_la_keeps_the_users_added_last():
    choice, _ = la(problem_of(lambda s: sum(3**user for user in s), [5] * 6, budget=10))
    assert choice.users == (4, 5)
