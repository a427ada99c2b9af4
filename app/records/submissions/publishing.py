"""Publish the years of a submission, or withdraw them, all at one moment."""

from tempfile import TemporaryFile

from app.domain.messages import msg
from app.records.audit.seals import Sealed, begin_sealed_change
from app.records.database import Transaction
from app.records.errors import ConflictError
from app.records.long_work import Spool, Store, Tell, tell_nobody, told
from app.records.publication.frozen import forget_texts
from app.records.publication.publishing import (
    RegisterEntry,
    enter_register,
    published_ids,
    register_entry,
    require_difference_accepted,
    withdraw_inventory,
)
from app.records.roles import Actor
from app.records.submissions.lookup import get_submission, years_of
from app.records.submissions.verification import submission_alteration
from app.records.tables.publication import FrozenInventory, Submission


def unpublished_years(db: Transaction, submission: Submission) -> list[FrozenInventory]:
    shown = published_ids(db)
    return [each for each in years_of(db, submission) if each.id not in shown]


def publish_submission(
    store: Store,
    actor: Actor | None,
    submission_id: int,
    *,
    accept_difference: bool = False,
    inputs_only: bool = False,
    accept_open: bool = False,
    tell: Tell = tell_nobody,
) -> Submission:
    """Each year as by `publish_inventory`. If one is refused, none is published."""
    with TemporaryFile() as file:
        entries = Spool[RegisterEntry](file)
        with store.snapshot() as db:
            submission = get_submission(db, actor, submission_id)
            if fault := submission_alteration(db, submission):
                raise ConflictError(msg("{fault} It cannot be published.", fault=fault))
            wanted = unpublished_years(db, submission)
            require_difference_accepted(db, wanted, accepted=accept_difference)
            for frozen in told(tell, msg("Protecting each year's confidential figures"), wanted):
                entries.add(register_entry(db, frozen, inputs_only=inputs_only))
                forget_texts(db, frozen)
        with store.writing() as db:
            begin_sealed_change(db, Sealed.PUBLIC)
            # Somebody may have published or withdrawn one of its years meanwhile.
            still = unpublished_years(db, submission)
            ids = {each.id for each in still}
            if not ids <= {each.id for each in wanted}:
                raise ConflictError(
                    msg("One of its years was withdrawn meanwhile. Publish it once more.")
                )
            require_difference_accepted(db, still, accepted=accept_difference)
            for entry in entries:
                if entry.frozen_id in ids:
                    enter_register(db, actor, entry, accept_open=accept_open)
    return submission


def withdraw_submission(db: Transaction, actor: Actor | None, submission_id: int) -> Submission:
    """A year that has since been published from another inventory stays."""
    submission = get_submission(db, actor, submission_id)
    begin_sealed_change(db, Sealed.PUBLIC)
    shown = published_ids(db)
    if not (own := [each for each in years_of(db, submission) if each.id in shown]):
        raise ConflictError(msg("This submission is not in the public register."))
    for frozen in own:
        withdraw_inventory(db, actor, frozen.id)
    return submission
