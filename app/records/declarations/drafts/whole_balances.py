"""Give a draft whole balances at once. Each takes a declaration from `open_draft`."""

import secrets
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace

from app.domain.balance.balance import Balance
from app.domain.balance.flows import Flow
from app.domain.balance.worksheets.rows import Worksheets
from app.domain.balance.worksheets.sheets import sheets
from app.domain.declarations.assessment import balance_label
from app.domain.declarations.drafting import DraftFigures, work_out_draft
from app.domain.declarations.editing import Entry, SharedEntries, Writer
from app.domain.declarations.entries import changes_between, to_balance, to_entries
from app.domain.errors import InputError
from app.domain.messages import Listing, Mass, Message, msg
from app.records.database import Transaction
from app.records.declarations.drafts.balances import new_row, require_room
from app.records.declarations.drafts.draft import draft_rows, note_change, unread_cells
from app.records.declarations.drafts.worksheets import read_sheet, store_sheet
from app.records.errors import ConflictError
from app.records.roles import Actor
from app.records.tables.declarations import Declaration, DraftBalance

# Never a flow: one that stayed behind unseen would change the emissions.
_KEPT = frozenset(
    (
        *("method", "marks", "uncertainties_pct", "ied_activity", "ied_variant", "route"),
        *("existing", "solids_g", "production", "production_unit"),
        *("vehicles", "large_plant", "permitted_after_2020", "bat_sector"),
    )
)


@dataclass(frozen=True, slots=True)
class Restated:
    balance: Balance
    unstated: frozenset[str]
    """The fields about which the sender said nothing."""


def replace_balances(
    db: Transaction, actor: Actor, declaration: Declaration, balances: Sequence[Balance]
) -> list[Message]:
    """Make these the draft's balances, and return what the person should be told.

    A balance that the draft has already keeps its place and its worksheets. The others are
    removed. Wrong figures are stored, as a form's are, and `read_draft` gives their findings.
    """
    require_room(len(balances))
    unmatched, notes = draft_rows(db, declaration), []
    for balance in balances:
        row = next((x for x in unmatched if to_balance(x.entries.values).key == balance.key), None)
        if row is None:
            db.add(new_row(declaration, balance))
            note_change(db, actor, declaration)
        else:
            unmatched.remove(row)
            notes += write_entries(db, actor, declaration, row, to_entries(balance))
    for row in unmatched:
        db.delete(row)
    if unmatched or declaration.nil_reason is not None:
        declaration.nil_reason = None
        note_change(db, actor, declaration)
    db.flush()
    return notes


def write_entries(
    db: Transaction,
    actor: Actor,
    declaration: Declaration,
    row: DraftBalance,
    entries: Mapping[str, Entry],
) -> list[Message]:
    """A flow that a worksheet gives must be blank, unchanged, or the same as the worksheet's."""
    old, new = row.entries.values, dict(entries)
    given = {flow for flow in Flow if flow in new and new[flow] != old.get(flow)}
    notes = _drop_unfilled_sheets(db, actor, declaration, row, given)
    figures = DraftFigures(
        entries=new, worksheets=row.worksheets, unread_cells=unread_cells(db, row)
    )
    if worked_flows := work_out_draft(figures).flows:
        named = Listing(tuple(flow.value for flow in worked_flows))
        notes.append(msg("The worksheets still count for {flows}.", flows=named))
    for flow, worked in worked_flows.items():
        if flow in given and new[flow] != str(worked.grams):
            raise InputError(_contradiction(flow, worked.grams), field=flow)
        # What was typed before the worksheet took over is kept for when it is emptied.
        new.pop(flow, None)
        if flow in old:
            new[flow.value] = old[flow]
    if changes := changes_between(old, new):
        # With a writer of its own, the change is a conflict on any form that is open.
        writer = Writer(actor.name, secrets.token_hex(8))
        row.entries = SharedEntries(new, row.entries.writers | {x.name: writer for x in changes})
        note_change(db, actor, declaration)
    return notes


def restate_balances(
    db: Transaction,
    actor: Actor,
    declaration: Declaration,
    given: Sequence[Restated],
    *,
    discard_worksheets: bool = False,
) -> list[Message]:
    """From outside the portal, keeping what only its forms know. Returns notes for the sender."""
    held = [(to_balance(row.entries.values), row.worksheets) for row in draft_rows(db, declaration)]
    balances = []
    for each in given:
        match = next((pair for pair in held if pair[0].key == each.balance.key), None)
        kept = {name: getattr(match[0], name) for name in each.unstated & _KEPT} if match else {}
        balances.append(replace(each.balance, **kept))
        if match:
            held.remove(match)
    removals = []
    for balance, worksheets in held:
        if worksheets != Worksheets() and not discard_worksheets:
            raise ConflictError(
                msg(
                    "The balance “{balance}” has worksheets, which would be lost with it. "
                    "Send it too, or set “discard_worksheets”.",
                    balance=balance_label(balance),
                )
            )
        removals.append(msg("The balance “{balance}” is removed.", balance=balance_label(balance)))
    return replace_balances(db, actor, declaration, balances) + removals


def _drop_unfilled_sheets(
    db: Transaction, actor: Actor, declaration: Declaration, row: DraftBalance, given: set[Flow]
) -> list[Message]:
    """Last year's rows, which nobody has filled in, would hide the figure that is given now."""
    notes = []
    for sheet in sheets().values():
        if given.isdisjoint(sheet.flows) or not sheet.rows(row.worksheets):
            continue
        stored = read_sheet(db, row, sheet)
        if len(stored.unfilled()) == len(stored.rows):
            store_sheet(db, actor, declaration, row, stored.without(stored.rows))
            notes.append(
                msg(
                    "The worksheet “{sheet}” has no figures for this year. Its rows are removed, "
                    "so that the total given here counts.",
                    sheet=sheet.label,
                )
            )
    return notes


def _contradiction(flow: Flow, worked_g: int | None) -> Message:
    if worked_g is None:
        return msg(
            "{flow} comes from a worksheet that is not complete yet. Leave {flow} blank here, "
            "or remove the worksheet's rows first.",
            flow=flow.value,
        )
    return msg(
        "{flow} comes from a worksheet, which gives {amount}. Leave {flow} blank here, "
        "or change the worksheet first.",
        flow=flow.value,
        amount=Mass(worked_g),
    )
