"""How the front page shows a menu, in a real browser."""

import json
import pathlib
import re
import subprocess

from browsing import by_curl, cells, dishes, grid, one_dish, plan, press, typed
from harness import Server
from playwright.sync_api import Browser, Page, Route, expect
from test_gateway import nginx

HOSTILE = "<img src=x onerror=alert(1)> 'it's' \"$(exit 1)\" `id` \\ ! น้ำปลา\nJSON\n"
TABLE = {
    "name": "mains.csv",
    "mimeType": "text/csv",
    "buffer": "Name;Price\nCrêpe;1,50 €\nPie;2 €\nTotal;3,50 €".encode(),
}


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


def test_any_name_stays_text_and_survives_the_curl_command(page: Page) -> None:
    plan(page, one_dish(1, name=HOSTILE, id=HOSTILE, tags=["<b>bold</b>"]))
    press(page, "Lock day 1")
    assert dishes(page) == [HOSTILE] and page.locator("#answer :is(img, b)").count() == 0
    assert by_curl(page)["menu"][0]["name"] == HOSTILE and page.locator("#holds img").count() == 0
    assert page.evaluate("navigator.clipboard.readText()") == page.locator("#command").text_content()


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


def test_courses_are_a_grid_with_sums_closed_days_and_the_stretch(page: Page) -> None:
    press(page, "School week")
    expect(page.get_by_role("columnheader")).to_have_text(["starter", "main", "dessert", "kcal", "salt"])
    before = grid(page)
    assert before[2] == ["Closed"] and before[0][-3::2] == ["600 to 750", "at most 2.2"]
    press(page, f"Lock {before[0][1]} on day 1")
    press(page, f"Refuse {before[4][1]}")
    assert grid(page)[0][1] == before[0][1] and grid(page)[4][1] != before[4][1]

    request = one_dish(3, name=HOSTILE, tags=["<b>"], amounts={"fat": 4})
    total = {"amount": "fat", "min": 10, "per_days": 2, "soft": True}
    plan(page, {**request, "min_gap": 1, "courses": [{"tag": "<b>"}], "totals": [total]})
    assert grid(page) == [[HOSTILE, "8 below", "at least 10"], [HOSTILE], [HOSTILE, "4 below", "at least 5"]]
    expect(page.locator("#summary")).to_contain_text("Stretch20%The most by which a target is missed")
    assert page.locator("#answer :is(img, b)").count() == 0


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


def test_the_curl_text_goes_with_any_change(page: Page) -> None:
    for name in ("Lock day 1", "School month"):
        page.get_by_role("button", name="Copy as curl").click()
        expect(page.get_by_text("Copied")).to_be_visible()
        press(page, name)
        expect(page.get_by_text("Copied")).to_be_hidden()
    page.evaluate("() => { navigator.clipboard.writeText = () => Promise.reject() }")
    page.get_by_role("button", name="Copy as curl").click()
    expect(page.locator("#command")).to_be_visible()
    page.locator("#request").fill("{}")
    expect(page.locator("#command")).to_be_hidden()


def test_on_a_phone_the_plan_comes_first_and_an_error_comes_into_view(page: Page) -> None:
    page.set_viewport_size({"width": 360, "height": 700})
    press(page, "School week")
    assert page.get_by_role("table").bounding_box()["y"] < page.locator("#request").bounding_box()["y"]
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
    page.locator("#request").fill(json.dumps(one_dish(2)))
    page.keyboard.press("Control+Enter")
    expect(cells(page)).to_have_count(2)


def test_the_longest_plan_fits_a_phone_and_prints_without_the_form(page: Page) -> None:
    page.set_viewport_size({"width": 360, "height": 700})
    plan(page, one_dish(1100, name="W" * 60))
    press(page, "Lock day 1100")
    assert cells(page).count() == 1100 and page.evaluate("document.documentElement.scrollWidth") == 360
    page.emulate_media(media="print")
    expect(page.locator("#request")).to_be_hidden()
    expect(cells(page).last).to_contain_text("locked")


def test_it_works_behind_a_path_prefix(page: Page, server: Server, tmp_path: pathlib.Path) -> None:
    with nginx(tmp_path, [server.port] * 2, ("location / {", "location /menus/ {")) as port:
        page.goto(f"http://127.0.0.1:{port}/menus/")
        expect(cells(page)).to_have_count(7)
        press(page, "Lock day 1")
        page.locator("#table").set_input_files(TABLE)
        expect(page.locator("#loaded")).to_contain_text("total")
        page.get_by_role("link", name="API reference").click()
        expect(page.get_by_text("/v1/solve").first).to_be_visible()


def test_a_share_is_drawn_as_its_percent_and_a_block_has_its_days(page: Page) -> None:
    share = {"amount": "fat", "times": 9, "percent_of": "kcal", "max": 30, "per_days": 2}
    plan(page, {**one_dish(3, id="pie", amounts={"fat": 10, "kcal": 400}), "totals": [share]})
    assert grid(page) == [["pie", "22.5%", "at most 30%"], ["pie"], ["pie", "22.5%", "at most 30%"]]
    expect(page.get_by_role("columnheader").last).to_have_text("fat in % of kcal per 2 days")
    expect(page.locator(".sum").first).to_contain_text("days 1 to 2")


