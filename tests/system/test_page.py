"""The front page in a real browser."""

import json
import pathlib
import shutil
import subprocess
from collections.abc import Iterator
from typing import Any

import pytest
from harness import Server
from playwright.sync_api import Browser, Locator, Page, Route, expect, sync_playwright
from test_gateway import nginx

HOSTILE = "<img src=x onerror=alert(1)> 'it's' \"$(exit 1)\" `id` \\ ! น้ำปลา\nJSON\n"


@pytest.fixture(scope="module")
def server() -> Iterator[Server]:
    with Server() as running:
        yield running


@pytest.fixture(scope="module")
def browser() -> Iterator[Browser]:
    with sync_playwright() as playwright:
        yield playwright.chromium.launch(executable_path=shutil.which("chromium"))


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


def cells(page: Page) -> Locator:
    return page.get_by_role("list", name="Menu").get_by_role("listitem")


def dishes(page: Page) -> list[str]:
    return cells(page).locator(".dish").all_text_contents()


def typed(page: Page) -> dict[str, Any]:
    return json.loads(page.get_by_role("textbox").input_value())


def press(page: Page, name: str) -> None:
    """Presses a button that plans, and waits for the answer."""
    page.get_by_role("button", name=name, exact=True).first.click()
    expect(page.locator("#answer")).to_have_attribute("aria-busy", "false")


def plan(page: Page, request: dict[str, Any] | str) -> None:
    page.get_by_role("textbox").fill(request if isinstance(request, str) else json.dumps(request))
    press(page, "Plan")


def one_dish(days: int, **fields: Any) -> dict[str, Any]:
    return {"days": days, "budget": days, "dishes": [{"cost": 1, "benefit": 1, **fields}]}


def first_row(page: Page) -> int:
    tops = cells(page).evaluate_all("cells => cells.map(it => it.offsetTop)")
    return tops.count(tops[0])


def test_each_example_is_shown_in_its_rows(page: Page) -> None:
    for name, days, row in [("School month", 20, 5), ("Three courses", 15, 3), ("Family week", 7, 7)]:
        press(page, name)
        assert (cells(page).count(), first_row(page)) == (days, row)
        expect(page.locator("#summary")).to_contain_text(f" of {typed(page)['budget']}.00")
    expect(page.locator("#summary")).to_contain_text("Proved best")
    expect(cells(page).nth(4).locator(".tags")).to_contain_text("fish")
    page.get_by_label("Days in a row").select_option("4")
    assert first_row(page) == 4


def test_a_lock_moves_nothing_and_a_refusal_marks_what_changed(page: Page) -> None:
    before, rules = dishes(page), typed(page)["day_rules"]
    press(page, "Lock day 2")
    assert dishes(page) == before and typed(page)["day_rules"][-1]["days"] == [2]
    expect(cells(page).nth(1)).to_contain_text("locked")
    press(page, "Unlock day 2")
    assert dishes(page) == before and typed(page)["day_rules"] == rules

    press(page, "Lock day 3")
    press(page, f"Refuse {before[2]}")
    after = dishes(page)
    changed = [old != new for old, new in zip(before, after, strict=True)]
    assert before[2] not in after and sum(changed) < 5 and len(typed(page)["previous"]) == 7
    assert ["changed" in text for text in cells(page).locator(".day").all_text_contents()] == changed


def test_an_edit_that_leaves_no_menu_can_be_undone(page: Page) -> None:
    plan(page, one_dish(2, id="soup"))
    press(page, "Refuse soup")
    expect(page.get_by_role("alert")).to_contain_text("max_servings")
    expect(page.get_by_role("button", name="Lock day 1")).to_be_disabled()
    page.get_by_role("button", name="Undo").click()
    press(page, "Lock day 1")
    assert typed(page)["day_rules"] == [{"days": [1], "dish": "soup"}]


def test_any_name_stays_text_and_survives_the_curl_command(page: Page) -> None:
    plan(page, one_dish(1, name=HOSTILE, id=HOSTILE, tags=["<b>bold</b>"]))
    press(page, "Lock day 1")
    assert dishes(page) == [HOSTILE] and page.locator("#calendar :is(img, b)").count() == 0
    page.get_by_role("button", name="Copy as curl").click()
    expect(page.get_by_text("Copied")).to_be_visible()
    command = page.evaluate("navigator.clipboard.readText()")
    assert json.loads(subprocess.check_output(["sh", "-c", command]))["menu"][0]["name"] == HOSTILE


def test_each_kind_of_failure_says_what_is_wrong(page: Page) -> None:
    alert = page.get_by_role("alert")
    plan(page, {**one_dish(3), "budget": 1})
    expect(alert).to_contain_text("least budget that keeps all the rules is 3.00")
    plan(page, one_dish(3, cost=-1, colour="red"))
    expect(alert.locator("code")).to_have_text(["/dishes/0/cost", "/dishes/0/colour"])
    plan(page, '{"days": 3,\n}')
    expect(alert).to_contain_text("line 2")
    for answer, words in [
        (lambda route: route.fulfill(status=503, json={"code": "overloaded", "detail": "try again"}), "busy"),
        (lambda route: route.fulfill(status=502, body="<h1>Bad Gateway</h1>"), "status 502"),
        (lambda route: route.abort(), "cannot be reached"),
    ]:
        page.route("**/v1/solve", answer, times=1)
        plan(page, one_dish(3))
        expect(alert).to_contain_text(words)
    press(page, "Plan")
    expect(alert).to_be_hidden()


def test_it_sends_a_time_limit_and_says_how_far_an_unproved_menu_may_be(page: Page) -> None:
    def unproved(route: Route) -> None:
        assert route.request.post_data_json["time_limit_ms"] == 1000
        route.fulfill(json={**route.fetch().json(), "status": "feasible", "benefit_bound": 1.25})

    page.route("**/v1/solve", unproved)
    plan(page, one_dish(1))
    expect(page.locator("#summary")).to_contain_text("Within 20% of its bound")


def test_a_slow_answer_does_not_replace_a_newer_one(page: Page) -> None:
    held: list[Route] = []
    page.route("**/v1/solve", lambda route: held.append(route), times=1)
    page.get_by_role("button", name="School month").click()
    plan(page, one_dish(2))
    held[0].continue_()
    page.wait_for_timeout(300)
    assert cells(page).count() == 2
    expect(page.get_by_role("alert")).to_be_hidden()


def test_it_works_by_keyboard(page: Page) -> None:
    page.get_by_label("Days in a row").focus()
    page.keyboard.press("Tab")
    page.keyboard.press("Enter")
    expect(page.get_by_role("button", name="Unlock day 1")).to_be_focused()


def test_the_longest_plan_fits_a_phone_and_prints_without_the_form(page: Page) -> None:
    page.set_viewport_size({"width": 360, "height": 700})
    plan(page, one_dish(1100, name="W" * 60))
    press(page, "Lock day 1100")
    assert cells(page).count() == 1100 and page.evaluate("document.documentElement.scrollWidth") == 360
    page.emulate_media(media="print")
    expect(page.get_by_role("textbox")).to_be_hidden()
    expect(cells(page).last).to_contain_text("locked")


def test_it_works_behind_a_path_prefix(page: Page, server: Server, tmp_path: pathlib.Path) -> None:
    with nginx(tmp_path, [server.port] * 2, ("location / {", "location /menus/ {")) as port:
        page.goto(f"http://127.0.0.1:{port}/menus/")
        expect(cells(page)).to_have_count(7)
        page.get_by_role("link", name="API reference").click()
        expect(page.get_by_text("/v1/solve").first).to_be_visible()
