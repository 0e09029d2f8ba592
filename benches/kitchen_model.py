"""A request with courses, as a model for CP-SAT."""

import math
from collections.abc import Iterator, Sequence
from typing import Any

from cp_sat import PATIENCE_SECONDS
from ortools.sat.python import cp_model

Json = dict[str, Any]
Sum = cp_model.LinearExprT


def one_worker(seconds: float) -> cp_model.CpSolver:
    solver = cp_model.CpSolver()
    solver.parameters.num_workers = 1
    solver.parameters.linearization_level = 2
    solver.parameters.max_time_in_seconds = seconds
    return solver


class Kitchen:
    """A variable for each dish and day, and for a dish with several courses, one for each of those."""

    def __init__(self, problem: Json) -> None:
        self.problem = problem = {"budget": None, "day_rules": [], "quotas": [], "pairs": []} | problem
        self.model = cp_model.CpModel()
        self.days = range(problem["days"])
        self.dishes: list[Json] = problem["dishes"]
        self.served = [[self.model.new_bool_var("") for _ in self.dishes] for _ in self.days]
        self.closed = {day - 1 for rule in problem["day_rules"] if rule.get("skip") for day in rule["days"]}
        self.cost = self.total(self.days, [dish["cost"] for dish in self.dishes])
        if problem["budget"] is not None:
            self.model.add(self.cost <= problem["budget"])
        self.add_days()
        self.add_gaps()
        self.add_quotas()
        self.add_totals()

    def total(self, days: Sequence[int], weights: list[int]) -> Sum:
        return sum(weight * self.served[day][dish] for day in days for dish, weight in enumerate(weights) if weight)

    def tagged(self, *tags: str) -> list[int]:
        return [int(any(tag in dish["tags"] for tag in tags)) for dish in self.dishes]

    def blocks(self, period: int) -> Iterator[tuple[range, int]]:
        """Those with an open day, each with how many it has."""
        for first in self.days[::period]:
            days = self.days[first : first + period]
            if count := len(set(days) - self.closed):
                yield days, count

    def runs(self, days: Sequence[int], length: int) -> list[list[int]]:
        """In a cycle, they cross its seam too."""
        if self.problem.get("cycle"):
            return [[days[(first + it) % len(days)] for it in range(length)] for first in range(len(days))]
        return [list(days[first:][:length]) for first in range(max(1, len(days) - length + 1))]

    def add_days(self) -> None:
        for day in self.days:
            servings: dict[str, list[Sum]] = {course["tag"]: [] for course in self.problem["courses"]}
            for dish, served in zip(self.dishes, self.served[day], strict=True):
                own = [tag for tag in dish["tags"] if tag in servings]
                parts = [served] if len(own) == 1 else [self.model.new_bool_var("") for _ in own]
                if len(own) != 1:
                    self.model.add(sum(parts) == served)
                for tag, part in zip(own, parts, strict=True):
                    servings[tag].append(part)
            for course in self.problem["courses"]:
                least = course.get("min_servings", 1)
                span = (0, 0) if day in self.closed else (least, course.get("max_servings", least))
                self.model.add_linear_constraint(sum(servings[course["tag"]]), *span)
            for pair in self.problem["pairs"]:
                partners = self.total([day], self.tagged(*pair["with_tags"]))
                for served, is_needy in zip(self.served[day], self.tagged(pair["tag"]), strict=True):
                    if is_needy:
                        self.model.add(served <= partners)
        for rule in self.problem["day_rules"]:
            for index, dish in enumerate(self.dishes):
                tags = set(dish["tags"])
                lacks = rule.get("course") in tags and tags.isdisjoint(rule["with_tags"])
                if lacks or tags & set(rule.get("without_tags", [])) or index + 1 in rule.get("without_dishes", []):
                    self.model.add_bool_and(~self.served[day - 1][index] for day in rule["days"])

    def add_gaps(self) -> None:
        for index, dish in enumerate(self.dishes):
            for days in self.runs(self.days, dish.get("min_gap") or self.problem["min_gap"]):
                self.model.add_at_most_one(self.served[day][index] for day in days)

    def add_quotas(self) -> None:
        open_days = [day for day in self.days if day not in self.closed]
        for quota in self.problem["quotas"]:
            weights = self.tagged(quota["tag"])
            for days in self.runs(self.days, quota["min_gap"]) if "min_gap" in quota else []:
                self.model.add(self.total(days, weights) <= 1)
            period = quota.get("per_days") or quota.get("in_any_days")
            windows = list(self.blocks(period)) if quota.get("per_days") else []
            windows += [(days, len(days)) for days in self.runs(open_days, period)] if quota.get("in_any_days") else []
            for days, count in windows:
                # A block with closed days has the part that its open days give, rounded up.
                least = math.ceil((quota.get("min_servings", 0) - (period - len(days))) * count / len(days))
                self.model.add_linear_constraint(self.total(days, weights), least, quota.get("max_servings", 999))

    def add_totals(self) -> None:
        def amounts(name: str) -> list[int]:
            return [{**dish, **dish["amounts"]}[name] for dish in self.dishes]

        for total in self.problem["totals"]:
            for days, count in self.blocks(total["per_days"]):
                own = self.total(days, amounts(total["amount"]))
                if "percent_of" in total:
                    own, unit = 100 * total["times"] * own, self.total(days, amounts(total["percent_of"]))
                else:
                    own, unit = total["per_days"] * own, count
                self.model.add(own >= total.get("min", 0) * unit)
                if "max" in total:
                    self.model.add(own <= total["max"] * unit)

    def gain(self) -> Sum:
        """In hundredths."""
        fade = self.problem.get("fade_percent")
        gain = 0
        for index, dish in enumerate(self.dishes):
            servings = sum(day[index] for day in self.served)
            if fade is None:
                gain += 100 * (dish.get("benefit") or 0) * servings
                continue
            steps = {percent: self.model.new_bool_var("") for percent in range(100, 0, -fade)}
            self.model.add(sum(steps.values()) <= servings)
            gain += (dish["benefit"] or 1) * sum(percent * step for percent, step in steps.items())
        if fade is not None and not any(dish["benefit"] for dish in self.dishes):
            gain += 100 * self.empty_places()
        return gain

    def empty_places(self) -> Sum:
        a_day = sum(it.get("max_servings", it.get("min_servings", 1)) for it in self.problem["courses"])
        return a_day * (len(self.days) - len(self.closed)) - self.total(self.days, [1] * len(self.dishes))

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
        solver = one_worker(PATIENCE_SECONDS)
        least = []
        for aim in aims:
            self.model.minimize(aim)
            status = solver.solve(self.model)
            if status != cp_model.OPTIMAL:
                return [] if status == cp_model.INFEASIBLE else None
            least.append(solver.value(aim))
            self.model.add(aim <= least[-1])
        return least

    def best_within(self, aim: Sum, seconds: float) -> tuple[int | None, float]:
        """The least of `aim` that it finds, and its bound on that."""
        solver = one_worker(seconds)
        self.model.minimize(aim)
        is_found = solver.solve(self.model) in (cp_model.OPTIMAL, cp_model.FEASIBLE)
        return solver.value(aim) if is_found else None, solver.best_objective_bound
