from dataclasses import replace

import pytest
from sqlalchemy import select, update

from app.domain.declarations.workflow import State
from app.domain.errors import InputError
from app.records.declarations.lookup import get_revision
from app.records.errors import ConflictError, ForbiddenError, NotFoundError
from app.records.review.decisions import approve, approve_together, reopen, return_for_correction
from app.records.review.dossier import read_dossier
from app.records.tables.audit import AuditEntry
from app.records.tables.audit_events import Event
from app.records.tables.declarations import Declaration
from tests.support.builders import balance, kg
from tests.support.world import OTHER_SITE, YEAR

PLAIN = balance(I1=50_000, O6=10_000)


def test_nobody_approves_what_they_prepared(world, database):
    filed = world.submitted(PLAIN)
    both = replace(world.inspector, id=world.operator.id, covers_all_areas=True)
    with pytest.raises(ForbiddenError, match="another inspector"), database.writing() as db:
        approve(db, both, filed, number=1)
    with pytest.raises(ConflictError), database.writing() as db:
        approve_together(db, both, {filed: 1})
    assert world.declaration(filed).state is State.SUBMITTED


def test_a_return_leads_to_revision_2_while_revision_1_stays_as_it_was(world, database):
    filed = world.submitted(PLAIN)
    with pytest.raises(InputError), database.writing() as db:
        return_for_correction(db, world.inspector, filed, number=1, comment=" ")
    with database.writing() as db:
        declaration = return_for_correction(db, world.inspector, filed, number=1, comment="O6?")
        first_hash = get_revision(db, declaration, 1).hash
    world.submitted(balance(I1=50_000, O6=12_000))

    with pytest.raises(ConflictError, match="has replaced"), database.writing() as db:
        approve(db, world.inspector, filed, number=1)
    with database.writing() as db:
        declaration = approve(db, world.inspector, filed, number=2)
        first = get_revision(db, declaration, 1)
        assert (first.hash, first.content.assessment.emissions_g) == (first_hash, kg(40_000))
    assert (declaration.counted_number, declaration.emissions_g) == (2, kg(38_000))
    with pytest.raises(ConflictError), database.writing() as db:
        approve(db, world.inspector, filed, number=2)


def test_an_inspector_of_another_area_finds_nothing_and_the_agency_cannot_decide(world, database):
    filed, unsigned = world.submitted(PLAIN), world.draft(PLAIN, site=OTHER_SITE)
    with database.writing() as db:
        for attempt in (
            lambda: read_dossier(db, world.other_inspector, filed),
            lambda: approve(db, world.other_inspector, filed, number=1),
            lambda: approve_together(db, world.other_inspector, {filed: 1}),
            lambda: reopen(db, world.other_inspector, filed, number=1, comment="Why?"),
            lambda: read_dossier(db, world.other_inspector, unsigned),
            lambda: read_dossier(db, world.agency, unsigned),
        ):
            with pytest.raises(NotFoundError):
                attempt()
        with pytest.raises(ForbiddenError):
            approve(db, world.agency, filed, number=1)


def test_a_batch_is_approved_whole_with_an_audit_entry_each_or_not_at_all(world, database):
    for site in ("A", "B", "NIL", "LATER"):
        world.add_site(site)
    clean = {world.submitted(PLAIN, site=site): 1 for site in ("A", "B")}
    nil, warned = world.submitted(site="NIL"), world.submitted(balance(I1=9_000, O6=9_000))
    # Clean when signed, and in the queue, until the year before is approved at a tenth of it.
    later = world.submitted(PLAIN, site="LATER")
    world.approved(balance(I1=5_000, O6=1_000), site="LATER", year=YEAR - 1)
    with database.writing() as db:
        db.execute(update(Declaration).values(finding_codes=""))

    for spoiler in ({nil: 1}, {warned: 1}, {later: 1}, {max(clean): 2}):
        with pytest.raises(ConflictError), database.writing() as db:
            approve_together(db, world.inspector, clean | spoiler)
    assert {world.declaration(each).state for each in clean} == {State.SUBMITTED}

    with database.writing() as db:
        approve_together(db, world.inspector, clean)
    with database.reading() as db:
        audited = select(AuditEntry.facility_id).filter_by(event=Event.APPROVED, year=YEAR)
        assert sorted(db.scalars(audited)) == ["A", "B"]
    assert {world.declaration(each).counted_number for each in clean} == {1}
