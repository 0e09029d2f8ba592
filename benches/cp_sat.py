#!/usr/bin/env python3
"""Times the seeded cases over HTTP against CP-SAT with one worker. Needs `pip install ortools`.

Arguments keep only the cases whose names begin with one of them.
"""

import collections
import itertools
import json
import math
import statistics
import sys
import time

from common import Server, cases, request
from ortools.sat.python import cp_model

# For each of the two objectives. Whichever gives up is counted at the time that it took.
PATIENCE_SECONDS = 5


def by_servings(problem):
    """The model, its benefit in halves and its cost. It has the service's insight that only servings matter."""
    days, gap, model = problem["days"], problem.get("min_gap") or 1, cp_model.CpModel()
    rounds = math.ceil(days / gap)
    count = cost = halves = in_every_round = 0
    tagged, cooked = collections.defaultdict(int), []
    for number, dish in enumerate(problem["dishes"], 1):
        rest = max((gap - ago for ago, it in enumerate(problem["history"][::-1], 1) if it == number), default=0)
        most = min(math.ceil((days - max(rest, 0)) / gap), dish.get("max_servings") or days)
        servings = model.new_int_var(0, most, "")
        earned = 2 * servings
        if 2 * most > days + 1:
            earned = model.new_int_var(0, days + 1, "")
            model.add(earned <= 2 * servings)
            model.add(earned <= 3 * (days + 1 - servings))
        if gap > 1 and most == rounds:
            is_in_last = model.new_bool_var("")
            model.add(servings <= rounds - 1 + is_in_last)
            in_every_round += is_in_last
        for tag in dish.get("tags", []):
            tagged[tag] += servings
        cooked.append(servings)
        count += servings
        cost += dish["cost"] * servings
        halves += dish["benefit"] * earned
    model.add(count == days)
    model.add(cost <= problem["budget"])
    model.add(in_every_round <= days - (rounds - 1) * gap)
    for quota in problem.get("quotas", []):
        model.add_linear_constraint(tagged[quota["tag"]], quota["min_servings"], quota["max_servings"])
    for total in problem.get("totals", []):
        amounts = [dish["amounts"][total["amount"]] for dish in problem["dishes"]]
        model.add_linear_constraint(cp_model.LinearExpr.weighted_sum(cooked, amounts), total["min"], total["max"])
    return model, halves, cost


def by_days(problem):
    """The same with a variable for each dish and day, as calendar rules need."""
    model, dishes, past = cp_model.CpModel(), problem["dishes"], len(problem["history"])
    menu = [[int(number == it) for number in range(1, len(dishes) + 1)] for it in problem["history"]]
    menu += [[model.new_bool_var("") for _ in dishes] for _ in range(problem["days"])]
    plan = range(past, len(menu))

    def count(days, members):
        return sum(menu[day][index] for day in days for index in members)

    def tagged(tags):
        return [index for index, dish in enumerate(dishes) if set(tags) & set(dish["tags"])]

    def keep_apart(members, gap):
        for day in plan if gap > 1 else []:
            earlier = range(max(0, day - gap + 1), day)
            recent = any(count([it], members) for it in earlier if it < past)
            model.add(count([it for it in earlier if it >= past] + [day], members) <= 1 - recent)

    halves = cost = 0
    for index, dish in enumerate(dishes):
        gap = dish.get("min_gap") or problem.get("min_gap") or 1
        keep_apart([index], gap)
        halves += 2 * dish["benefit"] * count(plan, [index])
        cost += dish["cost"] * count(plan, [index])
        for day, length in itertools.product([] if gap > 1 else plan, [2, 3]):
            if day - length + 1 < 0:
                continue
            in_a_run = model.new_bool_var("")
            model.add(count(range(day - length + 1, day + 1), [index]) <= length - 1 + in_a_run)
            halves -= dish["benefit"] * in_a_run
    model.add(cost <= problem["budget"])
    for day in plan:
        model.add_exactly_one(menu[day])
    for rule in problem.get("day_rules", []):
        members = [rule["dish"] - 1] if "dish" in rule else tagged(rule.get("with_tags") or rule["without_tags"])
        for day in rule["days"]:
            model.add(count([past + day - 1], members) == int("without_tags" not in rule))
    for quota in problem.get("quotas", []):
        keep_apart(tagged([quota["tag"]]), quota.get("min_gap", 1))
        for first in plan[:: quota["per_days"]] if "per_days" in quota else []:
            end = first + quota["per_days"]
            block, lacking = count(range(first, min(end, len(menu))), tagged([quota["tag"]])), max(0, end - len(menu))
            model.add_linear_constraint(block, quota["min_servings"] - lacking, quota["max_servings"])
    for total in problem.get("totals", []):
        amounts = [dish["amounts"][total["amount"]] for dish in dishes]
        for first in plan[:: total["per_days"]]:
            block = sum(menu[first : first + total["per_days"]], [])
            amount = cp_model.LinearExpr.weighted_sum(block, amounts * total["per_days"])
            model.add_linear_constraint(amount, total["min"], total["max"])
    return model, halves, cost


