"""What the Python benchmarks share: the server's harness and the seeded cases."""

import functools
import json
import pathlib
import sys

sys.path.append(str(pathlib.Path(__file__).resolve().parents[1] / "tests/system"))
from harness import Server, cargo, request

__all__ = ["Server", "cases", "request"]


@functools.cache
def all_cases():
    return json.loads(cargo("bench", "-q", "--locked", "--bench", "cases"))


def cases(*prefixes):
    """The problems whose names begin so, by name."""
    return {name: problem for name, problem in all_cases().items() if name.startswith(prefixes)}
