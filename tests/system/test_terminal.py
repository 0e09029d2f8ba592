"""The command on a terminal."""

import fcntl
import json
import os
import pathlib
import pty
import signal
import struct
import subprocess
import termios
from typing import Any

from harness import binary
from test_contract import hard_problem


def start(folder: pathlib.Path, request: dict[str, Any]) -> tuple[subprocess.Popen[bytes], int]:
    """The command, and the other end of its terminal of 80 columns."""
    (folder / "plan").write_text(json.dumps(request))
    ours, its = pty.openpty()
    fcntl.ioctl(its, termios.TIOCSWINSZ, struct.pack("4H", 24, 80, 0, 0))
    command = [binary(), "solve", folder / "plan", "--solve-timeout-ms=600000"]
    process = subprocess.Popen(command, stdout=its, stderr=its)
    os.close(its)
    return process, ours


def read_until(terminal: int, end: bytes) -> str:
    text = b""
    while end not in text:
        text += os.read(terminal, 4096)
    return text.decode(errors="replace")


def test_a_wide_plan_keeps_its_names_whole(tmp_path: pathlib.Path) -> None:
    courses = ["soup", "main", "vegetarian", "side", "dessert"]
    amounts = {name: 312.25 for name in ["kcal", "protein", "carbohydrate", "fat", "fibre", "sodium"]}
    request = {
        "days": 2,
        "courses": [{"tag": tag} for tag in courses],
        "totals": [{"amount": name, "max": 9999, "per_days": 1} for name in amounts],
        "dishes": [{"name": f"Geschnetzeltes as {tag}", "tags": [tag], "amounts": amounts} for tag in courses],
    }
    process, terminal = start(tmp_path, request)
    text = read_until(terminal, b"optimal")
    assert process.wait() == 0 and text.count("Geschnetzeltes") == 10 and all(name in text for name in amounts)
    assert max(map(len, text.splitlines())) <= 80


def test_ctrl_c_prints_the_best_menu_so_far(tmp_path: pathlib.Path) -> None:
    process, terminal = start(tmp_path, hard_problem())
    read_until(terminal, b"Planning")
    process.send_signal(signal.SIGINT)
    assert "\n 30 " in read_until(terminal, b"feasible") and process.wait() == 0
