"""What an operator and an inspector do in the portal, through the same use cases."""

from collections.abc import Sequence

from app.cli.demo.stories import reason_for
from app.domain.balance.balance import Balance
from app.domain.balance.flows import Flow
from app.domain.balance.worksheets.rows import Worksheets
from app.domain.declarations.editing import Edit, Writer
from app.domain.errors import RefusalError
from app.domain.quantities import GRAMS_PER_KG
from app.records.database import Transaction
from app.records.declarations.attachments import add_attachment
from app.records.declarations.drafts.balances import new_row
from app.records.declarations.drafts.draft import draft_rows, note_change, read_draft, save_reasons
from app.records.declarations.drafts.new_draft import start_declaration
from app.records.declarations.signing import sign_declaration
from app.records.review.questions import open_thread, reply
from app.records.review.waivers import errors_to_waive, request_waiver
from app.records.roles import Actor
from app.records.tables.declarations import Declaration


def draft(
    db: Transaction,
    operator: Actor,
    balances: Sequence[Balance],
    *,
    facility_id: str,
    year: int,
    worksheets: Worksheets | None = None,
) -> Declaration:
    """`worksheets` belong to the first balance."""
    declaration = start_declaration(
        db, operator, facility_id=facility_id, year=year, from_last_year=False
    )
    for position, balance in enumerate(balances):
        db.add(new_row(declaration, balance, worksheets=None if position else worksheets))
    note_change(db, operator, declaration)
    return declaration


def correct(
    db: Transaction, operator: Actor, declaration: Declaration, balances: Sequence[Balance]
) -> None:
    for row, balance in zip(draft_rows(db, declaration), balances, strict=True):
        row.entries = new_row(declaration, balance).entries
    note_change(db, operator, declaration)


def sign(db: Transaction, operator: Actor, declaration: Declaration) -> None:
    """Most drafts have no warning, so reasons are given only once the signature asks for them."""
    try:
        sign_declaration(db, operator, declaration.id, version=declaration.version)
    except RefusalError:
        reasons = {
            remark.key: reason_for(question.lead.finding.code)
            for question in read_draft(db, declaration).assessment.questions()
            for remark in question.remarks
        }
        edit = Edit(base={}, mine=reasons, writer=Writer(operator.name, "demo"))
        save_reasons(db, operator, declaration, edit)
        sign_declaration(db, operator, declaration.id, version=declaration.version)


def attach_waste_tickets(
    db: Transaction, operator: Actor, declaration: Declaration, balance: Balance
) -> None:
    quarter_kg = balance.flows_g[Flow.O6] // GRAMS_PER_KG // 4
    lines = ["Synthetic waste tickets", "quarter,weight_kg"]
    lines += [f"{quarter},{quarter_kg}" for quarter in range(1, 5)]
    content = "\n".join(lines).encode()
    add_attachment(db, operator, declaration.id, name="waste-tickets.csv", content=content)


def ask_about_waste(db: Transaction, inspector: Actor, declaration: Declaration) -> int:
    """Returns the thread's id."""
    text = "Is this the solvent in your waste, or the weight of the drums as they were collected?"
    return open_thread(db, inspector, declaration.id, number=1, text=text, subject="0-O6").id


def answer_about_waste(
    db: Transaction, operator: Actor, declaration: Declaration, thread_id: int
) -> None:
    text = "It is the weight on the tickets. We have asked the collector for an analysis."
    reply(db, operator, declaration.id, thread_id, text=text)


def ask_for_waiver(db: Transaction, operator: Actor, declaration: Declaration) -> None:
    (error,) = errors_to_waive(db, read_draft(db, declaration))
    explanation = (
        "We cleared the waste store this year, and shipped drums from several earlier years."
    )
    request_waiver(
        db, operator, declaration.id, remark_key=error.remark.key, explanation=explanation
    )
