"""Tools that know only openapi.yaml, and the Kubernetes schema, against the real thing."""

import pathlib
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


def test_a_generated_client_reads_optimal_and_infeasible_answers(tmp_path, monkeypatch):
    command = [TOOLS / "openapi-python-client", "generate", "--meta=none", f"--path={SPEC}"]
    subprocess.run([*command, f"--output-path={tmp_path / 'generated'}"], check=True)
    monkeypatch.syspath_prepend(tmp_path)
    from generated import Client
    from generated.api.menus import solve
    from generated.models import Dish, Problem

    dishes = [Dish(name="Soup", cost=2.49, benefit=5), Dish(cost=1.99, benefit=3, max_servings=1)]
    with Server() as server, Client(base_url=f"http://127.0.0.1:{server.port}") as client:
        best = solve.sync(client=client, body=Problem(days=3, budget=20, dishes=dishes))
        none = solve.sync(client=client, body=Problem(days=3, budget=5, dishes=dishes))
    assert (best.status, best.benefit, best.total_cost) == ("optimal", 13, 6.97)
    assert ([day.dish for day in best.menu], best.menu[0].name) == ([1, 2, 1], "Soup")
    assert (none.status, none.menu, none.minimum_budget) == ("infeasible", [], 6.97)


def test_the_manifests_fit_the_kubernetes_schema():
    command = [TOOLS / "kubernetes-validate", "--strict", ROOT / "deploy/kubernetes.yaml"]
    assert subprocess.run(command).returncode == 0
