#!/usr/bin/env python3
"""Throughput, latency beside hard problems and memory at its worst, with default settings. Needs Linux and `wrk`."""

import collections
import concurrent.futures
import json
import pathlib
import re
import statistics
import subprocess
import tempfile
import time

from common import Server, cases, request
from crowds import resident_memory

HARD_CLIENTS, HARD_ROUNDS = 32, 3

ROTATE_BODIES = """
local requests, last = {}, 0
function init()
  for body in io.lines("bodies") do table.insert(requests, wrk.format("POST", nil, nil, body)) end
end
function request()
  last = last % #requests + 1
  return requests[last]
end
"""


def wrk(port, path, folder, *options):
    command = ["wrk", "-t1", "-c32", "-d5s", "--latency", *options, f"http://127.0.0.1:{port}{path}"]
    report = subprocess.check_output(command, cwd=folder, text=True)
    assert "Non-2xx" not in report and "Socket errors" not in report, report
    rate, p50, p99 = (re.search(rf"{it}\s+(\S+)\n", report)[1] for it in ("Requests/sec:", " 50%", " 99%"))
    print(f"{path:10} {float(rate):8.0f} a second, p50 {p50}, p99 {p99}")
    return float(rate)


def throughput(port, bodies, folder):
    (folder / "bodies").write_text("\n".join(bodies))
    (folder / "post.lua").write_text(ROTATE_BODIES)
    for _ in range(3):
        probes, solves = wrk(port, "/healthz", folder), wrk(port, "/v1/solve", folder, "-s", "post.lua")
        print(f"ratio {solves / probes:.2f}")


def beside_hard_problems(server, bodies):
    hard = json.dumps(cases("intractable")["intractable"])

    def hard_client():
        return [request(server.port, "/v1/solve", hard)[0] for _ in range(HARD_ROUNDS)]

    latencies = collections.defaultdict(list)
    with concurrent.futures.ThreadPoolExecutor(HARD_CLIENTS) as pool:
        clients = [pool.submit(hard_client) for _ in range(HARD_CLIENTS)]
        while not all(client.done() for client in clients):
            body = bodies[len(latencies["/v1/solve"]) % len(bodies)]
            for call in (["/healthz"], ["/v1/solve", body]):
                start = time.perf_counter()
                assert request(server.port, *call)[0] == 200
                latencies[call[0]].append(1000 * (time.perf_counter() - start))
            time.sleep(0.01)
    statuses = collections.Counter(status for client in clients for status in client.result())
    print(f"\nBeside {HARD_CLIENTS} hard requests in flight, which got {dict(statuses)}")
    for path, times in latencies.items():
        p50, p99 = statistics.median(times), statistics.quantiles(times, n=100)[98]
        print(f"{path:10} {len(times)} calls, p50 {p50:.1f} ms, p99 {p99:.1f} ms, worst {max(times):.1f} ms")


def main():
    bodies = [json.dumps(problem) for problem in cases("judge").values()]
    with tempfile.TemporaryDirectory() as name:
        folder = pathlib.Path(name)
        with (folder / "log").open("w") as log, Server(log=log) as server:
            throughput(server.port, bodies, folder)
            beside_hard_problems(server, bodies)
    resident_memory()


if __name__ == "__main__":
    main()
