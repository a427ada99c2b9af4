"""A change of operator: each side keeps its own years, and sees nothing of the other's."""

import pytest

from app.records.declarations.lookup import get_revision
from app.records.mail.notices import site_team
from tests.support.builders import balance
from tests.support.world import SITE, YEAR

PAGE = f"/sites/{SITE}"


@pytest.fixture
def transfer(world, visitor):
    """To `other_operator`, from `YEAR` on."""

    def submit(page=None, **changes):
        fields = {
            "transferred_on": f"{YEAR}-02-01",
            "first_year": str(YEAR),
            "company": "Buyer SA",
            "site_name": "Buyer works",
            "name": "Buyer",
            "email": world.other_operator.email,
        }
        page = page or visitor(world.inspector).get(f"{PAGE}/transfer")
        return page.submit("Transfer the site", fields | changes)

    return submit


def test_each_side_of_a_transfer_sees_only_its_own_years_people_and_time(world, visitor, transfer):
    earlier = world.approved(balance(I1=77000), year=YEAR - 1)
    transfer()
    seller, buyer = visitor(world.operator), visitor(world.other_operator)
    later = buyer.post(f"{PAGE}/years/{YEAR}").path
    buyer.get(f"{PAGE}/team").submit("Invite", {"name": "B", "email": "buyers-help@example.org"})
    seller.get(f"{PAGE}/team").submit("Invite", {"name": "S", "email": "sellers-help@example.org"})
    visitor(world.admin).get(f"{PAGE}/edit").submit("Save", {"town": "Newtown"})

    def everything(reader):
        return " ".join(reader.get(PAGE + part).text for part in ("", "/timeline", "/team"))

    assert seller.get(PAGE).heading == "Paint shop"
    assert seller.get(later).status == visitor(world.preparer).get(later).status == 404
    assert seller.post(f"{PAGE}/years/{YEAR}").status == 404
    assert buyer.get(f"/declarations/{earlier}").status == 404
    for own in ("77,000", "sellers-help", "Signed and submitted", world.preparer.email):
        assert own in everything(seller)
        assert own not in everything(buyer)
    for own in ("buyers-help", "Newtown", world.other_operator.email):
        assert own in everything(buyer)
        assert own not in everything(seller)
    with world.database.reading() as db:
        assert world.operator.id not in site_team(db, facility_id=SITE, year=YEAR)


@pytest.mark.once
def test_a_former_operator_cannot_grant_the_new_operators_years(world, visitor, transfer):
    transfer()
    team = visitor(world.operator).get(f"{PAGE}/team")

    for years in ("[null, null]", f"[{YEAR}, null]"):
        page = team.submit("Invite", {"name": "X", "email": "x@example.org", "years": years})
        assert page.errors == ["You can give access to your own years only."]


def test_a_filing_under_way_is_finished_in_the_former_operators_name(world, transfer):
    world.draft(balance(I1=1000), year=YEAR - 1)
    transfer()

    declaration = world.declaration(world.approved(balance(I1=1000), year=YEAR - 1))

    with world.database.reading() as db:
        site = get_revision(db, declaration, 1).content.site
    assert (site.name, site.company) == ("Paint shop", None)


def test_a_filed_year_never_changes_hands_and_a_draft_only_by_agreement(world, visitor, transfer):
    world.submitted(balance(I1=1000), year=YEAR - 1)
    draft = world.draft(balance(I1=1000))

    assert f"has filed {YEAR - 1}" in transfer(first_year=str(YEAR - 1)).errors[0]
    assert "still to come" in transfer(transferred_on="2199-01-01", first_year="2199").errors[0]
    assert "the year of the transfer" in transfer(first_year=str(YEAR + 2)).errors[0]
    asked = transfer()
    assert "if both operators agree" in asked.errors[0]
    assert not transfer(asked, passes_drafts="yes").errors
    assert visitor(world.other_operator).get(f"/declarations/{draft}").status == 200
    assert "Give a later date and year" in transfer(asked, passes_drafts="yes").errors[0]


def test_a_transfer_can_be_undone_until_the_new_operator_starts_work(world, visitor, transfer):
    buyer = visitor(world.other_operator)

    undone = transfer().follow("Transfer").submit("Undo the latest transfer")

    assert (undone.heading, buyer.get(PAGE).status) == ("Paint shop", 404)
    assert "Transfer undone" in undone.text
    assert f"Start {YEAR}" in visitor(world.preparer).get(PAGE).text
    again = transfer().follow("Transfer")
    buyer.post(f"{PAGE}/years/{YEAR}")
    assert "cannot be undone" in again.submit("Undo the latest transfer").errors[0]


@pytest.mark.once
def test_the_new_operator_compares_with_the_former_emissions_and_no_input(world, visitor, transfer):
    world.approved(balance(I1=77000, O6=13000), year=YEAR - 1)
    transfer()
    activity = visitor(world.other_operator).post(f"{PAGE}/years/{YEAR}")

    form = activity.submit("Continue", {"activity": "metal-plastic-painting"})
    page = form.submit("Recalculate", {"I1": "10000"})

    assert "64,000" in page.text
    assert "77,000" not in page.text
    assert "13,000" not in page.text
