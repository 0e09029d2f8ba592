#!/usr/bin/env python3
"""How far the menu is from its bound, on lists of real size. Needs `pip install ortools`.

Each figure is a percentage. CP-SAT gets 10 s, and its menu and its bound are both measured against the service's
bound after 1 s. So its bound is the tighter one only where that figure is below zero.
"""

from common import Server, cases
from kitchen_model import Json, Kitchen
from wishes import solve

LIMITS_MS = [100, 200, 1000]
CP_SAT_SECONDS = 10


def ends(answer: Json, is_rated: bool) -> tuple[float, float] | None:
    """Of the menu and its bound: the benefit, or without ratings minus the cost."""
    if not answer.get("menu"):
        return None
    if is_rated:
        return answer["benefit"], answer.get("benefit_bound", answer["benefit"])
    return -answer["total_cost"], -answer.get("cost_bound", answer["total_cost"])


def distance(lower: float, upper: float) -> str:
    return f"{100 * (upper - lower) / max(abs(lower), abs(upper), 1):.2f}"


def cells(port: int, problem: Json) -> list[str]:
    is_rated = "benefit" in problem["dishes"][0]
    ours = [ends(solve(port, problem, limit), is_rated) for limit in LIMITS_MS]
    own = [distance(*it) if it else "no menu" for it in ours]
    if ours[-1] is None:
        return own
    bound = ours[-1][1]
    kitchen = Kitchen(problem)
    found, least = kitchen.best_within(-kitchen.gain() if is_rated else kitchen.cost, CP_SAT_SECONDS)
    unit = -100 if is_rated else -1
    return [*own, "no menu" if found is None else distance(found / unit, bound), distance(bound, least / unit)]


def main() -> None:
    heads = [*(f"{limit / 1000} s" for limit in LIMITS_MS), "CP-SAT", "its bound"]
    print(f"{'Percent from the bound':28}{'dishes':>7}" + "".join(f"{it:>10}" for it in heads))
    with Server() as server:
        for name, problem in cases("large ").items():
            row = "".join(f"{it:>10}" for it in cells(server.port, problem))
            print(f"{name:28}{len(problem['dishes']):7}{row}", flush=True)


if __name__ == "__main__":
    main()
