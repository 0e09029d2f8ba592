"""deploy/nginx.conf in front of two replicas."""

import collections
import concurrent.futures
import contextlib
import http.client
import json
import re
import shutil
import socket
import subprocess
import threading
import time

import pytest
from harness import ROOT, Server, free_port, request, wait_until_listening

SITE = (ROOT / "deploy/nginx.conf").read_text()

# Ten thousand days take a few milliseconds, so some request is nearly always in flight.
PROBLEM = json.dumps({"days": 10000, "budget": 20000, "dishes": [{"cost": 1, "benefit": 3}] * 2})


# What Debian's package puts in sites-enabled, which nginx reads after conf.d.
STOCK_SITE = "server { listen 80 default_server; listen [::]:80 default_server; server_name _; return 404; }"
OTHER_SITE = r"server { listen 80; listen [::]:80; server_name ~^shop\.; return 418; }"


@contextlib.contextmanager
def nginx(folder, upstreams, *changes):
    """Yields the port of nginx. Only the ports in the site are changed, and what `changes` says."""
    port, site = free_port(), SITE + STOCK_SITE + OTHER_SITE
    for old, new in [
        ("listen 80", f"listen 127.0.0.1:{port}"),
        ("listen [::]:80", f"listen [::1]:{port}"),
        (":8081 ", f":{upstreams[0]} "),
        (":8082 ", f":{upstreams[1]} "),
        *changes,
    ]:
        assert old in site
        site = site.replace(old, new)
    kinds = ["client_body", "proxy", "fastcgi", "uwsgi", "scgi"]
    paths = "".join(f"{kind}_temp_path {folder};" for kind in kinds)
    main = "daemon off; master_process off; pid nginx.pid; events {}"
    (folder / "nginx.conf").write_text(f"{main} http {{ access_log off; {paths}\n{site} }}")
    program = shutil.which("nginx") or "/usr/sbin/nginx"
    with subprocess.Popen([program, "-p", folder, "-c", "nginx.conf", "-e", "stderr"]) as process:
        try:
            wait_until_listening(port)
            yield port
        finally:
            process.terminate()


@pytest.fixture
def gateway(tmp_path):
    """The port of nginx, and its replicas."""
    with Server() as first, Server() as second, nginx(tmp_path, [first.port, second.port]) as port:
        yield port, [first, second]


def own_error(port, headers):
    """Posts nothing, and returns the status, the code and the ids of the problem document."""
    with contextlib.closing(http.client.HTTPConnection("127.0.0.1", port, timeout=60)) as connection:
        connection.request("POST", "/v1/solve", headers=headers)
        answer = connection.getresponse()
        assert answer.headers["content-type"] == "application/problem+json"
        return answer.status, json.load(answer)["code"], answer.headers.get_all("x-request-id")


def test_its_names_in_either_family_get_past_the_stock_site(gateway):
    port, _ = gateway
    for address, name in [("127.0.0.1", "localhost"), ("::1", "[::1]")]:
        with contextlib.closing(http.client.HTTPConnection(address, port, timeout=60)) as connection:
            connection.request("GET", "/healthz", headers={"host": name, "x-request-id": "mine"})
            answer = connection.getresponse()
            assert (answer.status, answer.headers.get_all("x-request-id")) == (200, ["mine"])


def test_other_sites_keep_their_requests(gateway):
    for name, status in [("shop.example", 418), ("unknown.example", 404)]:
        with contextlib.closing(http.client.HTTPConnection("127.0.0.1", gateway[0], timeout=60)) as connection:
            connection.request("GET", "/healthz", headers={"host": name})
            assert connection.getresponse().status == status


def test_the_gateways_own_errors_are_problem_documents_with_an_id(tmp_path):
    with nginx(tmp_path, [free_port(), free_port()]) as port:
        assert own_error(port, {"x-request-id": "mine"}) == (502, "bad_gateway", ["mine"])
        status, code, [made] = own_error(port, {"content-length": "9000000"})
        assert (status, code, len(made)) == (413, "body_too_large", 32)
    with socket.create_server(("127.0.0.1", 0)) as silent:
        hasty = ("proxy_read_timeout 15s", "proxy_read_timeout 100ms")
        with nginx(tmp_path, [silent.getsockname()[1]] * 2, hasty) as port:
            assert own_error(port, {"x-request-id": "mine"}) == (504, "gateway_timeout", ["mine"])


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
        return int(re.search(rf"--{flag} <.*?default(?::|\s+is)\s+(\d+)", usage, re.DOTALL)[1])

    def milliseconds(directive):
        return 1000 * int(re.search(rf"\s{directive} (\d+)s;", SITE)[1])

    largest = PROBLEM.ljust(default("max-body-bytes"))
    assert request(port, "/v1/solve", largest)[0] == 200
    refusals = [request(it, "/v1/solve", largest + " ") for it in (port, replica.port)]
    assert refusals[0] == refusals[1] and refusals[0][0] == 413

    assert milliseconds("proxy_read_timeout") > default("solve-timeout-ms")
    assert milliseconds("keepalive_timeout") < default("idle-timeout-ms")
    assert milliseconds("client_body_timeout") == default("client-timeout-ms")
