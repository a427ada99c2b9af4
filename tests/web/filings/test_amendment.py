from app.domain.declarations.workflow import State
from app.records.review.amendments import pending_amendments
from app.records.review.decisions import reopen
from app.records.review.entered_figures import enter_figures
from tests.support.builders import balance
from tests.support.notices import notices
from tests.support.world import SITE, YEAR

PAINTING = balance(I1=9_000, O6=900)
AMENDMENT = "/declarations/1/amendment"


def ask(person, reason="An invoice was counted twice."):
    return person.get(AMENDMENT).submit("Send the request", {"reason": reason})


def pending(world, inspector):
    with world.database.reading() as db:
        return [request.reason for _, request in db.execute(pending_amendments(db, inspector))]


def standing(world):
    declaration = world.declaration(1)
    return declaration.state, declaration.counted_number


def test_an_inspector_refuses_an_amendment_or_reopens(world, visitor):
    world.approved(PAINTING)
    operator, inspector = visitor(world.operator), visitor(world.inspector)
    assert visitor(world.preparer).post(AMENDMENT, {"reason": "A slip."}).status == 403
    assert operator.post(f"{AMENDMENT}/own-figures").status == 409
    assert ask(operator, " ").errors == ["Say what needs to change, and why."]
    ask(operator, "A slip.")
    assert pending(world, world.inspector) == ["A slip."]
    assert pending(world, world.other_inspector) == []
    assert notices(world, world.inspector)[0].startswith("Amendment requested")

    first = inspector.get(AMENDMENT)
    first.submit("Refuse", {"reason": "Say which figure."})
    assert standing(world) == (State.APPROVED, 1)
    assert notices(world, world.operator)[-1].startswith("Amendment refused")
    assert "Say which figure." in ask(operator).text
    assert first.submit("Reopen the declaration", {"reason": "Go ahead."}).status == 409

    page = inspector.get(AMENDMENT).submit("Reopen the declaration", {"reason": "Go ahead."})
    assert page.texts("article .tag") == ["Granted", "Refused"]
    assert standing(world) == (State.DRAFT, 1)


def test_a_request_ends_when_its_revision_is_reopened_another_way(world, visitor):
    world.approved(PAINTING)
    operator = visitor(world.operator)
    ask(operator)
    with world.database.writing() as db:
        reopen(db, world.inspector, 1, number=1, comment="The agency has a query.")
    world.approved(balance(I1=8_000, O6=900))
    assert pending(world, world.inspector) == []
    assert operator.get(AMENDMENT).texts("article .tag") == ["No longer needed"]


def test_a_site_needs_no_leave_to_replace_the_authoritys_figures(world, visitor):
    estimate = [balance(emissions=8_000)]
    with world.database.writing() as db:
        where = {"facility_id": SITE, "year": YEAR, "number": 0}
        enter_figures(db, world.inspector, **where, balances=estimate, reason="Not filed.")
    page = visitor(world.preparer).get(AMENDMENT).submit("File the site's own figures")
    assert page.path == "/declarations/1"
    assert standing(world) == (State.DRAFT, 1)
    world.approved(PAINTING)
    assert standing(world) == (State.APPROVED, 2)
