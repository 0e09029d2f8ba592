#!/usr/bin/env python3
"""How far the menu at the limit is from the best known, on lists of real size. Needs `pip install ortools`.

The best known is the better of the service's and CP-SAT's after 10 s.
"""

from common import Server, cases
from kitchen_model import Json, Kitchen
from wishes import solve

LIMITS_MS = [100, 1000, 10_000]


def figures(port: int, problem: Json) -> list[float | None]:
    """The service's at each limit, and CP-SAT's. More is better: the benefit, or without ratings minus the cost."""
    is_rated = "benefit" in problem["dishes"][0]
    answers = [solve(port, problem, limit) for limit in LIMITS_MS]
    ours = [(it["benefit"] if is_rated else -it["total_cost"]) if it.get("menu") else None for it in answers]
    kitchen = Kitchen(problem)
    least = kitchen.best_within(-kitchen.gain() if is_rated else kitchen.cost, LIMITS_MS[-1] / 1000)
    return [*ours, None if least is None else -least / (100 if is_rated else 1)]


def main() -> None:
    print(f"{'Percent from the best known':28}{'dishes':>7}{'0.1 s':>9}{'1 s':>9}{'10 s':>9}{'CP-SAT':>9}")
    with Server() as server:
        for name, problem in cases("large ").items():
            found = figures(server.port, problem)
            best = max(it for it in found if it is not None)
            cells = ["no menu" if it is None else f"{100 * (best - it) / abs(best):.2f}" for it in found]
            print(f"{name:28}{len(problem['dishes']):7}" + "".join(f"{it:>9}" for it in cells), flush=True)


if __name__ == "__main__":
    main()
