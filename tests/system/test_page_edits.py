"""The front page keeps the user's work: their text, their locks and refusals, and their menu."""

import json
import os
import random
from typing import Any

import pytest
from browsing import by_curl, cells, dishes, holds, one_dish, plan, press, typed
from playwright.sync_api import Page, Route, expect

SEED = int(os.environ.get("MENU_TEST_SEED", "0"))


def rated(days: int, **benefits: int) -> dict[str, Any]:
    """With names and no ids. A course makes days in a row lose nothing."""
    listed = [{"name": name, "benefit": it, "cost": it, "tags": ["m"]} for name, it in benefits.items()]
    return {"days": days, "min_gap": 1, "courses": [{"tag": "m"}], "dishes": listed}


def served(page: Page) -> list[str]:
    return page.locator(".dish:visible").all_text_contents()


def test_a_lock_moves_nothing_and_a_refusal_marks_what_changed(page: Page) -> None:
    before = dishes(page)
    press(page, "Lock day 2")
    assert (dishes(page), holds(page)) == (before, [f"{before[1]} is locked to day 2"])
    expect(cells(page).nth(1)).to_contain_text("locked")
    press(page, "Unlock day 2")
    assert (dishes(page), holds(page)) == (before, [])

    press(page, f"Refuse {before[2]}")
    after = dishes(page)
    changed = [old != new for old, new in zip(before, after, strict=True)]
    assert before[2] not in after and sum(changed) == before.count(before[2])
    assert ["changed" in text for text in cells(page).locator(".day").all_text_contents()] == changed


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
    page.locator("#request").fill(json.dumps(one_dish(2)))
    held[0].continue_()
    expect(page.get_by_text("Planning…")).to_be_hidden()
    assert typed(page) == one_dish(2)


def test_another_menu_keeps_the_locks(page: Page) -> None:
    plan(page, {"days": 7, "dishes": [{"id": f"dish {number}", "benefit": 1} for number in range(20)]})
    press(page, "Lock day 3")
    before = dishes(page)
    press(page, "Another menu")
    assert dishes(page)[2] == before[2] and set(dishes(page)) != set(before)


def test_a_double_click_or_a_double_enter_refuses_one_dish(page: Page) -> None:
    button = page.get_by_role("button", name="Refuse").first.bounding_box()
    page.mouse.move(button["x"] + 5, button["y"] + 5)
    for clicks in (1, 2):
        page.mouse.down(click_count=clicks)
        page.mouse.up(click_count=clicks)
        expect(page.locator("#answer")).to_have_attribute("aria-busy", "false")
    assert len(holds(page)) == 1
    page.get_by_role("button", name="Refuse").first.focus()
    for _ in range(2):
        page.keyboard.press("Enter")
        expect(page.locator("#answer")).to_have_attribute("aria-busy", "false")
    assert len(holds(page)) == 2


def test_the_texts_own_rules_are_no_holds(page: Page) -> None:
    rules = [{"days": [1], "course": "m", "dish": 1}, {"days": [2, 3], "without_dishes": [3]}]
    plan(page, {**rated(3, soup=9, pie=5, tart=7), "day_rules": rules})
    assert holds(page) == [] and page.get_by_role("button", name="Unlock").count() == 0
    press(page, "Refuse soup")
    assert served(page) == ["soup", "pie", "pie"]
    press(page, "Bring back soup")
    press(page, "Another menu")
    assert served(page) == ["soup"] * 3 and typed(page)["day_rules"] == rules


def test_holds_follow_their_dishes_through_any_change_of_the_text(page: Page) -> None:
    plan(page, rated(3, soup=9, pie=5))
    press(page, "Lock soup on day 3")
    press(page, "Refuse soup")
    plan(page, rated(5, tart=1, soup=9, pie=5))
    assert served(page) == ["pie", "pie", "soup", "pie", "pie"]
    plan(page, rated(2, soup=9, pie=5))
    assert served(page) == ["pie"] * 2
    assert holds(page) == ["soup is locked to day 3, but the plan ends before that day", "soup is refused"]
    plan(page, rated(2, soup=9))
    expect(page.get_by_role("alert")).to_contain_text("your refusal")
    assert "/day_rules" not in page.get_by_role("alert").text_content() and served(page) == []
    press(page, "Bring back soup")
    assert served(page) == ["soup"] * 2


