#!/usr/bin/env python3
"""Times a first menu, a fade, an edit and the rules of standards against CP-SAT with one worker.

The cases are kitchens with courses, each under its own random mix of rules. Needs `pip install ortools`.
"""

import collections
import json
import random
import statistics

from common import Server, cases, request
from cp_sat import PATIENCE_SECONDS, has_given_up, median_call, timed
from kitchen_model import Json, Kitchen

# The first menu is timed as the least of these limits that gives one.
LIMITS_MS = [1, 2, 3, 5, 7, 10, 15, 20, 30, 50, 100, 300, 1000, 5000]


def solve(port: int, problem: Json, limit_ms: int) -> Json:
    return json.loads(request(port, "/v1/solve", json.dumps({**problem, "time_limit_ms": limit_ms}))[1])


def first_menu(port: int, problem: Json) -> tuple[float, float, bool, bool]:
    """CP-SAT's milliseconds, the service's, and whether each gave up. Building the model does not count."""
    found, theirs = timed(Kitchen(problem).minimise, 0)
    is_answered = (limit for limit in LIMITS_MS if solve(port, problem, limit).get("code") != "solve_limit_exceeded")
    ours = next(is_answered, None)
    return theirs, ours or LIMITS_MS[-1], found is None, ours is None


def proof(port: int, problem: Json) -> tuple[float, float, bool, bool]:
    """The same for all aims."""
    kitchen = Kitchen(problem)
    aims = [kitchen.changes() if "previous" in problem else 0, -kitchen.gain(), kitchen.cost]
    expected, theirs = timed(kitchen.minimise, *aims)
    body, ours = median_call(port, "/v1/solve", json.dumps({**problem, "time_limit_ms": 1000 * PATIENCE_SECONDS}))
    answer = json.loads(body)
    if answer.get("status") == "optimal":
        found = [answer.get("changes", 0), -round(100 * answer["benefit"]), answer["total_cost"]]
        assert expected in (None, found), (expected, found)
    return theirs, ours, expected is None, has_given_up(answer)


def edited(port: int, name: str, problem: Json) -> Json | None:
    """With one serving of its menu refused on its day."""
    answer = solve(port, problem, 300)
    if not answer.get("menu"):
        return None
    serving = random.Random(name).choice(answer["menu"])
    rules = [*problem["day_rules"], {"days": [serving["day"]], "without_dishes": [serving["dish"]]}]
    return {**problem, "day_rules": rules, "previous": answer["by_day"], "fewest_changes": True}


def main() -> None:
    results = collections.defaultdict(list)
    with Server() as server:
        for name, problem in cases("mixed").items():
            results["first menu"].append(first_menu(server.port, problem))
            if "4 weeks" not in name:
                results["fade of 25"].append(proof(server.port, {**problem, "fade_percent": 25}))
            if edit := edited(server.port, name, problem):
                results["edit"].append(proof(server.port, edit))
        for name, problem in cases("standard").items():
            results["first menu to a standard"].append(first_menu(server.port, problem))
            if "4 weeks" not in name:
                results["proof to a standard"].append(proof(server.port, problem))
    print("Cases; median ms of CP-SAT and the service; the service's worst; times as fast; slower on; who gave up")
    for trial, rows in results.items():
        theirs, ours, they_gave_up, we_gave_up = zip(*rows, strict=True)
        ratios = [own / other for own, other in zip(theirs, ours, strict=True)]
        print(
            f"{trial:26}{len(rows):4}{statistics.median(theirs):9.1f}{statistics.median(ours):8.1f}{max(ours):8.0f}"
            f"{statistics.geometric_mean(ratios):8.1f}{sum(it < 1 for it in ratios):4}"
            f"  CP-SAT {sum(they_gave_up)}, the service {sum(we_gave_up)}"
        )


if __name__ == "__main__":
    main()
