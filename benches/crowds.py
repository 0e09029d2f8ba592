#!/usr/bin/env python3
"""The server's peak resident memory under the crowds that take the most, beside the sizing formula."""

import collections
import concurrent.futures
import contextlib
import io
import json
import pathlib
import random
import re
import resource
import socket
import string
import time
import zipfile
from typing import Any

from common import Server, cases

WORKERS, MAX_BODY = 2, 8 << 20
FORM = "content-type: multipart/form-data; boundary=cut\r\n"


def formula_mib(connections, solve_memory, queue):
    """As in docs/operations.md."""
    return 32 + WORKERS * (solve_memory + 16 * MAX_BODY / 2**20) + 64 + queue * 12 + connections / 5


def post(path, body, headers=""):
    body = body if isinstance(body, bytes) else body.encode()
    return f"POST {path} HTTP/1.1\r\nhost: bench\r\ncontent-length: {len(body)}\r\n{headers}\r\n".encode() + body


def workbook(rows: str) -> bytes:
    """The least that is read as one."""
    kind = "http://schemas.openxmlformats.org/officeDocument/2006/relationships"
    link = '<Relationships><Relationship Id="a" Type="{}" Target="{}"/></Relationships>'.format
    parts = {
        "_rels/.rels": link(f"{kind}/officeDocument", "xl/workbook.xml"),
        "xl/_rels/workbook.xml.rels": link(f"{kind}/worksheet", "worksheets/a.xml"),
        "xl/workbook.xml": '<workbook><sheets><sheet name="a" r:id="a"/></sheets></workbook>',
        "xl/worksheets/a.xml": f"<worksheet><sheetData>{rows}</sheetData></worksheet>",
    }
    saved = io.BytesIO()
    with zipfile.ZipFile(saved, "w", zipfile.ZIP_DEFLATED) as archive:
        for name, text in parts.items():
            archive.writestr(name, text)
    return saved.getvalue()


def plain_dishes(rng: random.Random) -> list[dict[str, Any]]:
    """As many as a request may have."""
    return [{"cost": rng.randint(100, 999), "amounts": {"kcal": rng.randint(200, 900)}} for _ in range(10000)]


def worst_standard(dishes: list[dict[str, Any]], rng: random.Random) -> dict[str, Any]:
    """The longest cycle, with the most runs, gaps by tag, pairs and shares."""
    tags = [str(number) for number in range(128)]
    share = {"amount": "cost", "percent_of": "kcal", "min": 50, "max": 150, "per_days": 1}
    return {
        "days": 550,
        "cycle": True,
        "courses": [{"tag": "a", "max_servings": 2}],
        "quotas": [{"tag": tag, "min_servings": 1, "in_any_days": 275, "min_gap": 2} for tag in tags],
        "pairs": [{"tag": tag, "with_tags": rng.sample(tags, 60)} for tag in tags],
        "totals": [{**share, "min": 50 - number} for number in range(32)],
        "dishes": [{**it, "benefit": rng.randint(1, 999), "tags": ["a", *rng.sample(tags, 3)]} for it in dishes],
    }


