"""deploy/nginx.conf in front of two replicas."""

import collections
import concurrent.futures
import json
import re
import shutil
import subprocess
import threading
import time

import pytest
from harness import ROOT, Server, free_port, request, wait_until_ready

SITE = (ROOT / "deploy/nginx.conf").read_text()

# Ten thousand days take a few milliseconds, so some request is nearly always in flight.
PROBLEM = json.dumps({"days": 10000, "budget": 20000, "dishes": [{"cost": 1, "benefit": 3}] * 2})


@pytest.fixture
def gateway(tmp_path):
    """The port of nginx, and its replicas. Only the ports in the site are changed."""
    with Server() as first, Server() as second:
        port, site = free_port(), SITE
        for old, new in [
            ("listen 80;", f"listen 127.0.0.1:{port};"),
            (":8081 ", f":{first.port} "),
            (":8082 ", f":{second.port} "),
        ]:
            assert old in site
            site = site.replace(old, new)
        kinds = ["client_body", "proxy", "fastcgi", "uwsgi", "scgi"]
        paths = "".join(f"{kind}_temp_path {tmp_path};" for kind in kinds)
        main = "daemon off; master_process off; pid nginx.pid; events {}"
        (tmp_path / "nginx.conf").write_text(f"{main} http {{ access_log off; {paths}\n{site} }}")
        program = shutil.which("nginx") or "/usr/sbin/nginx"
        with subprocess.Popen([program, "-p", tmp_path, "-c", "nginx.conf", "-e", "stderr"]) as nginx:
            try:
                wait_until_ready(port)
                yield port, [first, second]
            finally:
                nginx.terminate()


def has_solved(replica):
    return b'route="/v1/solve",status="200"' in request(replica.port, "/metrics")[1]


def test_no_request_fails_while_each_replica_restarts(gateway):
    port, replicas = gateway
    expected, done = request(port, "/v1/solve", PROBLEM), threading.Event()
    assert expected[0] == 200

    def load():
        outcomes = collections.Counter()
        while not done.is_set() and outcomes.total() < 20000:
            answer = request(port, "/v1/solve", PROBLEM)
            outcomes["right" if answer == expected else f"status {answer[0]}"] += 1
        return outcomes

    with concurrent.futures.ThreadPoolExecutor(8) as pool:
        clients = [pool.submit(load) for _ in range(8)]
        try:
            for replica in replicas * 3:
                time.sleep(0.7)
                assert has_solved(replica), "the load does not reach this replica"
                replica.stop()
                time.sleep(0.3)
                replica.start()
            assert not any(client.done() for client in clients), "the load ended early"
        finally:
            done.set()
    outcomes = sum((client.result() for client in clients), collections.Counter())
    assert list(outcomes) == ["right"], outcomes


def test_the_limits_match_the_services(gateway):
    port, (replica, _) = gateway
    usage = subprocess.check_output([replica.command[0], "--help"], text=True, env={})

    def default(flag):
        return int(re.search(rf"--{flag} <.*?\[default:\s+(\d+)", usage, re.DOTALL)[1])

    def milliseconds(directive):
        return 1000 * int(re.search(rf"\s{directive} (\d+)s;", SITE)[1])

    largest = PROBLEM.ljust(default("max-body-bytes"))
    assert request(port, "/v1/solve", largest)[0] == 200
    refusals = [request(it, "/v1/solve", largest + " ") for it in (port, replica.port)]
    assert refusals[0] == refusals[1] and refusals[0][0] == 413

    assert milliseconds("proxy_read_timeout") > default("solve-timeout-ms")
    assert milliseconds("keepalive_timeout") < default("client-timeout-ms")
    assert milliseconds("client_body_timeout") == default("client-timeout-ms")
