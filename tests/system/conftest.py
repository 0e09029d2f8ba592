"""The server and the browsers that the tests of the front page share."""

import shutil
from collections.abc import Iterator

import pytest
from browsing import cells
from harness import Server
from playwright.sync_api import Browser, Page, Playwright, expect, sync_playwright


@pytest.fixture(scope="module")
def playwright() -> Iterator[Playwright]:
    with sync_playwright() as running:
        yield running


@pytest.fixture(scope="module")
def server() -> Iterator[Server]:
    with Server() as running:
        yield running


@pytest.fixture(scope="module")
def browser(playwright: Playwright) -> Iterator[Browser]:
    with playwright.chromium.launch(executable_path=shutil.which("chromium")) as launched:
        yield launched


@pytest.fixture
def page(browser: Browser, server: Server) -> Iterator[Page]:
    """Opened, with its first answer. No script may fail, break the policy or call another host."""
    home, faults = f"http://127.0.0.1:{server.port}/", []
    with browser.new_context(permissions=["clipboard-read", "clipboard-write"]) as context:
        opened = context.new_page()
        opened.on("pageerror", faults.append)
        opened.on("console", lambda it: "Content Security Policy" in it.text and faults.append(it.text))
        opened.on("request", lambda it: it.url.startswith("http://127.0.0.1:") or faults.append(it.url))
        assert "default-src 'self'" in opened.goto(home).headers["content-security-policy"]
        expect(cells(opened)).to_have_count(7)
        yield opened
    assert not faults
