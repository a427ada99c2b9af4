import pytest

from tests.support.signing_in import NEW_PASSWORD, TWICE, is_signed_in, sign_in


def test_an_admin_invites_an_inspector_edits_and_deactivates_them(world, visitor):
    admin, person = visitor(world.admin), visitor()
    form = admin.get("/admin/accounts").follow("Invite a person")
    typed = {"name": "New 100% <i>", "email": "new@example.org", "areas": ["S"]}
    form = form.submit("Make the invitation link", typed)
    assert form.errors == ["Choose at least one role."]
    handed = form.submit("Make the invitation link", {"roles": ["inspector"]})
    link = handed.texts(".secret")[0]
    account = handed.follow("Go to the account")
    assert account.texts(".facts dd")[:3] == ["Invited", "Inspector", "South"]

    assert visitor().get(link).status == 200
    page = person.get(link)
    assert page.submit("Save", {"password": "short", "password_again": "short"}).errors
    assert page.submit("Save", {"password": NEW_PASSWORD}).errors
    page.submit("Save", TWICE)
    assert is_signed_in(person)
    assert page.submit("Save", TWICE).heading == "This link no longer works"

    found = admin.get("/admin/accounts").submit("Search", {"search": "%"})
    assert found.texts("tbody a") == ["New 100% <i>"]
    account = found.follow("New 100%").follow("Change name").submit("Save", {"all_areas": "yes"})
    assert account.texts(".facts dd")[:3] == ["Active", "Inspector", "All areas"]
    account = account.submit("Deactivate")
    assert not is_signed_in(person)
    assert sign_in(person, "new@example.org", NEW_PASSWORD).errors
    account.submit("Reactivate")
    sign_in(person, "new@example.org", NEW_PASSWORD)
    assert is_signed_in(person)


@pytest.mark.once
def test_an_admin_withdraws_a_site_but_cannot_remove_the_last_admin(world, visitor):
    admin, operator = visitor(world.admin), visitor(world.operator)
    assert operator.post(f"/admin/accounts/{world.preparer.id}/link").status == 403
    assert "Paint shop" in operator.get("/sites").text
    found = admin.get("/admin/accounts").submit("Search", {"role": "operator"})
    assert found.texts("tbody a") == ["Operator", "Other operator"]
    found.follow("Operator").submit("Withdraw")
    assert "Paint shop" not in operator.get("/sites").text
    refused = admin.get(f"/admin/accounts/{world.admin.id}").submit("Deactivate")
    assert "is the last administrator" in refused.errors[0]