def cp_sat(name, problem):
    """The best (benefit, cost), which is (0, 0) if there is no menu, or None without a proof in time."""
    has_calendar = name.startswith(("calendar", "household", "kitchen")) and "PlanTotals" not in name
    model, halves, cost = (by_days if has_calendar else by_servings)(problem)
    solver = cp_model.CpSolver()
    solver.parameters.linearization_level = 2 if has_calendar else 1
    solver.parameters.num_workers = 1
    solver.parameters.max_time_in_seconds = PATIENCE_SECONDS
    model.maximize(halves)
    status = solver.solve(model)
    if status != cp_model.OPTIMAL:
        return (0, 0) if status == cp_model.INFEASIBLE else None
    best = solver.value(halves)
    model.add(halves >= best)
    model.minimize(cost)
    return (best / 2, solver.value(cost)) if solver.solve(model) == cp_model.OPTIMAL else None


def timed(work, *arguments):
    start = time.perf_counter()
    return work(*arguments), 1000 * (time.perf_counter() - start)


def median_call(*arguments):
    """The answer, and the median milliseconds of five calls that each open a connection, or of one slow one."""
    calls = [timed(request, *arguments)]
    calls += [timed(request, *arguments) for _ in range(4) if calls[0][1] < 500]
    return calls[0][0][1], statistics.median(milliseconds for _, milliseconds in calls)


def has_given_up(answer: dict) -> bool:
    """Whether the service ended without a proof, with a menu or with none."""
    return answer.get("status") == "feasible" or answer.get("code") == "solve_limit_exceeded"


def compare(port, name, problem):
    """Prints and returns how many times as fast the service is."""
    expected, theirs = timed(cp_sat, name, problem)
    body, ours = median_call(port, "/v1/solve", json.dumps({**problem, "time_limit_ms": 10_000}))
    answer = json.loads(body)
    is_proved = not has_given_up(answer)
    assert not is_proved or expected in (None, (answer.get("benefit", 0), answer.get("total_cost", 0))), name
    note = ("" if expected else "  CP-SAT gave up") + ("" if is_proved else "  the service gave up")
    print(f"{name:42}{theirs:12.1f}{ours:12.2f}{theirs / ours:10.2f}{note}", flush=True)
    return theirs / ours


def main():
    with Server() as server:
        groups = [["month", "year"], ["prices"], ["canteen"], ["calendar"], ["household"], ["kitchen"]]
        for group in [sys.argv[1:]] if sys.argv[1:] else groups:
            print(f"{'':42}{'CP-SAT ms':>12}{'HTTP ms':>12}{'ratio':>10}")
            ratios = [compare(server.port, *case) for case in cases(*group).items()]
            mean, slower = statistics.geometric_mean(ratios), sum(ratio < 1 for ratio in ratios)
            print(f"geometric mean {mean:.0f}, least {min(ratios):.1f}, slower on {slower}\n")
        print(f"/healthz from the same client: {median_call(server.port, '/healthz')[1]:.2f} ms")


if __name__ == "__main__":
    main()
