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
    for name, days, row in [("School month", 20, 5), ("Family week", 7, 7)]:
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

    press(page, f"Refuse {before[2]}")
    after = dishes(page)
    changed = [old != new for old, new in zip(before, after, strict=True)]
    assert before[2] not in after and sum(changed) == before.count(before[2])
    assert ["changed" in text for text in cells(page).locator(".day").all_text_contents()] == changed


def by_curl(page: Page) -> dict[str, Any]:
    page.get_by_role("button", name="Copy as curl").click()
    expect(page.get_by_text("Copied")).to_be_visible()
    return json.loads(subprocess.check_output(["sh", "-c", page.evaluate("navigator.clipboard.readText()")]))


def test_an_edited_menu_comes_again_by_plan_reload_and_curl(page: Page) -> None:
    press(page, "School week")
    served = page.locator(".dish")
    press(page, f"Lock {served.first.text_content()} on day 1")
    press(page, f"Refuse {served.nth(4).text_content()}")
    edited = served.all_text_contents()
    press(page, "Plan")
    assert served.all_text_contents() == edited
    page.reload()
    expect(served).to_have_text(edited)
    assert [serving["name"] for serving in by_curl(page)["menu"]] == edited


def test_an_edit_that_leaves_no_menu_changes_nothing(page: Page) -> None:
    request = one_dish(2, id="soup")
    plan(page, request)
    press(page, "Refuse soup")
    expect(page.get_by_role("alert")).to_contain_text("nothing was changed")
    assert typed(page) == request
    plan(page, {**request, "dishes": [*request["dishes"], {"id": "pie", "cost": 1, "benefit": 0}]})
    press(page, "Refuse soup")
    assert dishes(page) == ["pie", "pie"]


def test_what_is_typed_during_an_edit_is_kept_and_the_wait_shows(page: Page) -> None:
    held: list[Route] = []
    page.route("**/v1/solve", lambda route: held.append(route), times=1)
    page.get_by_role("button", name="Refuse").first.click()
    expect(page.get_by_text("Planning…")).to_have_css("opacity", "1")
    page.get_by_role("textbox").fill(json.dumps(one_dish(2)))
    held[0].continue_()
    expect(page.get_by_text("Planning…")).to_be_hidden()
    assert typed(page) == one_dish(2)


def test_another_menu_keeps_the_locks(page: Page) -> None:
    plan(page, {"days": 7, "dishes": [{"id": f"dish {number}", "benefit": 1} for number in range(20)]})
    press(page, "Lock day 3")
    before = dishes(page)
    press(page, "Another menu")
    assert dishes(page)[2] == before[2] and set(dishes(page)) != set(before)


def test_any_name_stays_text_and_survives_the_curl_command(page: Page) -> None:
    plan(page, one_dish(1, name=HOSTILE, id=HOSTILE, tags=["<b>bold</b>"]))
    press(page, "Lock day 1")
    assert dishes(page) == [HOSTILE] and page.locator("#answer :is(img, b)").count() == 0
    assert by_curl(page)["menu"][0]["name"] == HOSTILE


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


def grid(page: Page) -> list[list[str]]:
    rows = page.get_by_role("table", name="Menu").locator("tbody tr").all()
    return [row.locator(".dish, .closed, .sum > *").all_text_contents() for row in rows]


def test_courses_are_a_grid_with_sums_closed_days_and_the_stretch(page: Page) -> None:
    press(page, "School week")
    expect(page.get_by_role("columnheader")).to_have_text(["starter", "main", "dessert", "kcal", "salt"])
    before = grid(page)
    assert before[2] == ["Closed"] and before[0][-3::2] == ["600 to 750", "at most 2.2"]
    press(page, f"Lock {before[0][1]} on day 1")
    assert typed(page)["day_rules"][-1]["course"] == "main"
    press(page, f"Refuse {before[4][1]}")
    assert grid(page)[0][1] == before[0][1] and grid(page)[4][1] != before[4][1]

    request = one_dish(3, name=HOSTILE, tags=["<b>"], amounts={"fat": 4})
    total = {"amount": "fat", "min": 10, "per_days": 2, "soft": True}
    plan(page, {**request, "min_gap": 1, "courses": [{"tag": "<b>"}], "totals": [total]})
    assert grid(page) == [[HOSTILE, "8 below", "at least 10"], [HOSTILE], [HOSTILE, "4 below", "at least 5"]]
    expect(page.locator("#summary")).to_contain_text("Stretch20%The most by which a target is missed")
    assert page.locator("#answer :is(img, b)").count() == 0


