"""Runs the release binary on loopback, for the system tests and the Python benchmarks."""

import http.client
import json
import pathlib
import socket
import subprocess
import time

ROOT = pathlib.Path(__file__).resolve().parents[2]


def cargo(*arguments):
    """Runs cargo in the project and returns its standard output."""
    return subprocess.run(["cargo", *arguments], cwd=ROOT, check=True, stdout=subprocess.PIPE).stdout


def binary():
    """Builds the release binary if need be, and returns its path."""
    messages = cargo("build", "-q", "--release", "--locked", "--message-format=json").splitlines()
    return next(filter(None, (json.loads(line).get("executable") for line in messages)))


def free_port():
    with socket.create_server(("127.0.0.1", 0)) as listener:
        return listener.getsockname()[1]


def request(port, path, body=None):
    """A GET, or a POST of `body`, on a new connection. Returns the status and the answer."""
    connection = http.client.HTTPConnection("127.0.0.1", port, timeout=60)
    try:
        connection.request("GET" if body is None else "POST", path, body)
        response = connection.getresponse()
        return response.status, response.read()
    finally:
        connection.close()


def wait_until_listening(port):
    for _ in range(500):
        try:
            return request(port, "/readyz")
        except ConnectionError:
            time.sleep(0.02)
    raise TimeoutError(f"nothing listens on port {port}")


class Server:
    """One process, which may be stopped and started again on the same port."""

    def __init__(self, *flags, log=subprocess.DEVNULL):
        self.port, self.log = free_port(), log
        self.command = [binary(), "--port", str(self.port), *flags]

    def start(self):
        self.process = subprocess.Popen(self.command, stdout=self.log, env={})
        wait_until_listening(self.port)
        return self

    def stop(self):
        self.process.terminate()
        assert self.process.wait(timeout=60) == 0, "the server did not exit with status 0"

    def __enter__(self):
        return self.start()

    def __exit__(self, *_):
        self.stop()
