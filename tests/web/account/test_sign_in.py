import pytest

from app.web.navigation import local_path
from tests.support.signing_in import NEW_PASSWORD, TWICE, is_signed_in, sign_in
from tests.support.world import PASSWORD


def test_failures_count_alike_for_known_and_unknown_addresses(world, visitor):
    person, replies = visitor(), {}
    page = person.get("/login")
    for email in ("operator@example.org", "nobody@example.org"):
        tries = [page.submit("Sign in", {"email": email, "password": "wrong"}) for _ in range(10)]
        tries.append(sign_in(person, email))
        replies[email] = [(each.status, each.errors) for each in tries]
    assert replies["operator@example.org"] == replies["nobody@example.org"]
    assert replies["operator@example.org"][9:] == [
        (422, ["The email address or the password is not right."]),
        (429, ["There have been too many attempts. Wait 15 minutes, then try again."]),
    ]
    assert not is_signed_in(person)
    assert sign_in(person, " Preparer@example.org").path == "/sites"


@pytest.mark.parametrize(
    "wanted", ["//example.org", "https://example.org", "/\\example.org", "/\t/example.org", ""]
)
def test_no_link_leads_off_the_portal(wanted):
    assert local_path(wanted) == "/"


@pytest.mark.once
def test_signing_in_returns_to_the_page_asked_for_and_only_to_one_of_ours(world, visitor):
    person = visitor()
    assert sign_in(person, "operator@example.org", path="/account/tokens").heading == "API tokens"
    credentials = {"email": "operator@example.org", "password": PASSWORD}
    reply = person.post("/login?next=//example.org", credentials, follow_redirects=False)
    assert reply.response.headers["location"] == "/"
    old_token = person.client.cookies["ledger_sign_in"]
    person.get("/account").submit("Sign out")
    person.client.cookies.set("ledger_sign_in", old_token, domain="127.0.0.1")
    assert not is_signed_in(person)


@pytest.mark.once
def test_a_form_is_refused_unless_it_came_from_this_browsers_own_page(world, visitor):
    person = visitor(world.operator)
    page, change = person.get("/account"), {"name": "Changed"}
    others_token = visitor().get("/login").value("csrf_token")
    refused = [
        page.submit("Save details", change | {"csrf_token": ""}),
        page.submit("Save details", change | {"csrf_token": others_token}),
        page.submit("Save details", change, headers={"sec-fetch-site": "cross-site"}),
    ]
    assert [each.status for each in refused] == [403] * 3
    assert person.get("/account").value("name") == "Operator"
    saved = page.submit("Save details", change | {"own_language": "fr"})
    assert (saved.value("name"), saved.soup.html["lang"]) == ("Changed", "fr")


def test_a_new_password_needs_the_old_and_signs_out_other_browsers(world, visitor):
    here, elsewhere = visitor(world.operator), visitor(world.operator)
    page = here.get("/account")
    refused = page.submit("Change password", TWICE | {"current_password": "wrong"})
    assert refused.errors == ["This is not your current password."]
    assert is_signed_in(elsewhere)
    page.submit("Change password", TWICE | {"current_password": PASSWORD})
    assert (is_signed_in(here), is_signed_in(elsewhere)) == (True, False)
    assert sign_in(elsewhere, "operator@example.org").errors
    assert sign_in(elsewhere, "operator@example.org", NEW_PASSWORD).path == "/sites"
    here.get("/account").submit("Sign out everywhere else")
    assert (is_signed_in(here), is_signed_in(elsewhere)) == (True, False)


@pytest.mark.once
def test_a_token_is_shown_once(world, visitor):
    person = visitor(world.operator)
    made = person.get("/account").follow("API tokens").submit("Create token", {"name": "<b>ERP"})
    listed = made.follow("Back to your tokens")
    assert listed.texts("tbody th") == ["<b>ERP"]
    assert made.texts(".secret")[0] not in listed.response.text
    assert "You have no token" in listed.submit("Revoke").text


@pytest.mark.once
def test_a_new_installation_says_how_to_start_and_whom_to_ask(visitor):
    page = visitor().get("/login")
    assert "solvent-ledger accounts create" in page.text
    assert "solvent-ledger-demo" not in page.response.text
    assert "by invitation" in page.follow("Get an account").text
    assert "Ask its administrator" in page.follow("Forgotten").text
    assert visitor().get("/login/sso").status == 404