def refused(page: Page) -> list[str]:
    return [dish for rule in typed(page)["day_rules"] for dish in rule.get("without_dishes", [])]


def test_a_double_click_or_a_double_enter_refuses_one_dish(page: Page) -> None:
    button = page.get_by_role("button", name="Refuse").first.bounding_box()
    page.mouse.move(button["x"] + 5, button["y"] + 5)
    for clicks in (1, 2):
        page.mouse.down(click_count=clicks)
        page.mouse.up(click_count=clicks)
        expect(page.locator("#answer")).to_have_attribute("aria-busy", "false")
    assert len(refused(page)) == 1
    page.get_by_role("button", name="Refuse").first.focus()
    for _ in range(2):
        page.keyboard.press("Enter")
        expect(page.locator("#answer")).to_have_attribute("aria-busy", "false")
    assert len(refused(page)) == 2


def test_a_refusal_loses_neither_a_limit_nor_a_typed_rule(page: Page) -> None:
    soup = {"id": "soup", "cost": 1, "benefit": 9, "max_servings": 2}
    rules = [{"days": [1], "dish": "soup"}]
    plan(page, {"days": 3, "day_rules": rules, "dishes": [soup, {"id": "pie", "cost": 1, "benefit": 1}]})
    press(page, "Refuse soup")
    assert dishes(page) == ["soup", "pie", "pie"]
    request = typed(page)
    request["dishes"][0]["cost"] = 2
    plan(page, request)
    press(page, "Bring back soup")
    assert (typed(page)["dishes"][0], typed(page)["day_rules"]) == ({**soup, "cost": 2}, rules)
    press(page, "Another menu")
    assert dishes(page) == ["soup", "pie", "soup"]


def test_a_lock_plans_nothing_and_follows_its_dish_through_an_edited_list(page: Page) -> None:
    calls: list[str] = []
    page.on("request", lambda it: calls.append(it.url))
    before = dishes(page)
    for name in ("Lock day 4", "Unlock day 4", "Lock day 2"):
        press(page, name)
    assert not calls and dishes(page) == before
    plan(page, {**typed(page), "dishes": typed(page)["dishes"][::-1]})
    assert dishes(page)[1] == before[1]


def test_a_kept_menu_that_no_longer_fits_can_be_dropped(page: Page) -> None:
    press(page, "Lock day 1")
    plan(page, {**typed(page), "days": 5})
    press(page, "Plan afresh, without the previous menu")
    expect(page.get_by_role("alert")).to_be_hidden()
    assert cells(page).count() == 5


def test_the_error_at_the_limit_says_whose_limit_it_is(page: Page) -> None:
    late = {"code": "solve_limit_exceeded", "detail": "no menu was found"}
    page.route("**/v1/solve", lambda route: route.fulfill(status=422, json=late))
    plan(page, one_dish(1))
    expect(page.get_by_role("alert")).to_contain_text('adds a limit of 1000 ms. For more time, set "time_limit_ms"')


def test_totals_and_warnings_are_drawn_and_figures_that_were_not_given_are_not(page: Page) -> None:
    total = {"amount": "fat", "max": 9, "per_days": 2}
    plan(page, {"days": 2, "totals": [total], "dishes": [{"id": "pie", "amounts": {"fat": 4}}]})
    assert grid(page) == [["pie", "8", "at most 9"], ["pie"]]
    expect(page.locator("#summary dt")).to_have_text(["Time", "Proof"])
    expect(page.locator(".price")).to_have_text(["", ""])
    plan(page, {"days": 1, "courses": [{"tag": "main"}], "dishes": [{"tags": ["main"]}, {"tags": ["mian"]}]})
    expect(page.get_by_role("list", name="Warnings")).to_contain_text('did you mean "main"?')


