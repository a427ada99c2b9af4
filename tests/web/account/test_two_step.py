import pytest

from app.records.accounts.api_tokens import actor_for_token, create_token
from tests.support.signing_in import TWICE, app_code, enrol, is_signed_in, sign_in
from tests.support.world import PASSWORD


def test_once_turned_on_the_password_alone_opens_nothing(world, visitor):
    person, elsewhere = visitor(world.operator), visitor(world.operator)
    page = person.get("/account").follow("Two-step sign-in")
    assert page.soup.select_one(".qr-code svg path")
    assert not page.soup.select("[style], style")
    secret = page.value("secret")
    code = app_code(secret)
    for wrong in ({"code": code}, {"code": "x", "current_password": PASSWORD}):
        page = page.submit("Turn on", wrong)
        assert (len(page.errors), page.value("secret")) == (1, secret)
    recovery = page.submit("Turn on", {"code": code, "current_password": PASSWORD}).texts("li code")
    assert len(set(recovery)) == 10
    assert (is_signed_in(person), is_signed_in(elsewhere)) == (True, False)

    asked = sign_in(elsewhere, "operator@example.org", path="/account/two-step")
    assert asked.submit("Continue", {"code": code}).errors
    assert not is_signed_in(elsewhere)
    page = asked.submit("Continue", {"code": recovery[0]})
    assert "You have 9 recovery codes left" in page.text
    renewed = page.submit("Make new recovery codes", {"code": recovery[1]}).texts("li code")
    assert page.submit("Turn off", {"code": recovery[2]}).errors
    page.submit("Turn off", {"code": renewed[0]})
    assert sign_in(visitor(), "operator@example.org").path == "/sites"


@pytest.mark.once
def test_giving_the_password_again_does_not_buy_more_guesses(world, visitor, database):
    enrol(database, world.operator)
    for _ in range(5):
        sign_in(visitor(), "operator@example.org").submit("Continue", {"code": "wrong"})
    page = sign_in(visitor(), "operator@example.org").submit("Continue", {"code": app_code()})
    assert "too many attempts" in page.errors[0]


@pytest.mark.once
@pytest.mark.parametrize("environment", [{"REQUIRE_TWO_STEP": "true"}])
def test_staff_must_enrol_before_they_reach_anything(world, visitor, database):
    assert is_signed_in(visitor(world.operator))
    assert not is_signed_in(visitor(world.admin))
    with database.writing() as db:
        assert actor_for_token(db, create_token(db, world.admin, name="A", days=30)) is None
    person = visitor()
    page = sign_in(person, "admin@example.org", path="/admin/accounts")
    assert person.get("/admin/accounts").path == "/login"
    codes = page.submit("Turn on", {"code": app_code(page.value("secret"))})
    assert codes.follow("I have kept them").heading == "Accounts"
    assert person.post("/account/two-step/off", {"code": codes.texts("li code")[0]}).status == 403


@pytest.mark.once
def test_a_reset_link_does_not_skip_the_code_but_an_admin_can_reset_it(world, visitor, database):
    enrol(database, world.operator)
    person, half_way = visitor(), sign_in(visitor(), "operator@example.org")
    account = visitor(world.admin).get(f"/admin/accounts/{world.operator.id}")
    link = account.submit("Make a link").texts(".secret")[0]
    assert person.get(link).submit("Save and sign in", TWICE).heading == "Enter your code"
    assert not is_signed_in(person)
    assert half_way.submit("Continue", {"code": app_code()}).path == "/login"
    account.submit("Reset two-step sign-in")
    assert sign_in(person, "operator@example.org", TWICE["password"]).path == "/sites"
