"""The way to each picture, by the links and buttons that the manual names."""

import re
from typing import Literal

from playwright.sync_api import Page

from scripts.pictures.camera import Camera


def visit_roles(camera: Camera) -> None:
    """Changes nothing, so the tutorial can follow on the same demo."""
    page = camera.page
    _sign_in(page, "Operator")
    camera.take("my-sites")
    _choose(page, "link", "Continue")
    camera.take("returned")

    _sign_in(page, "Inspector")
    camera.take("queue")

    _sign_in(page, "Inventory agency")
    camera.take("inventory")
    _choose(page, "link", "All years' statistics")
    camera.take("statistics")

    _sign_in(page, "Administrator")
    _choose(page, "link", "Set-up")
    camera.take("set-up")


def follow_tutorial(camera: Camera) -> str:
    """Takes the steps of docs/tutorial.md, and gives all the text that a reader meets."""
    page = camera.page
    seen: list[str] = []

    def press(button: str) -> None:
        seen.append(page.inner_text("body"))
        _choose(page, "button", button)

    page.goto("/demo")
    press("File a plan")
    _choose(page, "link", "See the working of I1")
    camera.take("worksheet")
    press("Back to the balance")
    page.fill("#O1", "27000")
    page.fill("#O6", "60000")
    press("Save and continue")
    camera.take("error")
    seen.append(page.inner_text("body"))
    page.fill("#O6", "6000")
    page.locator(".live-results", has_text="31,022.14").wait_for()
    camera.take("balance-form")
    camera.take("limits")
    press("Save and continue")
    page.get_by_label("I certify").check()
    press("Sign and submit")

    press("Next stop: Catch a slip")
    camera.take("decision")
    page.get_by_label("what to correct").fill("Your figures look like kilograms typed as tonnes.")
    press("Return for correction")

    press("Next stop: Fill the remaining share")
    camera.take("working")
    press("Carry all forward")

    press("Next stop: Fill Annex I")
    press("Show the changes")
    download = page.get_by_role("button", name="Download the workbook")
    download.wait_for()
    seen.append(page.inner_text("body"))
    with page.expect_download():
        download.click()
    press("Finish at the public register")
    camera.take("public-register")
    return " ".join(" ".join([*seen, page.inner_text("body")]).split())


def _sign_in(page: Page, role: str) -> None:
    page.goto("/demo")
    _choose(page, "button", role)


def _choose(page: Page, kind: Literal["link", "button"], words: str) -> None:
    with page.expect_navigation():
        page.get_by_role(kind, name=re.compile(f"^{words}")).first.click()