def right_edge(page: Page) -> float:
    return max(
        page.locator("#plan :is(.sum, .card)").evaluate_all("all => all.map(it => it.getBoundingClientRect().right)")
    )


def test_every_column_of_a_wide_plan_is_in_sight_on_a_phone_and_in_print(page: Page) -> None:
    tags = [f"course {number}" for number in range(7)]
    plan(
        page,
        {
            "days": 1,
            "courses": [{"tag": tag} for tag in tags],
            "totals": [{"amount": "cost", "min": 1, "max": 1000, "per_days": 1}] * 4,
            "dishes": [{"cost": 1, "tags": [tag]} for tag in tags],
        },
    )
    for width, media in [(360, "screen"), (700, "print")]:
        page.set_viewport_size({"width": width, "height": 700})
        page.emulate_media(media=media)
        assert right_edge(page) <= width


def test_neither_an_example_nor_a_reload_loses_the_users_text(page: Page) -> None:
    for days in (2, 3):
        plan(page, one_dish(days))
        page.reload()
        expect(cells(page)).to_have_count(days)
        press(page, "School month")
    for day in range(1, 7):
        press(page, f"Lock day {day}")
        press(page, "School month")
    page.reload()
    for number, days in [(1, 2), (2, 3)]:
        press(page, f"Your request {number}")
        assert typed(page) == one_dish(days)


def test_the_curl_text_goes_with_any_change(page: Page) -> None:
    for name in ("Lock day 1", "School month"):
        page.get_by_role("button", name="Copy as curl").click()
        expect(page.get_by_text("Copied")).to_be_visible()
        press(page, name)
        expect(page.get_by_text("Copied")).to_be_hidden()
    page.evaluate("() => { navigator.clipboard.writeText = () => Promise.reject() }")
    page.get_by_role("button", name="Copy as curl").click()
    expect(page.locator("#command")).to_be_visible()
    page.get_by_role("textbox").fill("{}")
    expect(page.locator("#command")).to_be_hidden()


def test_on_a_phone_the_plan_comes_first_and_an_error_comes_into_view(page: Page) -> None:
    page.set_viewport_size({"width": 360, "height": 700})
    press(page, "School week")
    assert page.get_by_role("table").bounding_box()["y"] < page.get_by_role("textbox").bounding_box()["y"]
    assert page.evaluate("document.documentElement.scrollWidth") == 360
    plan(page, "{")
    expect(page.get_by_role("alert")).to_be_in_viewport(ratio=0.9)


def test_print_has_neither_the_time_nor_the_marks_of_change(page: Page) -> None:
    press(page, f"Refuse {dishes(page)[0]}")
    marks = [page.get_by_text("changed", exact=True).first, page.get_by_text("Time", exact=True)]
    assert all(mark.is_visible() for mark in marks)
    page.emulate_media(media="print")
    assert not any(mark.is_visible() for mark in marks)
    expect(page.locator(".changed").first).to_have_css("background-color", "rgba(0, 0, 0, 0)")


def test_it_works_with_a_user_and_password_in_the_url(browser: Browser, server: Server, tmp_path: pathlib.Path) -> None:
    (tmp_path / "users").write_text("cook:{PLAIN}secret\n")
    guarded = f"location / {{ auth_basic menus; auth_basic_user_file {tmp_path}/users;"
    with nginx(tmp_path, [server.port] * 2, ("location / {", guarded)) as port, browser.new_page() as page:
        page.goto(f"http://cook:secret@127.0.0.1:{port}/")
        expect(cells(page)).to_have_count(7)
        page.goto(f"http://cook:secret@127.0.0.1:{port}/docs")
        expect(page.get_by_text("/v1/solve").first).to_be_visible()


def test_it_works_by_keyboard(page: Page) -> None:
    page.get_by_label("Days in a row").focus()
    for _ in range(2):
        page.keyboard.press("Tab")
    page.keyboard.press("Enter")
    expect(page.get_by_role("button", name="Unlock day 1")).to_be_focused()
    page.get_by_role("textbox").fill(json.dumps(one_dish(2)))
    page.keyboard.press("Control+Enter")
    expect(cells(page)).to_have_count(2)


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
