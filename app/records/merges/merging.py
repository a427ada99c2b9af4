"""Merge a site into another. No revision changes: each keeps the id that it was signed under.

The merged site stays as a row that points to the other. It holds only the declarations that gave
way, none of which counts.
"""

from collections.abc import Mapping
from dataclasses import replace

from sqlalchemy import Column, Table, UniqueConstraint, delete, exists, select, update

from app.domain.declarations.workflow import Action, State
from app.domain.errors import InputError
from app.domain.facility import DETAILS
from app.domain.messages import msg
from app.records.audit.log import record
from app.records.audit.seals import Sealed, begin_sealed_change
from app.records.database import Lock, Transaction
from app.records.errors import ConflictError, ForbiddenError, required_text
from app.records.facilities.register import set_details
from app.records.facilities.terms import OPEN_END, list_transfers, terms_between
from app.records.kept_sums.keeping import count_again
from app.records.ledgers.keepers import keeper_in
from app.records.mail.notices import notify_team
from app.records.merges.proposal import Clash, MergeProposal, Side, propose_merge
from app.records.review.permits import relist_limit_findings
from app.records.roles import Actor
from app.records.schema import all_tables
from app.records.tables.accounts import SiteGrant
from app.records.tables.audit_events import Event
from app.records.tables.declarations import Declaration, Transition
from app.records.tables.facilities import Facility
from app.records.tables.inventories import YearOptions
from app.records.tables.ledgers import LedgerAnswer, ListedMaterial, ListShare

_KEPT_BY = (
    (ListedMaterial.facility_id, ListedMaterial.term),
    (LedgerAnswer.facility_id, LedgerAnswer.term),
    (ListShare.facility_id, ListShare.term),
    (ListShare.reader_id, ListShare.reader_term),
)


def merge_sites(
    db: Transaction,
    actor: Actor | None,
    *,
    kept_id: str,
    other_id: str,
    standing: Mapping[int, str],
    reason: str,
    seen: str | None = None,
) -> MergeProposal:
    """`standing` names, for each year in question, the site whose declaration stands.

    `seen` is the fingerprint of the proposal that the person read. Returns what was merged.
    """
    begin_sealed_change(db, Sealed.REGISTER)
    db.hold(Lock.SCREENING)
    # The agency's choices name sites too.
    begin_sealed_change(db, Sealed.INPUTS)
    proposal = propose_merge(db, actor, kept_id=kept_id, other_id=other_id, to_change=True)
    if proposal.questions and not proposal.may_choose:
        raise ForbiddenError(
            msg("Both sites have a declaration for one year, so their inspector must merge them.")
        )
    if seen not in (None, proposal.fingerprint):
        raise ConflictError(msg("A declaration has changed meanwhile. Read the years again."))
    required_text(reason, msg("Say how you know that they are one site."))
    losers = [_loser(clash, standing) for clash in proposal.clashes]
    kept, other = proposal.kept.facility, proposal.other.facility
    replaced = [each.year for each in losers if each.facility_id == kept.id]
    changes = _join_details(proposal.kept, proposal.other)
    _rename_terms(db, proposal)
    for loser in losers:
        _set_aside(db, actor, loser, reason)
    _move_declarations(db, proposal, losers)
    count_again(db, [kept.id, other.id])
    begin_sealed_change(db, Sealed.CAMPAIGNS)
    begin_sealed_change(db, Sealed.PERMITS)
    _move_the_rest(db, kept.id, other.id)
    _move_options(db, kept.id, other.id)
    other.merged_into, other.area_code = kept.id, kept.area_code
    record(
        db,
        Event.FACILITY_MERGED,
        actor,
        facility_id=kept.id,
        year=None,
        merged=other.id,
        years_set_aside=", ".join(str(each.year) for each in losers),
        years_replaced=", ".join(map(str, replaced)),
        reason=reason,
        **changes,
    )
    relist_limit_findings(db, kept.id)
    notify_team(
        db,
        kept.id,
        OPEN_END,
        subject=msg("Sites merged: {site}", site=kept.name),
        body=msg(
            "The register held your site twice. The years of {other} are now under {kept}.",
            other=other.id,
            kept=kept.id,
        ),
    )
    return proposal


