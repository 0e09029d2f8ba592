#!/usr/bin/env python3
"""Times month and year cases over HTTP against CP-SAT with one worker. Needs `pip install ortools`."""

import json
import statistics
import time

from common import Server, cases, request
from ortools.sat.python import cp_model

PATIENCE_SECONDS = 60


def cp_sat(problem):
    """The best (benefit, cost), or None without a proof in time.

    CP-SAT is given the same insight as the service: only the number of servings matters.
    """
    days, model = problem["days"], cp_model.CpModel()
    count = cost = halves = 0
    for dish in problem["dishes"]:
        most = min(days, dish.get("max_servings") or days)
        servings = model.new_int_var(0, most, "")
        earned = 2 * servings
        if 2 * most > days + 1:
            earned = model.new_int_var(0, days + 1, "")
            model.add(earned <= 2 * servings)
            model.add(earned <= 3 * (days + 1 - servings))
        count += servings
        cost += dish["cost"] * servings
        halves += dish["benefit"] * earned
    model.add(count == days)
    model.add(cost <= problem["budget"])

    solver = cp_model.CpSolver()
    solver.parameters.num_workers = 1
    solver.parameters.max_time_in_seconds = PATIENCE_SECONDS / 2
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
    print(f"{name:28}{theirs:12.1f}{ours:12.2f}{theirs / ours:10.2f}{note}", flush=True)
    return theirs / ours


def main():
    with Server("--solve-timeout-ms", str(1000 * PATIENCE_SECONDS)) as server:
        print(f"{'':28}{'CP-SAT ms':>12}{'HTTP ms':>12}{'ratio':>10}")
        ratios = [compare(server.port, *case) for case in cases("month", "year").items()]
        print(f"geometric mean {statistics.geometric_mean(ratios):.0f}, least {min(ratios):.0f}")
        print(f"/healthz from the same client: {median_call(server.port, '/healthz')[1]:.2f} ms")
        print("\nThe service's weak spot, not in the mean")
        compare(server.port, "shop prices", cases("shop")["shop prices"])


if __name__ == "__main__":
    main()
