"""Freeze a revision."""

import hashlib
from collections.abc import Iterable
from dataclasses import replace
from typing import Any

from sqlalchemy import insert

from app.domain.checks.run import RULES_VERSION
from app.domain.declarations.actions import PlannedAction
from app.domain.declarations.assessment import Assessment
from app.domain.declarations.revision import (
    FiledAttachment,
    FiledSite,
    Narrative,
    Origin,
    RevisionContent,
)
from app.domain.facility import SiteDetails
from app.domain.installation import Installation
from app.records.database import Transaction
from app.records.declarations.action_plans import sign_actions
from app.records.declarations.lookup import latest_revision
from app.records.facilities.terms import details_in
from app.records.roles import Actor
from app.records.tables.declarations import (
    REVISION_JSON,
    Declaration,
    Revision,
    RevisionBalance,
    spaced_codes,
)
from app.records.tables.facilities import Facility

Row = dict[str, Any]


def add_revision(
    db: Transaction,
    actor: Actor,
    declaration: Declaration,
    assessment: Assessment,
    *,
    origin: Origin,
    attachments: tuple[FiledAttachment, ...] = (),
    late: bool = False,
    note: str | None = None,
    narrative: Narrative | None = None,
) -> Revision:
    """`declaration` was loaded `to_change`. The caller then moves it.

    With no `narrative`, the operator's description of the process and action plan stay as filed.
    """
    kept_actions: tuple[PlannedAction, ...] = ()
    if narrative is None and declaration.latest_number:
        filed = latest_revision(db, declaration).content
        narrative = replace(filed.narrative, reply=None)
        kept_actions = filed.actions
    content = RevisionContent(
        site=filed_site(
            declaration.facility, details_in(db, declaration.facility, declaration.year)
        ),
        year=declaration.year,
        number=declaration.latest_number + 1,
        origin=origin,
        assessment=assessment,
        attachments=attachments,
        rules_version=RULES_VERSION,
        signer_name=actor.name,
        signer_email=actor.email,
        signed_at=db.now,
        late=late,
        note=note,
        narrative=narrative or Narrative(),
        actions=sign_actions(db, declaration) if origin is Origin.SIGNED else kept_actions,
    )
    revision = Revision(
        **revision_row(content, db.installation),
        declaration_id=declaration.id,
        signer_id=actor.id,
        draft_version=declaration.version if origin is Origin.SIGNED else None,
    )
    db.add(revision)
    db.flush()
    if rows := [row | {"declaration_id": declaration.id} for row in balance_rows(content)]:
        db.execute(insert(RevisionBalance), rows)
    for name, value in latest_summary(content).items():
        setattr(declaration, name, value)
    return revision


def filed_site(facility: Facility, details: SiteDetails | None = None) -> FiledSite:
    """`details` are those of an earlier operator, where the site has changed hands since."""
    site = details or facility
    return FiledSite(
        id=facility.id,
        name=site.name,
        company=site.company,
        siret=site.siret,
        nace=site.nace,
        town=site.town,
        area_code=site.area_code,
    )


def hash_content(content_json: str) -> str:
    return hashlib.sha256(content_json.encode()).hexdigest()


def batch_hash(hashes: Iterable[str]) -> str:
    """One hash for all the revisions of an import, which its audit entry holds."""
    return hash_content("".join(sorted(hashes)))


def revision_row(content: RevisionContent, installation: Installation) -> Row:
    site, unused = content.site, "company_number"
    if installation.profile.company_number.column != "siret":
        site, unused = replace(site, siret=None, company_number=site.siret), "siret"
        content = replace(content, site=site)
    content_json = REVISION_JSON.dump_json(content, exclude={"site": {unused}}).decode()
    return {
        "number": content.number,
        "origin": content.origin,
        "signed_at": content.signed_at,
        "is_nil": content.assessment.nil_reason is not None,
        "content_json": content_json,
        "hash": hash_content(content_json),
    }


def balance_rows(content: RevisionContent) -> list[Row]:
    return [
        {
            "number": content.number,
            "position": position,
            "snap": each.balance.snap,
            "ied_activity": each.balance.ied_activity,
            "totals_only": each.balance.is_totals_only,
            "purchased_g": each.results.purchased_g,
            "consumption_g": each.results.consumption_g,
            "collected_g": each.results.collected_g,
            "emissions_g": each.results.emissions_g,
            "balance": each.balance,
        }
        for position, each in enumerate(content.assessment.balances)
    ]


def latest_summary(content: RevisionContent) -> Row:
    """The columns in which a declaration sums up its latest revision."""
    return {
        "latest_number": content.number,
        "submitted_at": content.signed_at,
        "late": content.late,
        "emissions_g": content.assessment.emissions_g,
        **screening_summary(content.assessment),
    }


def screening_summary(assessment: Assessment) -> Row:
    return {
        "doubtful_g": assessment.doubtful_g,
        "effect_g": None if assessment.doubtful_g else 0,
        "effect_size_g": assessment.doubtful_g,
        "finding_codes": spaced_codes(remark.finding.code for remark in assessment.warnings),
    }