def crowds():
    """Yields a name, what each client sends, how many there are, and the search memory and queue.

    Those two are small where the crowd has no use for them, so that they hide nothing in the formula.
    """
    long_winded = {"days": 10000, "budget": 0, "dishes": [{"name": "\x01" * 500, "cost": 0, "benefit": 1}]}
    yield "answers of 30 MB", post("/v1/solve", json.dumps(long_winded)), 500, 1, 4
    yield "judge answers of 10 MB", post("/v1/judge", "10000 2 10000\n1 1\n1 2\n" * 500), 60, 1, 4

    part = '--cut\r\ncontent-disposition: form-data; name="{}"\r\n\r\n{}\r\n'.format
    form = part("input", "1 1 0 1 1\n" * (MAX_BODY // 10 - 50)) + part("output", "") + "--cut--\r\n"
    yield "8 MiB forms, answers of 78 MB", post("/v1/judge/check", form, FORM), 7, 1, 4

    def tagged(dishes, spell):
        tags = (list(map(spell, range(128 * dish, 128 * dish + 128))) for dish in range(dishes))
        problem = {"days": 10000, "budget": 1e4, "dishes": [{"cost": 1, "benefit": 1, "tags": it} for it in tags]}
        return post("/v1/solve", json.dumps(problem, separators=(",", ":"), ensure_ascii=False))

    letters = string.ascii_lowercase + string.digits
    yield "1.1 million tags", tagged(8900, lambda it: "".join(letters[it // 36**at % 36] for at in range(4))), 7, 1, 4
    yield "tags that unfold elevenfold", tagged(108, lambda it: f"{it:05}" + "\ufdfa" * 195), 7, 1, 4
    amounts = {"cost": 1, "benefit": 1, "amounts": {f"{first}{it}": it for first in "abcdefgh" for it in range(8)}}
    totals = [{"amount": name, "max": 1e5} for name in list(amounts["amounts"])[:32]]
    weighed = {"days": 10000, "budget": 1e4, "dishes": [amounts] * 10000, "totals": totals}
    yield "640,000 amounts", post("/v1/solve", json.dumps(weighed, separators=(",", ":"))), 7, 1, 4
    dish = {"tags": list(string.ascii_lowercase[:24])}
    in_courses = {"days": 45, "courses": [{"tag": tag} for tag in dish["tags"]], "dishes": [dish] * 32}
    in_courses["history"] = [{"a": [1]}] * (MAX_BODY // 10 - 1000)
    yield "a history of 830,000 days", post("/v1/solve", json.dumps(in_courses, separators=(",", ":"))), 7, 1, 4
    columns = "".join(f",{'é' * 40}{number}" for number in range(64))
    rows = "".join(f"\n{number}{',1' * 64}{',x' * 330}" for number in range(10000))
    yield "tables of 4 million cells", post("/v1/dishes", f"name{columns}{',notes' * 330}{rows}"), 7, 1, 4
    cells = f"<row>{'<c><v>12345678</v></c>' * 100}</row>" * 15000
    yield "workbooks that unpack to 32 MiB", post("/v1/dishes", workbook(cells)), 30, 1, 32
    rng = random.Random(0)
    dishes = plain_dishes(rng)
    exact = {"amount": "kcal", "min": 9000, "max": 9000, "per_days": 1, "soft": True}
    trays = {"days": 45, "min_gap": 30, "courses": [{"tag": "a", "max_servings": 24}], "totals": [exact]}
    trays["dishes"] = [{**it, "benefit": rng.randint(1, 9), "tags": ["a"]} for it in dishes]
    yield "trays of 24 from 10,000 dishes", post("/v1/solve", json.dumps(trays)), 130, 256, 64
    courses = [{"tag": tag} for tag in dish["tags"]]
    kcal = [{**exact, "min": 9000 + it, "max": 9100} for it in range(32)]
    wishes = {"days": 45, "courses": courses, "totals": kcal, "stretch": "where_needed", "fade_percent": 1, "seed": 1}
    wishes["dishes"] = [{**it, **dish, "benefit": rng.randint(1, 999)} for it in dishes]
    wishes["previous"] = [{tag: rng.sample(range(1, 10001), 32) for tag in dish["tags"]} for _ in range(45)]
    wishes["day_rules"] = [{"days": [day], "without_dishes": list(range(day, 10001, 2))} for day in range(1, 46)]
    yield "every wish at its worst", post("/v1/solve", json.dumps({**wishes, "fewest_changes": True})), 130, 256, 64
    yield "every standard at its worst", post("/v1/solve", json.dumps(worst_standard(dishes, rng))), 130, 256, 64
    for name, problem in cases("intractable", "most quotas", "largest calendar").items():
        yield name, post("/v1/solve", json.dumps(problem)), 130, 256, 64
    yield "unfinished 60 kB headers", b"GET / HTTP/1.1\r\nx: " + b"x" * 60000, 2000, 1, 0


def status_unread(client, message):
    """Sends the message, and looks at the answer's status without taking any of it."""
    try:
        client.sendall(message)
        return client.recv(12, socket.MSG_PEEK)[9:].decode() if message.startswith(b"POST") else "none"
    except OSError:
        return "closed"


def resident_memory():
    resource.setrlimit(resource.RLIMIT_NOFILE, [resource.getrlimit(resource.RLIMIT_NOFILE)[1]] * 2)
    print(f"\n{'Clients that never read':32}{'count':>6}{'peak MiB':>10}{'formula':>9}  statuses")
    for name, message, count, solve_memory, queue in crowds():
        flags = [f"--workers={WORKERS}", f"--solve-memory-mib={solve_memory}", f"--max-queue={queue}"]
        with Server(*flags) as server, contextlib.ExitStack() as stack:
            address = ("127.0.0.1", server.port)
            clients = [stack.enter_context(socket.create_connection(address, 60)) for _ in range(count)]
            with concurrent.futures.ThreadPoolExecutor(200) as pool:
                answers = []
                for client in clients:
                    answers.append(pool.submit(status_unread, client, message))
                    time.sleep(1 / count)
            time.sleep(1)
            status = pathlib.Path(f"/proc/{server.process.pid}/status").read_text()
        peak = int(re.search(r"VmHWM:\s+(\d+)", status)[1]) // 1024
        allowed = formula_mib(count, solve_memory, queue)
        statuses = dict(collections.Counter(answer.result() for answer in answers))
        print(f"{name:32}{count:6}{peak:10}{allowed:9.0f}  {statuses}", flush=True)
        assert peak <= allowed, "the sizing formula does not hold"


if __name__ == "__main__":
    resident_memory()
