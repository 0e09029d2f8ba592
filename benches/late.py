#!/usr/bin/env python3
"""How long after its limit the answer comes, under the most rules of standards."""

import json
import random
import time
from typing import Any

from common import Server, request
from crowds import plain_dishes, worst_standard

LIMITS_MS = range(500, 4001, 250)


def longest_runs(dishes: list[dict[str, Any]], rng: random.Random) -> dict[str, Any]:
    """Each day is in the most runs, and only a daily total is hard to keep. So most that is read is in vain."""
    tags = [str(number) for number in range(127)]
    tagged = [{**it, "benefit": rng.randint(1, 999), "tags": ["a", *tags]} for it in dishes]
    return {
        "days": 550,
        "cycle": True,
        "courses": [{"tag": "a", "min_servings": 2, "max_servings": 2}],
        "quotas": [{"tag": tag, "min_servings": 1, "in_any_days": 549} for tag in tags],
        "totals": [{"amount": "kcal", "min": 1000, "max": 1200, "per_days": 1}],
        # Without a dish that lacks the tags, no quota could be broken.
        "dishes": [*tagged, {**dishes[0], "benefit": 0, "tags": ["a"]}],
    }


def late_ms(port: int, problem: dict[str, Any], limit_ms: int) -> tuple[float, bool]:
    """With whether the answer has a menu."""
    body = json.dumps({**problem, "time_limit_ms": limit_ms})
    start = time.perf_counter()
    status, answer = request(port, "/v1/solve", body)
    taken = time.perf_counter() - start
    assert status == 200 or json.loads(answer)["code"] == "solve_limit_exceeded", answer
    return 1000 * taken - limit_ms, status == 200


def main() -> None:
    rng = random.Random(0)
    dishes = plain_dishes(rng)
    print(f"{f'Over {len(LIMITS_MS)} limits':20}{'menus':>6}{'most ms late':>14}")
    with Server() as server:
        for name, problem in [
            ("most rules", worst_standard(dishes, rng)),
            ("longest runs", longest_runs(dishes[:2000], rng)),
        ]:
            late, has_menu = zip(*(late_ms(server.port, problem, it) for it in LIMITS_MS), strict=True)
            print(f"{name:20}{sum(has_menu):6}{max(late):14.0f}", flush=True)


if __name__ == "__main__":
    main()
