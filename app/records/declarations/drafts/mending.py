"""Undo the likely mistake that a finding names. Each takes a draft from `open_draft`."""

from dataclasses import replace
from decimal import Decimal

from app.domain.balance.findings import Mend, Mistake
from app.domain.balance.flows import Flow
from app.domain.declarations.assessment import FindingRemark
from app.domain.declarations.editing import Edit, Writer, fingerprint
from app.domain.errors import InputError
from app.domain.messages import Mass, Number, Percent, msg
from app.records.database import Transaction
from app.records.declarations.drafts.balances import save_balance
from app.records.declarations.drafts.draft import Draft, DraftPart
from app.records.errors import ConflictError
from app.records.roles import Actor

NO_LONGER_OFFERED = msg(
    "The figures have changed since this correction was offered, so it was not made."
)


def offer(part: DraftPart, remark: FindingRemark) -> str | None:
    """What names the remark's mend, for these figures alone. A worksheet is mended in its rows."""
    mend = remark.finding.mend
    if mend is None or not part.worked.flows.keys().isdisjoint(mend.figures_g):
        return None
    typed = [part.row.entries.values.get(name) for name in mend.figures_g]
    return fingerprint(f"{part.row.id} {typed} {mend.figures_g}")


def find_offer(draft: Draft, offered: str) -> tuple[DraftPart, Mend]:
    for part in draft.parts:
        for remark in part.assessed.remarks:
            if remark.finding.mend and offer(part, remark) == offered:
                return part, remark.finding.mend
    raise ConflictError(NO_LONGER_OFFERED)


def apply_mend(
    db: Transaction,
    actor: Actor,
    draft: Draft,
    offered: str,
    *,
    content_pct: Decimal | None = None,
) -> tuple[DraftPart, Mend]:
    """Gross waste needs the waste's real `content_pct`: last year's share is only a guess."""
    part, mend = find_offer(draft, offered)
    if mend.mistake is Mistake.GROSS_WASTE:
        if content_pct is None or not 0 < content_pct <= 100:
            problem = msg("Enter the solvent content of the waste, above 0 and at most 100 %.")
            raise InputError(problem, field="content_pct")
        solvent_g = round(part.assessed.balance.flows_g[Flow.O6] * content_pct / 100)
        # A fraction typed for a percentage lands a hundred times below what is expected.
        if content_pct < 1 and 10 * solvent_g < mend.figures_g[Flow.O6]:
            problem = msg(
                "{typed} would leave only {amount} of solvent. For {meant}, type {number}. If the "
                "waste really holds so little, type O6 on the balance instead.",
                typed=Percent(float(content_pct), 4),
                amount=Mass(solvent_g),
                meant=Percent(float(100 * content_pct), 2),
                number=Number(float(100 * content_pct)),
            )
            raise InputError(problem, field="content_pct")
        mend = replace(mend, figures_g={Flow.O6.value: solvent_g})
    edit = Edit(
        base={name: fingerprint(part.row.entries.values.get(name)) for name in mend.figures_g},
        mine={name: str(grams) for name, grams in mend.figures_g.items()},
        writer=Writer(actor.name, f"mend-{draft.declaration.version}"),
    )
    save_balance(db, actor, draft.declaration, part.row, edit=edit, unit=part.row.unit)
    return part, mend
