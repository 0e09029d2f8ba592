#!/usr/bin/env python3
"""Times month and year cases over HTTP against CP-SAT with one worker. Needs `pip install ortools`."""

import collections
import json
import math
import statistics
import time

from common import Server, cases, request
from ortools.sat.python import cp_model

# For each of the two objectives. Where CP-SAT gives up, it is counted at the time that it took.
PATIENCE_SECONDS = 5


def cp_sat(problem):
    """The best (benefit, cost), or None without a proof in time.

    CP-SAT is given the same insight as the service: only the number of servings matters.
    """
    days, gap, model = problem["days"], problem.get("min_gap") or 1, cp_model.CpModel()
    rounds = math.ceil(days / gap)
    count = cost = halves = in_every_round = 0
    tagged = collections.defaultdict(int)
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
        count += servings
        cost += dish["cost"] * servings
        halves += dish["benefit"] * earned
    model.add(count == days)
    model.add(cost <= problem["budget"])
    model.add(in_every_round <= days - (rounds - 1) * gap)
    for quota in problem.get("quotas", []):
        model.add_linear_constraint(tagged[quota["tag"]], quota["min_servings"], quota["max_servings"])

    solver = cp_model.CpSolver()
    solver.parameters.num_workers = 1
    solver.parameters.max_time_in_seconds = PATIENCE_SECONDS
    model.maximize(halves)
    if solver.solve(model) != cp_model.OPTIMAL:
        return None
    best = solver.value(halves)
    model.add(halves >= best)
    model.minimize(cost)
    return (best / 2, solver.value(cost)) if solver.solve(model) == cp_model.OPTIMAL else None


def timed(work, *arguments):
    start = time.perf_counter()
    return work(*arguments), 1000 * (time.perf_counter() - start)


def median_call(*arguments):
    """The answer, and the median milliseconds of five calls that each open a connection."""
    calls = [timed(request, *arguments) for _ in range(5)]
    return calls[0][0][1], statistics.median(milliseconds for _, milliseconds in calls)


def compare(port, name, problem):
    """Prints and returns how many times as fast the service is."""
    expected, theirs = timed(cp_sat, problem)
    body, ours = median_call(port, "/v1/solve", json.dumps(problem))
    answer = json.loads(body)
    assert answer["status"] == "optimal", answer
    assert expected in (None, (answer["benefit"], answer["total_cost"])), name
    note = "" if expected else "  CP-SAT gave up"
    print(f"{name:42}{theirs:12.1f}{ours:12.2f}{theirs / ours:10.2f}{note}", flush=True)
    return theirs / ours


def main():
    with Server() as server:
        for group in (["month", "year"], ["prices"], ["canteen"]):
            print(f"{'':42}{'CP-SAT ms':>12}{'HTTP ms':>12}{'ratio':>10}")
            ratios = [compare(server.port, *case) for case in cases(*group).items()]
            print(f"geometric mean {statistics.geometric_mean(ratios):.0f}, least {min(ratios):.1f}\n")
        print(f"/healthz from the same client: {median_call(server.port, '/healthz')[1]:.2f} ms")


if __name__ == "__main__":
    main()
