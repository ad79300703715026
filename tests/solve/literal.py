"""LA, EDL and greedy as printed: every user in every pass, and f called afresh each time."""

import math


def density(f, costs, user, members):
    gain = f(frozenset([*members, user])) - f(frozenset(members))
    if costs[user] == 0:
        return (math.inf if gain > 0 else -math.inf), gain
    return gain / costs[user], gain


def spend(costs, members):
    return sum(costs[user] for user in members)


def la(f, costs, budget):
    users = [user for user, cost in enumerate(costs) if cost <= budget]
    single = max(([user] for user in users), key=lambda s: f(frozenset(s)), default=[])
    x, y = [], []
    for user in users:
        if costs[user] > budget / 2:
            continue
        qualifying = []
        for z in (x, y):
            _, gain = density(f, costs, user, z)
            if gain > 0 and gain * budget >= f(frozenset(z)) * costs[user]:
                qualifying.append((gain, z))
        if qualifying:
            max(qualifying, key=lambda option: option[0])[1].append(user)
    for z in (x, y):
        while spend(costs, z) > budget:
            z.pop(0)
    return max([x, y, single], key=lambda s: f(frozenset(s)))


def edl(f, costs, budget, epsilon):
    """Return X, Y and S'."""
    s_prime = la(f, costs, budget)
    m, e = f(frozenset(s_prime)), epsilon / 14
    x, y = [], []
    if m == 0:
        return x, y, []
    for i in range(math.ceil(math.log(19 / e**2, 1 / (1 - e))) + 2):
        theta = 19 * m * (1 - e) ** i / (5 * e * budget)
        for user in range(len(costs)):
            if user in x or user in y:
                continue
            fitting = [t for t in (x, y) if spend(costs, [*t, user]) <= budget]
            options = [(density(f, costs, user, t), t) for t in fitting]
            options = [option for option in options if option[0][0] >= theta]
            if options:
                max(options, key=lambda option: option[0])[1].append(user)
    return x, y, s_prime


def greedy(f, costs, budget):
    members = []
    while True:
        fitting = [
            u
            for u in range(len(costs))
            if u not in members and spend(costs, [*members, u]) <= budget
        ]
        best = max(fitting, key=lambda user: density(f, costs, user, members)[0], default=None)
        if best is None or density(f, costs, best, members)[1] <= 0:
            return members
        members.append(best)