def test_a_month_prints_on_two_pages_with_its_words_whole(page: Page) -> None:
    courses = ["soup", "main", "vegetarian", "side", "dessert"]
    amounts = {"kcal": 312.5, "protein": 21.25, "salt": 0.45}
    dish = {"name": "Geschnetzeltes with mushrooms", "cost": 1.25, "min_gap": 1, "amounts": amounts}
    totals = [{"amount": name, "min": 1, "max": 99999, "per_days": 5 if name == "salt" else 1} for name in amounts]
    listed = [{**dish, "tags": [tag, "gluten", "milk"]} for tag in courses]
    plan(page, {"days": 20, "courses": [{"tag": tag} for tag in courses], "totals": totals, "dishes": listed})
    assert len(re.findall(rb"/Type /Page\b", page.pdf(format="A4", prefer_css_page_size=True))) <= 2
    page.set_viewport_size({"width": 700, "height": 700})
    page.emulate_media(media="print")
    lines_of_first_word = """all => all.map(({firstChild: text}) => {
        const range = new Range();
        range.setStart(text, 0);
        range.setEnd(text, text.data.split(" ")[0].length);
        return range.getClientRects().length;
    })"""
    assert set(page.locator("#plan strong").evaluate_all(lines_of_first_word)) == {1}


def test_an_example_is_in_sight_after_a_request_on_one_long_line(page: Page) -> None:
    plan(page, one_dish(1, name="W" * 400))
    page.locator("#request").evaluate("it => it.scrollTo(2000, 0)")
    press(page, "School week")
    assert page.locator("#request").evaluate("it => it.scrollLeft") == 0


def test_a_table_gives_the_request_its_dishes(page: Page) -> None:
    plan(page, {"days": 2, "min_gap": 2, "dishes": [{}, {}]})
    page.locator("#table").set_input_files({**TABLE, "buffer": b"name,price\nPie,cheap"})
    expect(page.get_by_role("alert")).to_contain_text("line 2, column 2")
    page.locator("#table").set_input_files(TABLE)
    expect(page.locator("#summary")).to_contain_text("3.50")
    assert sorted(dishes(page)) == ["Crêpe", "Pie"] and typed(page)["min_gap"] == 2
    expect(page.locator("#loaded")).to_contain_text("mains.csv: line 4: this row is a total")
    press(page, "1: 2 days, a dish and 1 more")
    assert typed(page)["dishes"] == [{}, {}]


def test_a_first_load_gives_a_plan_and_each_role_can_be_changed(page: Page) -> None:
    table = b"Ruoka,Course,Hinta\nKeitto,starter,1\nKala,main,3\nPata,main,2"
    page.locator("#table").set_input_files({**TABLE, "buffer": table})
    expect(page.get_by_role("alert")).to_contain_text('the titles are "Ruoka"')
    page.get_by_label("Its title or name").fill("Ruoka")
    page.get_by_role("button", name="Read again").click()
    expect(page.get_by_role("columnheader")).to_have_text(["starter", "main"])
    page.get_by_label("Role of Hinta").select_option("cost")
    expect(page.locator("#summary")).to_contain_text("Cost")
    assert [it["cost"] for it in typed(page)["dishes"]] == [1, 3, 2]
    expect(page.locator("#saved")).to_be_hidden()


def test_a_load_never_drops_rules_that_are_not_json(page: Page) -> None:
    text = '{"days": 2, "day_rules": [{"days": [1], "without_tags": ["peanuts"]}],}'
    page.locator("#request").fill(text)
    page.locator("#table").set_input_files(TABLE)
    expect(page.get_by_role("alert")).to_contain_text("The request is not JSON")
    assert page.locator("#request").input_value() == text


def test_a_wide_month_prints_every_heading_and_its_weekdays(page: Page) -> None:
    courses = [f"afternoon{letter}" for letter in "abcdefgh"]
    amounts = {f"carbohydrate{letter}": 1234.5 for letter in "abcdefghij"}
    dish = {"name": "Geschnetzeltes with mushrooms", "min_gap": 1, "amounts": amounts}
    request = {
        "days": 20,
        "weekdays": ["Mon", "Tue", "Wed", "Thu", "Fri"],
        "courses": [{"tag": tag, "min_servings": 2} for tag in courses],
        "totals": [{"amount": name, "min": 10000, "max": 99999, "per_days": 1} for name in amounts],
        "dishes": [{**dish, "tags": [tag]} for tag in courses * 2],
    }
    plan(page, request)
    pdf = page.pdf(format="A4", prefer_css_page_size=True)
    text = subprocess.check_output(["pdftotext", "-", "-"], input=pdf).decode()
    assert [it for it in [*courses, *amounts, "Week 4, Fri"] if it not in text] == []
    page.emulate_media(media="print")
    expect(page.locator("td .card + .card").first).to_have_css("border-top-style", "dotted")


def test_warnings_of_one_kind_take_one_line(page: Page) -> None:
    plan(page, {"days": 1, "courses": [{"tag": "main"}], "dishes": [{"tags": ["main"]}, *[{}] * 20]})
    expect(page.locator("#warnings > li")).to_have_count(1)
    expect(page.locator("#warnings summary")).to_contain_text("more of this kind")
