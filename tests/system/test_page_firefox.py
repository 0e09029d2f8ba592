"""The front page in a stock Firefox, which Playwright cannot drive."""

import json
import pathlib
import shutil
import subprocess

from harness import Server, free_port
from marionette_driver import By, Wait
from marionette_driver.marionette import Marionette


def seen(firefox: Marionette) -> tuple[str, list[str], list[str]]:
    """The text, the menu and the holds, once nothing is being planned."""
    Wait(firefox, 30).until(lambda _: firefox.find_element(By.ID, "answer").get_attribute("aria-busy") == "false")
    menu, holds = ([it.text for it in firefox.find_elements(By.CSS_SELECTOR, css)] for css in (".dish", "#holds li"))
    return firefox.find_element(By.ID, "request").get_property("value"), menu, holds


def press(firefox: Marionette, label: str) -> tuple[str, list[str], list[str]]:
    firefox.find_element(By.XPATH, f"//button[@aria-label='{label}' or text()='{label}']").click()
    return seen(firefox)


def test_edits_leave_the_text_and_survive_a_reload(server: Server, tmp_path: pathlib.Path) -> None:
    program, log = shutil.which("firefox-esr"), str(tmp_path / "log")
    firefox = Marionette(bin=program, port=free_port(), headless=True, workspace=str(tmp_path), gecko_log=log)
    try:
        firefox.start_session()
        firefox.navigate(f"http://127.0.0.1:{server.port}/")
        seen(firefox)
        text, before, _ = press(firefox, "School week")
        press(firefox, f"Lock {before[0]} on day 1")
        edited = own, menu, holds = press(firefox, f"Refuse {before[1]}")
        assert (own, menu[0], len(holds)) == (text, before[0], 2) and before[1] not in menu
        firefox.refresh()
        assert seen(firefox) == edited
        press(firefox, "Copy as curl")
        command = firefox.find_element(By.ID, "command").get_property("textContent")
        assert [it["name"] for it in json.loads(subprocess.check_output(["sh", "-c", command]))["menu"]] == menu
    finally:
        firefox.cleanup()
