"""The authority moves an approved balance to the right activity. Its flows stay as filed."""

from dataclasses import replace

from app.domain.balance.balance import Balance, BalanceKey
from app.domain.declarations.assessment import Assessment, balance_label
from app.domain.declarations.entries import to_balance
from app.domain.declarations.rescreening import reassess
from app.domain.declarations.workflow import State
from app.domain.errors import InputError
from app.domain.messages import msg
from app.domain.reference.plant_activities import PlantActivity
from app.records.audit.log import record_about
from app.records.database import Transaction
from app.records.declarations.context import check_context
from app.records.declarations.drafts.balances import change_activity
from app.records.declarations.drafts.draft import draft_rows
from app.records.declarations.lookup import get_revision
from app.records.errors import ConflictError, NotFoundError, required_text
from app.records.mail.notices import notify_site, site_and_year
from app.records.review.decisions import decide_on, put_in_force, require_independence
from app.records.review.permits import follow_move
from app.records.roles import Actor
from app.records.tables.audit_events import Event
from app.records.tables.declarations import Declaration


def can_move_balances(declaration: Declaration) -> bool:
    """Not during a correction, which it would cut short, nor to revive what was set aside."""
    return declaration.state is State.APPROVED and declaration.counted_number is not None


def under_activity(balance: Balance, activity: PlantActivity, installation: str) -> Balance:
    if activity.ied_activity != balance.ied_activity:
        balance = replace(balance, route=None, solids_g=None, production=None, production_unit=None)
        balance = replace(balance, vehicles=None, bat_sector=None)
    return replace(
        balance,
        snap=activity.snap,
        ied_activity=activity.ied_activity,
        ied_variant=activity.ied_variant,
        installation=installation,
    )


def move_balance(
    db: Transaction,
    actor: Actor,
    declaration_id: int,
    *,
    number: int,
    position: int,
    activity: PlantActivity,
    installation: str,
    reason: str,
) -> Declaration:
    declaration = decide_on(db, actor, declaration_id, number)
    require_independence(actor, declaration)
    if not can_move_balances(declaration):
        raise ConflictError(msg("A balance can be moved only while it is approved and counts."))
    filed = get_revision(db, declaration, number).content
    balances = [each.balance for each in filed.assessment.balances]
    if not 0 <= position < len(balances):
        raise NotFoundError
    before = balances[position]
    after = balances[position] = under_activity(before, activity, installation)
    if after == before:
        raise InputError(msg("The balance has this activity. Choose another."), field="activity")
    reason = required_text(reason, msg("Tell the operator why the balance is moved."))
    if after.key != before.key:
        _move_permits(db, actor, declaration, filed.assessment, before.key, after.key)
    assessment = reassess(filed.assessment, balances, check_context(db, declaration))
    if errors := assessment.errors:
        raise InputError(errors[0].finding.message, field="activity")

    _move_in_draft(db, actor, declaration, before, activity, installation)
    _keep_reasons_in_draft(declaration, assessment)
    revision = put_in_force(
        db,
        actor,
        declaration,
        assessment,
        reason=reason,
        attachments=filed.attachments,
        late=filed.late,
    )
    record_about(
        db,
        Event.ACTIVITY_MOVED,
        actor,
        declaration,
        revision=revision.number,
        from_snap=before.snap or "",
        to_snap=activity.snap,
    )
    notify_site(
        db,
        declaration,
        subject=msg("Activity corrected: {site}, {year}", **site_and_year(declaration)),
        body=msg(
            "The authority has moved a balance from “{before}” to “{after}”, as {reference}. "
            "Your quantities are unchanged. Read the reason in the portal.",
            before=balance_label(before),
            after=balance_label(after),
            reference=declaration.reference(revision.number),
        ),
    )
    return declaration


def _move_permits(
    db: Transaction,
    actor: Actor,
    declaration: Declaration,
    filed: Assessment,
    before: BalanceKey,
    after: BalanceKey,
) -> None:
    """A line's own permit comes before one for the whole activity that it was part of."""
    whole, year = before._replace(installation=""), declaration.year
    is_split = all(each.balance.key != whole for each in filed.balances)
    for key in (before, whole) if is_split else (before,):
        follow_move(db, actor, declaration.facility_id, year=year, before=key, after=after)


def _move_in_draft(
    db: Transaction,
    actor: Actor,
    declaration: Declaration,
    before: Balance,
    activity: PlantActivity,
    installation: str,
) -> None:
    """So that a later correction by the operator does not bring the old activity back."""
    rows = {to_balance(row.entries.values).key: row for row in draft_rows(db, declaration)}
    after_key = under_activity(before, activity, installation).key
    if before.key in rows and (after_key == before.key or after_key not in rows):
        preparer_ids = declaration.preparer_ids
        change_activity(
            db,
            actor,
            declaration,
            rows[before.key].id,
            activity=activity,
            installation=installation,
        )
        # The inspector has prepared no figure, and may still approve the next revision.
        declaration.preparer_ids = preparer_ids


def _keep_reasons_in_draft(declaration: Declaration, assessment: Assessment) -> None:
    reasons = {remark.key: remark.reason for remark in assessment.all_remarks() if remark.reason}
    declaration.reasons = replace(
        declaration.reasons, values={**reasons, **declaration.reasons.values}
    )
