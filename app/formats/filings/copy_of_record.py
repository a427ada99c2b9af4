"""A revision as a PDF. Below the letterhead it holds what was frozen, and if it was annulled."""

from datetime import datetime
from typing import NamedTuple

from app.domain.declarations.revision import Origin, RevisionContent
from app.domain.declarations.workflow import Action
from app.domain.installation import Letterhead
from app.domain.messages import Message, Param, msg
from app.formats.filings.plan_document import PrintedPlan, render_plan
from app.formats.filings.plan_parts import Part, facts_part
from app.language.wording import Wording


class Annulment(NamedTuple):
    action: Action
    """A withdrawal, or a setting aside."""
    at: datetime


def copy_of_record(
    content: RevisionContent,
    wording: Wording,
    *,
    fingerprint: str,
    synthetic: bool = False,
    letterhead: Letterhead | None = None,
    annulment: Annulment | None = None,
) -> bytes:
    plan = PrintedPlan(
        site=content.site,
        year=content.year,
        assessment=content.assessment,
        narrative=content.narrative,
        actions=content.actions,
        attachments=content.attachments,
        letterhead=letterhead or Letterhead(),
    )
    subtitle = msg(
        "{site} · Copy of record of revision {number}",
        site=content.site.name,
        number=content.number,
    )
    standing: Part = {
        "subtitle": wording.text(subtitle),
        "reference": f"{content.reference} · {fingerprint[:16]}",
        "draft": None,
        "filing": facts_part(wording, _filing(content, wording)),
        "fingerprint": fingerprint,
    }
    if annulment:
        mark, status = map(wording.text, _annulled(annulment, wording))
        standing["draft"] = {"mark": mark, "status": status}
        standing["reference"] = f"{mark} · {standing['reference']}"
    return render_plan(plan, standing, wording, created_at=content.signed_at, synthetic=synthetic)


def _annulled(annulment: Annulment, wording: Wording) -> tuple[Message, Message]:
    """The mark across every page, and the sentence at the top of the first."""
    moment = wording.moment(annulment.at)
    if annulment.action is Action.WITHDRAW:
        return msg("WITHDRAWN"), msg(
            "The operator withdrew this revision ({moment}). It does not count as a filing.",
            moment=moment,
        )
    return msg("SET ASIDE"), msg(
        "The authority set this revision aside ({moment}). Its figures do not count.", moment=moment
    )


def _filing(content: RevisionContent, wording: Wording) -> list[tuple[Message, Param | None]]:
    signer = content.signer_name
    if signer and content.signer_email:
        signer = f"{signer} ({content.signer_email})"
    moment = wording.moment(content.signed_at)
    late = msg("{moment}, after the deadline", moment=moment)
    return [
        (msg("Reference"), content.reference),
        (msg("Origin"), content.origin.label),
        (msg("Signed by") if content.origin is Origin.SIGNED else msg("Entered by"), signer),
        (msg("Date and time"), late if content.late else moment),
        (msg("Note"), content.note),
        (msg("Version of the rules"), content.rules_version),
    ]
