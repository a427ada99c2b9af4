"""The demo signs in without a password, and nothing else does."""

from contextlib import contextmanager
from unittest.mock import Mock

import pytest
from fastapi.testclient import TestClient
from sqlalchemy import func, select

from app.cli.serve import worker_app
from app.records.accounts.accounts import create_account, find_account
from app.records.accounts.demo import DEMO_PASSWORD, DemoSettings, demo_account
from app.records.errors import NotFoundError
from app.records.inventories.plans import use_plan
from app.records.roles import Role
from app.records.tables.sign_ins import SignIn
from app.settings import ENV_PREFIX, Settings
from tests.support.pages import ADDRESS, Visitor, _application

pytestmark = pytest.mark.once

SHORTCUTS = ("/demo/sign-in", "/demo/stops/plan", "/demo/stops/annex", "/demo/leave-tour")


@contextmanager
def visiting(app, *, coming_from="127.0.0.1", **options):
    with TestClient(app, base_url=ADDRESS, client=(coming_from, 50_000), **options) as client:
        yield Visitor(client)


@pytest.fixture
def app(demo):
    _application().state.settings = demo
    return _application()


@pytest.fixture
def guest(app):
    with visiting(app) as guest:
        yield guest


def sign_in_count(guest):
    with guest.client.app.state.database.reading() as db:
        return db.scalar(select(func.count()).select_from(SignIn))


def assert_has_no_shortcut(guest):
    for path in ("/", "/login"):
        page = guest.get(path).response.text
        assert ("/demo" in page, DEMO_PASSWORD in page) == (False, False)
    assert guest.get("/demo").status == 404
    assert {guest.post(path, {"role": "admin"}).status for path in SHORTCUTS} == {404}
    assert sign_in_count(guest) == 0


def guide(page):
    return " ".join(page.texts(".demo-guide"))


def take(guest, key):
    return guest.post(f"/demo/stops/{key}")


def test_serve_has_no_shortcut_even_on_the_demos_own_folder(demo, monkeypatch):
    switches = [name for name, field in Settings.model_fields.items() if field.annotation is bool]
    for name in (*switches, "demo", "is_demo"):
        monkeypatch.setenv(ENV_PREFIX + name.upper(), "1")
    monkeypatch.setenv(f"{ENV_PREFIX}DATA_DIR", str(demo.data_dir))
    monkeypatch.delenv(f"{ENV_PREFIX}DATABASE_URL", raising=False)
    monkeypatch.setattr("app.cli.serve.gc", Mock())  # Or it would tune this process.
    with visiting(worker_app()) as guest:
        assert "synthetic data" in guest.get("/").response.text
        assert_has_no_shortcut(guest)
        with guest.client.app.state.database.reading() as db:
            assert find_account(db, "admin@example.org").active
            with pytest.raises(NotFoundError):
                demo_account(db, Role.ADMIN)


def test_the_demos_settings_cannot_be_read_from_the_environment():
    with pytest.raises(TypeError):
        DemoSettings()


@pytest.mark.parametrize(
    "options",
    [
        {"coming_from": "192.0.2.7"},
        {"headers": {"Host": "portal.example.org"}},
        {"headers": {"Host": "localhost.example.org:8000"}},
        {"headers": {"X-Forwarded-For": "192.0.2.7"}},
    ],
)
def test_the_shortcuts_are_for_loopback_alone(app, options):
    # The portal refuses other names anyway, so trust them all to reach the demo's own guard.
    app.state.settings = app.state.settings.model_copy(update={"trusted_hosts": "*"})
    with visiting(app, **options) as guest:
        assert_has_no_shortcut(guest)


def test_it_takes_a_post_with_the_forms_token(guest):
    token = {"csrf_token": guest.get("/").value("csrf_token")}
    for path in SHORTCUTS:
        assert guest.get(f"{path}?role=admin").status == 405
        assert guest.client.post(path, data={"role": "admin"}).status_code == 403
        elsewhere = {"Sec-Fetch-Site": "cross-site"}
        reply = guest.client.post(path, data={"role": "admin", **token}, headers=elsewhere)
        assert reply.status_code == 403
    assert sign_in_count(guest) == 0


def test_one_click_signs_in_as_each_role(guest):
    landed = {
        label: guest.get("/demo").submit(label).path.split("/")[1]
        for label in ("Operator", "Preparer", "Inspector", "Inventory agency", "Administrator")
    }
    assert list(landed.values())[:4] == ["sites", "sites", "review", "inventory"]
    assert "admin@example.org" in guest.get("/account").text
    assert sign_in_count(guest) == 1
    assert guest.get("/login?next=/campaigns").submit("Inspector").path.startswith("/campaigns")


def test_it_is_for_the_demos_own_accounts_while_they_are_open(guest):
    with guest.client.app.state.database.writing() as db:
        create_account(db, None, email="other@example.org", name="Other", roles=[Role.ADMIN])
        find_account(db, "agency@example.org").active = False
    assert guest.post("/demo/sign-in", {"role": "other", "email": "other@example.org"}).errors
    assert take(guest, "other").status == 404
    for page in (guest.get("/").submit("Inventory agency"), take(guest, "share")):
        assert "agency@example.org was closed" in page.errors[0]
    assert sign_in_count(guest) == 0


def test_a_stop_taken_twice_keeps_what_was_typed(guest):
    first = take(guest, "plan")
    assert first.value("worked-I1")
    first.submit("Recalculate", {"O6": "6000"})
    take(guest, "annex")
    again = take(guest, "plan")
    assert (again.path, again.value("O6")) == (first.path, "6000")


def test_a_stop_whose_record_is_gone_says_so_and_leads_on(guest):
    while (page := take(guest, "slip")).path != "/review":
        page.submit("Return for correction", {"comment": "These are kilograms."})
    assert "No slip of units is waiting" in guide(page)
    with guest.client.app.state.database.writing() as db:
        use_plan(db, None, "tier-1")
    page = take(guest, "share")
    assert (page.status, "no longer has a remaining share" in guide(page)) == (200, True)
    assert "Next stop: Fill Annex I" in guide(page)


def test_the_guide_ends_with_the_tour_or_with_another_sign_in(guest):
    assert "Stop 4 of 4" in guide(take(guest, "annex"))
    assert not guide(guest.get("/demo").submit("Inventory agency"))
    take(guest, "share")
    assert not guide(guest.post("/logout"))
    take(guest, "share")
    assert not guide(guest.post("/demo/leave-tour?next=/inventory"))


def test_a_french_browser_stays_in_french_though_the_accounts_are_english(app):
    with visiting(app, headers={"Accept-Language": "fr"}) as guest:
        assert take(guest, "annex").soup.html["lang"] == "fr"
