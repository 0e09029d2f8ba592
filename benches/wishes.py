#!/usr/bin/env python3
"""Times a first menu, a fade and an edit against CP-SAT with one worker. Needs `pip install ortools`.

The cases are kitchens with courses, each under its own random mix of rules.
"""

import collections
import json
import random
import statistics
from collections.abc import Iterator
from typing import Any

from common import Server, cases, request
from cp_sat import PATIENCE_SECONDS, median_call, timed
from ortools.sat.python import cp_model

Json = dict[str, Any]
Sum = cp_model.LinearExprT

# The first menu is timed as the least of these limits that gives one.
LIMITS_MS = [1, 2, 3, 5, 7, 10, 15, 20, 30, 50, 100, 300, 1000, 5000]


class Kitchen:
    """A variable for each dish and day. No dish of these cases has two courses."""

    def __init__(self, problem: Json) -> None:
        self.problem = problem
        self.model = cp_model.CpModel()
        self.days = range(problem["days"])
        self.dishes: list[Json] = problem["dishes"]
        self.served = [[self.model.new_bool_var("") for _ in self.dishes] for _ in self.days]
        self.closed = {day - 1 for rule in problem["day_rules"] if rule.get("skip") for day in rule["days"]}
        self.cost = self.total(self.days, [dish["cost"] for dish in self.dishes])
        if problem["budget"] is not None:
            self.model.add(self.cost <= problem["budget"])
        self.add_days()
        self.add_windows()

    def total(self, days: range, weights: list[int]) -> Sum:
        return sum(weight * self.served[day][dish] for day in days for dish, weight in enumerate(weights) if weight)

    def tagged(self, *tags: str) -> list[int]:
        return [int(any(tag in dish["tags"] for tag in tags)) for dish in self.dishes]

    def blocks(self, period: int) -> Iterator[tuple[range, int]]:
        """Those with an open day, each with how many it has."""
        for first in self.days[::period]:
            days = self.days[first : first + period]
            if count := len(set(days) - self.closed):
                yield days, count

    def add_days(self) -> None:
        for day in self.days:
            for course in self.problem["courses"]:
                span = (0, 0) if day in self.closed else (course["min_servings"], course["max_servings"])
                self.model.add_linear_constraint(self.total(range(day, day + 1), self.tagged(course["tag"])), *span)
        for rule in self.problem["day_rules"]:
            for index, dish in enumerate(self.dishes):
                tags = set(dish["tags"])
                lacks = rule.get("course") in tags and tags.isdisjoint(rule["with_tags"])
                if lacks or tags & set(rule.get("without_tags", [])) or index + 1 in rule.get("without_dishes", []):
                    self.model.add_bool_and(~self.served[day - 1][index] for day in rule["days"])

    def add_windows(self) -> None:
        for first in self.days:
            for index, dish in enumerate(self.dishes):
                self.model.add_at_most_one(self.served[day][index] for day in self.days[first:][: dish["min_gap"]])
        for quota in self.problem["quotas"]:
            weights = self.tagged(quota["tag"])
            for first in self.days if "min_gap" in quota else []:
                self.model.add(self.total(self.days[first:][: quota["min_gap"]], weights) <= 1)
            for days, count in self.blocks(quota["per_days"]) if "per_days" in quota else []:
                least = quota.get("min_servings", 0) - (quota["per_days"] - count)
                self.model.add_linear_constraint(self.total(days, weights), least, quota.get("max_servings", 999))
        for total in self.problem["totals"]:
            weights = [total["per_days"] * {**dish, **dish["amounts"]}[total["amount"]] for dish in self.dishes]
            for days, count in self.blocks(total["per_days"]):
                span = (count * total.get("min", 0), count * total.get("max", 10**9))
                self.model.add_linear_constraint(self.total(days, weights), *span)

    def gain(self) -> Sum:
        """In hundredths."""
        fade = self.problem.get("fade_percent")
        gain = 0
        for index, dish in enumerate(self.dishes):
            servings = sum(day[index] for day in self.served)
            if fade is None:
                gain += 100 * (dish["benefit"] or 0) * servings
                continue
            steps = {percent: self.model.new_bool_var("") for percent in range(100, 0, -fade)}
            self.model.add(sum(steps.values()) <= servings)
            gain += (dish["benefit"] or 1) * sum(percent * step for percent, step in steps.items())
        return gain

    def changes(self) -> Sum:
        changes = 0
        for day, courses in enumerate(self.problem["previous"]):
            for course in self.problem["courses"]:
                old = courses.get(course["tag"], [])
                size = self.model.new_int_var(len(old), course["max_servings"], "")
                self.model.add(size >= self.total(range(day, day + 1), self.tagged(course["tag"])))
                changes += size - sum(self.served[day][number - 1] for number in old)
        return changes

    def minimise(self, *aims: Sum) -> list[int] | None:
        """The least of each aim in turn, or None without a proof in time. With no menu the list is empty."""
        solver = cp_model.CpSolver()
        solver.parameters.num_workers = 1
        solver.parameters.linearization_level = 2
        solver.parameters.max_time_in_seconds = PATIENCE_SECONDS
        least = []
        for aim in aims:
            self.model.minimize(aim)
            status = solver.solve(self.model)
            if status != cp_model.OPTIMAL:
                return [] if status == cp_model.INFEASIBLE else None
            least.append(solver.value(aim))
            self.model.add(aim <= least[-1])
        return least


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
    if answer["status"] == "optimal":
        assert expected in (None, [answer.get("changes", 0), -round(100 * answer["benefit"]), answer["total_cost"]])
    return (
        theirs,
        ours,
        expected is None,
        answer["status"] == "feasible" or answer.get("code") == "solve_limit_exceeded",
    )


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
    print("Cases; median ms of CP-SAT and the service; the service's worst; times as fast; slower on; who gave up")
    for trial, rows in results.items():
        theirs, ours, they_gave_up, we_gave_up = zip(*rows, strict=True)
        ratios = [own / other for own, other in zip(theirs, ours, strict=True)]
        print(
            f"{trial:12}{len(rows):4}{statistics.median(theirs):9.1f}{statistics.median(ours):8.1f}{max(ours):8.0f}"
            f"{statistics.geometric_mean(ratios):8.1f}{sum(it < 1 for it in ratios):4}"
            f"  CP-SAT {sum(they_gave_up)}, the service {sum(we_gave_up)}"
        )


if __name__ == "__main__":
    main()
