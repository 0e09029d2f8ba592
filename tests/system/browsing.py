"""What a user of the front page does and sees."""

import json
import subprocess
from typing import Any

from playwright.sync_api import Locator, Page, expect


def cells(page: Page) -> Locator:
    return page.get_by_role("list", name="Menu").get_by_role("listitem")


def dishes(page: Page) -> list[str]:
    return cells(page).locator(".dish").all_text_contents()


def typed(page: Page) -> dict[str, Any]:
    return json.loads(page.locator("#request").input_value())


def press(page: Page, name: str) -> None:
    """Presses a button that plans, and waits for the answer."""
    page.get_by_role("button", name=name, exact=True).first.click()
    expect(page.locator("#answer")).to_have_attribute("aria-busy", "false")


def plan(page: Page, request: dict[str, Any] | str) -> None:
    page.locator("#request").fill(request if isinstance(request, str) else json.dumps(request))
    press(page, "Plan")


def one_dish(days: int, **fields: Any) -> dict[str, Any]:
    return {"days": days, "budget": days, "dishes": [{"cost": 1, "benefit": 1, **fields}]}


def by_curl(page: Page) -> dict[str, Any]:
    """The answer to the command that the page offers, with or without a clipboard."""
    page.get_by_role("button", name="Copy as curl").click()
    expect(page.locator("#copied")).not_to_be_empty()
    return json.loads(
        subprocess.check_output(["sh", "-c", page.locator("#command").text_content()], stderr=subprocess.DEVNULL)
    )


def grid(page: Page) -> list[list[str]]:
    rows = page.get_by_role("table", name="Menu").locator("tbody tr").all()
    return [row.locator(".dish, .closed, .sum > strong, .bounds").all_text_contents() for row in rows]


def holds(page: Page) -> list[str]:
    return page.locator("#holds li").evaluate_all("all => all.map(it => it.firstChild.textContent)")