def test_a_changed_text_is_planned_afresh(page: Page) -> None:
    request = rated(2, soup=9, pie=4)
    plan(page, {**request, "budget": 9})
    press(page, "Another menu")
    expect(page.locator("#note")).to_contain_text("The same menu came again")
    plan(page, {**request, "budget": 18})
    assert served(page) == ["soup"] * 2


def test_a_serving_that_is_only_dropped_counts_as_a_change(page: Page) -> None:
    plan(page, {**rated(1, soup=9, pie=4), "courses": [{"tag": "m", "max_servings": 2}]})
    press(page, "Refuse pie")
    expect(page.locator("#note")).to_have_text("1 of 2 servings changed")


def test_saved_requests_have_names_keep_their_work_and_can_be_removed(page: Page) -> None:
    for days in (2, 3):
        plan(page, one_dish(days, name="Pie"))
        press(page, "Lock day 1")
        press(page, "School month")
    page.reload()
    press(page, "Remove 1: 2 days, Pie")
    page.reload()
    expect(page.locator("#saved button")).to_have_text(["2: 3 days, Pie", "×"])
    press(page, "2: 3 days, Pie")
    assert (typed(page), holds(page)) == (one_dish(3, name="Pie"), ["Pie is locked to day 1"])


def test_texts_of_the_first_format_open_whole(page: Page) -> None:
    edited = {**one_dish(2), "day_rules": [{"days": [1], "dish": 1}], "fewest_changes": True, "previous": [1, 1]}
    texts = [json.dumps(edited), "{ unfinished", json.dumps(one_dish(3), indent=1)]
    stored = {"text": texts[0], "row": "5", "earlier": texts[1:]}
    page.evaluate("it => sessionStorage.setItem('menu-planner', it)", json.dumps(stored))
    for _ in range(2):
        page.reload()
        expect(cells(page)).to_have_count(2)
    expect(page.get_by_label("Days in a row")).to_have_value("5")
    opened = [page.locator("#request").input_value()]
    for name in ("1: { unfinished", "2: 3 days, a dish"):
        press(page, name)
        opened.append(page.locator("#request").input_value())
    assert opened == texts


def test_the_text_is_saved_where_its_menu_has_no_room(page: Page) -> None:
    request = one_dish(2000, name="\x01" * 500)
    plan(page, request)
    page.reload()
    assert typed(page) == request


def kitchen(rng: random.Random) -> dict[str, Any]:
    """A few days under a soft total. A dish keeps its name and its course, but not its place in the list."""
    listed = [
        {
            "name": f"dish {it}",
            "benefit": rng.randint(1, 9),
            "tags": ["ab"[it % 2]],
            "amounts": {"k": rng.randint(1, 9)},
        }
        for it in rng.sample(range(12), 10)
    ]
    total = {"amount": "k", "min": 10, "max": 10, "per_days": 1, "soft": True}
    courses = [{"tag": "a"}, {"tag": "b", "min_servings": 0}]
    return {"days": rng.randint(2, 5), "courses": courses, "totals": [total], "dishes": listed}


