import hashlib

import pytest

from app.records.accounts.grants import grant_site
from app.records.review.agency_queries import set_aside
from app.records.review.decisions import approve, reopen, return_for_correction
from app.records.roles import Role
from app.records.tables.accounts import Account
from tests.support.builders import balance
from tests.support.world import SITE


def test_the_history_says_which_revision_counts(world, visitor):
    declaration_id = world.submitted(balance(I1=9_000))
    inspector, operator, home = world.inspector, visitor(world.operator), "/declarations/1"

    def standings():
        return operator.get(f"{home}/history").texts("tbody .tag")

    with world.database.writing() as db:
        return_for_correction(db, inspector, declaration_id, number=1, comment="Add the waste.")
    world.approved(balance(I1=9_000, O6=900))
    with world.database.writing() as db:
        reopen(db, inspector, declaration_id, number=2, comment="Check the waste.")
    world.submitted(balance(I1=9_000, O6=950))
    assert standings() == ["Waiting for review", "Counts", "Returned"]

    with world.database.writing() as db:
        approve(db, inspector, declaration_id, number=3)
    assert operator.get(f"{home}/revisions/2").follow("which counts").heading == "Revision 3"
    with world.database.writing() as db:
        set_aside(db, world.agency, declaration_id, number=3, reason="Counted twice.")
    assert standings() == ["Set aside", "Superseded", "Returned"]
    assert "Counted twice." in operator.get(f"{home}/revisions/3").texts("#standing")[0]
    assert "Add the waste." in operator.get(f"{home}/history").texts(".timeline")[0]


def test_the_fingerprint_is_the_checksum_of_the_download(world, visitor):
    world.add_site("É/1", name="Émaux")
    path = f"/declarations/{world.submitted(balance(I1=9_000), site='É/1')}/revisions/1"
    page = visitor(world.agency).get(path)
    data = page.follow("JSON").response.content
    assert page.texts(".hash") == [hashlib.sha256(data).hexdigest()]
    assert page.follow("PDF").response.content.startswith(b"%PDF")
    stranger = visitor(world.other_operator)
    assert [stranger.get(f"{path}/{kind}").status for kind in ("pdf", "json")] == [404, 404]


@pytest.mark.once
def test_only_what_a_person_may_read_can_be_compared(world, visitor):
    world.approved(balance(I1=8_000, O5=0, O6=800), year=2018)
    declaration_id = world.submitted(balance(I1=9_000, O6=800))
    path = f"/declarations/{declaration_id}/compare"
    with world.database.writing() as db:
        return_for_correction(db, world.inspector, declaration_id, number=1, comment="Check I1.")
        newcomer = db.get(Account, world.other_operator.id)
        grant_site(db, None, newcomer, facility_id=SITE, role=Role.OPERATOR, first_year=2019)
    world.draft(balance(I1=9_001, O6=800))

    page = visitor(world.inspector).get(path)
    assert page.texts("#before option") == ["2019, revision 1", "2018, revision 1 (counts)"]
    assert page.texts("[data-figure=I1] td") == ["8,000 kg", "9,000 kg", "+1,000 kg", "+12.5"]
    assert page.texts("[data-figure=O5] td") == ["0 kg", "not declared", "now blank", ""]
    assert page.submit("Compare", {"before": "2019-draft"}).status == 404
    assert "Nothing differs" in page.submit("Compare", {"before": "2019-1"}).text

    page = visitor(world.other_operator).get(path)
    assert page.texts("#before option") == ["2019, draft", "2019, revision 1"]
    assert page.texts("[data-figure=I1] td") == ["9,000 kg", "9,001 kg", "+1 kg", "+0.01"]
    assert page.submit("Compare", {"before": "2018-1"}).status == 404


@pytest.mark.once
def test_a_first_draft_has_no_history_and_staff_cannot_find_it(world, visitor):
    home = f"/declarations/{world.draft(balance(I1=9_000))}"
    operator, inspector = visitor(world.operator), visitor(world.inspector)
    for page in ("history", "compare", "questions", "waivers", "amendment"):
        assert operator.get(f"{home}/{page}").status == 200
        assert inspector.get(f"{home}/{page}").status == 404
    assert "Nothing is filed yet" in operator.get(f"{home}/history").text