def _rename_terms(db: Transaction, proposal: MergeProposal) -> None:
    """Keep each product list with its operator, as the merge brings the other site's transfers.

    Before anything moves. A list goes to whoever answers for the last year filed with it.
    """
    sides = (proposal.kept, proposal.other)
    for side in sides:
        site_id = side.facility.id
        for term in terms_between(list_transfers(db, site_id)):
            year = max(filter(term.has, side.declarations), default=term.bounds[1])
            # The later transfer holds, and of two for one year that of the site that stays.
            names = (keeper_in(db, each.facility.id, year).term for each in sides)
            merged = max(names, key=lambda name: name.partition(" ")[0])
            own = keeper_in(db, site_id, year).term
            for site, name in _KEPT_BY if merged != own else ():
                rows = update(name.class_).where(site == site_id, name == own)
                db.execute(rows.values({name: merged}))


def _loser(clash: Clash, standing: Mapping[int, str]) -> Declaration:
    by_site = {rival.declaration.facility_id: rival.declaration for rival in clash.rivals}
    if by_site.pop(standing.get(clash.year) or clash.evident or "", None) is None:
        raise InputError(
            msg(
                "Both sites have a declaration for {year}. Choose the one that stands.",
                year=clash.year,
            ),
            field=f"year-{clash.year}",
        )
    return by_site.popitem()[1]


def _join_details(kept: Side, other: Side) -> dict[str, str]:
    """The site that stays gains what it lacks, and runs for as long as either did."""
    mine, theirs = kept.facility, other.facility
    details = {name: getattr(theirs, name) for name in DETAILS if getattr(mine, name) is None}
    if mine.name == mine.id and theirs.name != theirs.id:
        details["name"] = theirs.name
    latest = max(kept, other, key=lambda side: max(side.declarations, default=0))
    earliest = min(kept, other, key=lambda side: min(side.declarations, default=OPEN_END))
    details["opened_on"] = earliest.facility.opened_on
    mine.closed_on = latest.facility.closed_on
    return set_details(mine, replace(mine.details, **details))


def _set_aside(db: Transaction, actor: Actor | None, loser: Declaration, reason: str) -> None:
    """It leaves the inventory and the queue, and stays readable."""
    loser.version += 1
    if not loser.latest_number:
        return
    db.add(
        Transition(
            declaration_id=loser.id,
            number=loser.best_number,
            action=Action.SET_ASIDE,
            account_id=actor.id if actor else None,
            account_name=actor.name if actor else None,
            comment=reason,
            at=db.now,
        )
    )
    loser.state, loser.counted_number = State.APPROVED, None


def _move_declarations(db: Transaction, proposal: MergeProposal, losers: list[Declaration]) -> None:
    # Two of one year may change places, and the database allows a site one at any moment.
    for loser in losers:
        loser.year = -loser.year
    db.flush()
    for declaration in proposal.other.declarations.values():
        if declaration not in losers:
            declaration.facility_id = proposal.kept.facility.id
    db.flush()
    for loser in losers:
        loser.facility_id, loser.year = proposal.other.facility.id, -loser.year
    db.flush()


def _move_the_rest(db: Transaction, kept_id: str, other_id: str) -> None:
    """Whatever refers to a site. A row whose key the kept site has too is left behind."""
    sites = all_tables().tables[Facility.__tablename__]
    for table in all_tables().sorted_tables:
        if table.name == Declaration.__tablename__ or table.info.get("append_only"):
            continue
        for column in (key.parent for key in table.foreign_keys if key.references(sites)):
            moving, twin = update(table).where(column == other_id), table.alias()
            for key in _keys_with(table, column):
                same = (twin.c[name].is_not_distinct_from(table.c[name]) for name in key)
                is_held = exists().where(twin.c[column.name] == kept_id, *same).correlate(table)
                moving = moving.where(~is_held)
            db.execute(moving.values({column.name: kept_id}))
    db.execute(delete(SiteGrant).filter_by(facility_id=other_id))


def _keys_with(table: Table, column: Column[str]) -> list[list[str]]:
    """The other columns of each key that the column is part of."""
    if table.name == SiteGrant.__tablename__:
        return [["account_id", "first_year", "last_year", "role", "ends_on"]]
    keys = [table.primary_key, *(x for x in table.constraints if isinstance(x, UniqueConstraint))]
    return [
        [each.name for each in key.columns if each is not column]
        for key in keys
        if key.columns.contains_column(column)
    ]


def _move_options(db: Transaction, kept_id: str, other_id: str) -> None:
    for row in db.scalars(select(YearOptions)):
        if other_id in (carried := row.options.carried_sites):
            renamed = sorted({*carried, kept_id} - {other_id})
            row.options = replace(row.options, carried_sites=tuple(renamed))
