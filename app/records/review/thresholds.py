"""The agency tries a campaign's thresholds on real declarations, and then saves them."""

from collections import Counter
from dataclasses import dataclass, field, replace

from sqlalchemy import func, select

from app.domain.checks.thresholds import THRESHOLD_SETTINGS, Thresholds
from app.domain.declarations.assessment import Assessment
from app.domain.declarations.rescreening import doubts, rescreen
from app.records.audit.log import record
from app.records.audit.seals import Sealed, begin_sealed_change
from app.records.database import Lock, Transaction
from app.records.errors import or_not_found
from app.records.policy import Permission, require
from app.records.review.latest_revisions import read_filed
from app.records.review.screening import current_peers, refresh_screening
from app.records.roles import Actor
from app.records.tables.audit_events import Event
from app.records.tables.campaigns import Campaign
from app.records.tables.declarations import Declaration


@dataclass(slots=True)
class FlaggedTally:
    """Declarations, each counted once however many of its balances have a finding."""

    flagged: int = 0
    blocked: int = 0
    by_code: Counter[str] = field(default_factory=Counter)

    def add(self, assessment: Assessment) -> None:
        codes = {remark.finding.code for remark in doubts(assessment)}
        self.flagged += bool(codes)
        self.blocked += bool(assessment.errors)
        self.by_code.update(codes)


@dataclass(frozen=True, slots=True, kw_only=True)
class ThresholdTrial:
    year: int
    declarations: int
    before: FlaggedTally
    after: FlaggedTally

    @property
    def codes(self) -> list[str]:
        return [code for code, _ in (self.before.by_code + self.after.by_code).most_common()]


def campaign_thresholds(db: Transaction, actor: Actor, year: int) -> Thresholds:
    return _campaign(db, actor, year).thresholds


def changed_settings(before: Thresholds, after: Thresholds) -> list[str]:
    return [name for name in THRESHOLD_SETTINGS if getattr(before, name) != getattr(after, name)]


def try_thresholds(
    db: Transaction, actor: Actor, year: int, proposed: Thresholds
) -> ThresholdTrial | None:
    """On the year's latest revisions, or the last year's that has any. None if none has."""
    current = campaign_thresholds(db, actor, year)
    tried_year = db.scalar(
        select(func.max(Declaration.year)).where(
            Declaration.year <= year, Declaration.latest_number > 0
        )
    )
    if tried_year is None:
        return None
    declarations, before, after = 0, FlaggedTally(), FlaggedTally()
    peers = current_peers(db, tried_year)
    for filed in read_filed(db, tried_year, thresholds=current, peers=peers):
        declarations += 1
        before.add(rescreen(filed.assessment, filed.context))
        after.add(rescreen(filed.assessment, replace(filed.context, thresholds=proposed)))
    return ThresholdTrial(year=tried_year, declarations=declarations, before=before, after=after)


def save_thresholds(db: Transaction, actor: Actor, year: int, thresholds: Thresholds) -> None:
    """Drafts and the queue follow at once. No signed revision changes."""
    db.hold(Lock.SCREENING)
    campaign = _campaign(db, actor, year)
    changes = {
        name: f"{getattr(campaign.thresholds, name)} → {getattr(thresholds, name)}"
        for name in changed_settings(campaign.thresholds, thresholds)
    }
    if changes:
        begin_sealed_change(db, Sealed.CAMPAIGNS)
        campaign.thresholds = thresholds
        record(db, Event.THRESHOLDS_CHANGED, actor, facility_id=None, year=year, **changes)
        refresh_screening(db, year)


def _campaign(db: Transaction, actor: Actor, year: int) -> Campaign:
    require(actor, Permission.EDIT_THRESHOLDS)
    return or_not_found(db.get(Campaign, year))
