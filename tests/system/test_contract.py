"""Tools that know only openapi.yaml, and the Kubernetes schema, against the real thing."""

import io
import pathlib
import random
import re
import subprocess
import sys

from harness import ROOT, Server

TOOLS = pathlib.Path(sys.executable).parent
SPEC = ROOT / "openapi.yaml"


def test_schemathesis_gets_no_answer_that_the_file_does_not_describe(tmp_path):
    checks = [
        "not_a_server_error",
        "status_code_conformance",
        "content_type_conformance",
        "response_headers_conformance",
        "response_schema_conformance",
        "unsupported_method",
    ]
    with Server() as server:
        command = [TOOLS / "schemathesis", "run", SPEC, f"--url=http://127.0.0.1:{server.port}"]
        options = ["--seed=1", "--max-examples=100", "--max-redirects=0", "--checks=" + ",".join(checks)]
        assert subprocess.run(command + options, cwd=tmp_path, timeout=600).returncode == 0


def test_a_generated_client_reads_every_kind_of_answer(tmp_path, monkeypatch):
    command = [TOOLS / "openapi-python-client", "generate", "--meta=none", f"--path={SPEC}"]
    subprocess.run([*command, f"--output-path={tmp_path / 'generated'}"], check=True)
    monkeypatch.syspath_prepend(tmp_path)
    from generated import Client
    from generated.api.judge import judge
    from generated.api.menus import dishes as read_table
    from generated.api.menus import solve
    from generated.models import Course, DayRule, Dish, Problem, Quota, ServedCourses, Total
    from generated.types import File

    dishes = [Dish(name="Soup", cost=2.49, benefit=5), Dish(cost=1.99, benefit=3, max_servings=1)]
    keyed = [Dish(id=7, cost=2, benefit=5), Dish(id="pie", cost=1, benefit=3, tags=["baked"])]
    rules = {"min_gap": 1, "quotas": [Quota(tag="baked", min_servings=2)]}
    calendar = {
        "day_rules": [DayRule(days=[1], dish="pie"), DayRule(days=[4], with_tags=["baked"])],
        "quotas": [Quota(tag="baked", min_gap=2), Quota(tag="baked", max_servings=1, per_days=3)],
    }
    with Server() as server, Client(base_url=f"http://127.0.0.1:{server.port}") as client:
        best = solve.sync(client=client, body=Problem(days=3, budget=20, dishes=dishes))
        none = solve.sync(client=client, body=Problem(days=3, budget=5, dishes=dishes))
        later = solve.sync(client=client, body=Problem(2, keyed, 9, history=[None, "pie", 7]))
        varied = solve.sync(client=client, body=Problem(2, keyed, 9, **rules))
        dated = solve.sync(client=client, body=Problem(4, keyed, 9, **calendar))
        spaced = [Dish(id=7, cost=2, benefit=5, min_gap=3), Dish(id="pie", cost=1, benefit=0)]
        again = solve.sync(client=client, body=Problem(3, spaced, 9, previous=[None, 7]))
        salted = [Dish.from_dict({"cost": 1, "benefit": it, "amounts": {"salt": it / 2}}) for it in (1, 3)]
        mild = solve.sync(client=client, body=Problem(3, salted, 9, totals=[Total("salt", max_=2.5)]))
        mains = [Dish(id=it, tags=["main"]) for it in (7, "pie")]
        past = [None, ServedCourses.from_dict({"main": [7]})]
        served = solve.sync(client=client, body=Problem(2, mains, courses=[Course("main")], history=past))
        near = solve.sync(client=client, body=Problem(1, salted, totals=[Total("salt", min_=2, soft=True)]))
        table = File(io.BytesIO("Ruoka,Hinta\nPää,2".encode("latin1")))
        sheet = read_table.sync(client=client, body=table, name="Ruoka", cost="Hinta", encoding="latin1")
        judged = judge.sync(client=client, body=File(io.BytesIO(b"1 1 5\n3 5\n0 0 0\n")))
        hasty = solve.sync(client=client, body=Problem.from_dict({**hard_problem(), "time_limit_ms": 100}))
    assert (best.status, best.benefit, best.total_cost) == ("optimal", 13, 6.97)
    assert ([day.dish for day in best.menu], best.menu[0].name) == ([1, 2, 1], "Soup")
    assert (none.status, none.menu, none.minimum_budget) == ("infeasible", [], 6.97)
    assert [day.id for day in later.menu] == ["pie", 7]
    assert [day.id for day in varied.menu] == ["pie", "pie"]
    assert [day.id for day in dated.menu] == ["pie", 7, 7, "pie"]
    assert [day.id for day in again.menu] == ["pie", 7, "pie"]
    assert [day.dish for day in mild.menu] == [1, 2, 1]
    assert [(it.day, it.course, it.id) for it in served.menu] == [(1, "main", "pie"), (2, "main", 7)]
    assert (near.stretch_percent, near.totals[0].sums, near.violations[0].code) == (25, [1.5], "below_total")
    assert (sheet.dishes[0].name, sheet.dishes[0].cost, sheet.columns[1].read_as) == ("Pää", 2, "cost")
    assert judged == "5.0\n1 \n\n"
    assert hasty.status == "feasible" and hasty.benefit <= hasty.benefit_bound
    assert [it.name for it in (tmp_path / "generated/models").glob("*stretch*")] == ["stretching.py"]


def hard_problem():
    """Benefit equals cost, and sums of these costs lie too far apart to spend the budget."""
    costs = random.Random(1).sample(range(10**9, 10**10), 60)
    dishes = [{"cost": cost / 1000, "benefit": cost / 1000, "max_servings": 1} for cost in costs]
    return {"days": 30, "budget": sum(costs) // 2 / 1000, "dishes": dishes}


def test_the_manifests_fit_the_kubernetes_schema():
    command = [TOOLS / "kubernetes-validate", "--strict", ROOT / "deploy/kubernetes.yaml"]
    assert subprocess.run(command).returncode == 0


def test_the_pod_and_the_container_have_time_to_shut_down():
    manifest, manual = (ROOT / "deploy/kubernetes.yaml").read_text(), (ROOT / "docs/operations.md").read_text()

    def number(pattern, text):
        return int(re.search(pattern, text)[1])

    shutdown = number(r"(\d+) s by default", manual)
    delay = number(r'MENU_DRAIN_DELAY_MS, value: "(\d+)', manifest) / 1000
    assert number(r"terminationGracePeriodSeconds: (\d+)", manifest) > delay + shutdown
    assert number(r"docker run .*--stop-timeout (\d+)", manual) > shutdown