def wander(page: Page, rng: random.Random, steps: int) -> None:
    """Edits, types and reloads at random, and holds the page to its promises after each step."""
    solves: list[str] = []
    page.on("request", lambda it: "/v1/solve" in it.url and solves.append(it.url))
    text = ""
    for step in range(steps):
        before, held = served(page), holds(page)
        action = rng.choice(
            ["Lock", "Lock", "Refuse", "Refuse", "Unlock", "Bring back", "Another menu", "type", "reload"]
        )
        if step == 0 or action == "type":
            text = json.dumps(kitchen(rng), indent=rng.choice([None, 1]))
            plan(page, text)
            assert len(holds(page)) == len(held)
        elif action == "reload":
            count = len(solves)
            page.reload()
            expect(page.locator("#answer")).to_have_attribute("aria-busy", "false")
            assert holds(page) == held and (not before or (served(page), len(solves)) == (before, count))
        elif buttons := page.locator("button:enabled:visible", has_text=action).all():
            rng.choice(buttons).click()
            expect(page.locator("#answer")).to_have_attribute("aria-busy", "false")
            assert action in ("Refuse", "Another menu") or not before or sorted(served(page)) == sorted(before)

        assert page.locator("#request").input_value() == text
        menu = by_curl(page).get("menu", [])
        assert served(page) == [serving["name"] for serving in menu]
        for hold in holds(page) if menu else []:
            name, _, state = hold.partition(" is ")
            on_days = {f"{name} is locked to day {serving['day']}" for serving in menu if serving["name"] == name}
            assert "but" in state or (on_days <= set(holds(page)) if state == "refused" else hold in on_days)


@pytest.mark.parametrize("run", range(4))
def test_random_edits_typing_and_reloads_lose_nothing(page: Page, run: int) -> None:
    wander(page, random.Random(f"{SEED} {run}"), 30)


def test_a_menu_without_a_proof_stays_under_plan_and_curl(page: Page) -> None:
    def worse(route: Route) -> None:
        answer = route.fetch(post_data=json.dumps(rated(2, soup=1, pie=5))).json()
        route.fulfill(json={**answer, "status": "feasible", "benefit_bound": 18})

    page.route("**/v1/solve", worse, times=1)
    plan(page, rated(2, soup=9, pie=5))
    press(page, "Plan")
    assert served(page) == [it["name"] for it in by_curl(page)["menu"]] == ["pie", "pie"]


def test_a_hold_follows_new_ids_and_a_new_name(page: Page) -> None:
    def listed(*named: tuple[int, str, int]) -> dict[str, Any]:
        return {"days": 1, "dishes": [{"id": key, "name": name, "benefit": it} for key, name, it in named]}

    plan(page, listed((1, "soup", 9), (2, "pie", 5)))
    press(page, "Refuse soup")
    plan(page, listed((2, "soup", 9), (1, "pie", 5)))
    assert (served(page), holds(page)) == (["pie"], ["soup is refused"])
    plan(page, listed((1, "broth", 9), (2, "pie", 5)))
    assert (served(page), holds(page)) == (["pie"], ["broth is refused"])


def test_plan_during_an_edit_keeps_that_edit(page: Page) -> None:
    held: list[Route] = []
    refused = dishes(page)[0]
    page.route("**/v1/solve", lambda route: held.append(route), times=1)
    page.get_by_role("button", name="Refuse").first.click()
    page.get_by_role("button", name="Plan", exact=True).click()
    held[0].continue_()
    expect(page.locator("#holds")).to_contain_text(f"{refused} is refused")
    assert refused not in dishes(page)


def test_a_refusal_that_conflicts_shows_its_error_and_an_outdated_menu_says_so(page: Page) -> None:
    plan(page, one_dish(300, name="Pie"))
    page.get_by_role("button", name="Refuse Pie").last.click()
    expect(page.locator("#answer")).to_have_attribute("aria-busy", "false")
    expect(page.get_by_role("alert")).to_be_in_viewport()
    page.locator("#request").fill("{}")
    page.emulate_media(media="print")
    expect(page.get_by_text("Outdated")).to_be_visible()
    expect(page.get_by_text("Proved best")).to_be_hidden()


def test_a_removed_request_can_be_restored_and_a_full_storage_is_told(page: Page) -> None:
    plan(page, one_dish(2, name="Pie"))
    press(page, "School month")
    press(page, "Remove 1: 2 days, Pie")
    press(page, "Restore it")
    press(page, "1: 2 days, Pie")
    assert typed(page) == one_dish(2, name="Pie")
    expect(page.locator("#unsaved")).to_be_hidden()
    page.evaluate("() => { Storage.prototype.setItem = () => { throw new Error() } }")
    page.locator("#request").fill("{}")
    expect(page.locator("#unsaved")).to_be_visible()
