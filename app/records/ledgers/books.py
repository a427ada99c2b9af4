"""A draft's records, matched to the site's list: what they ask, and the rows that they give."""

import hashlib
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace
from decimal import Decimal
from itertools import count

from sqlalchemy import select

from app.domain.declarations.entries import to_balance
from app.domain.errors import InputError
from app.domain.ledgers.ledger import LineRole
from app.domain.ledgers.materials import Stream
from app.domain.ledgers.placing import (
    Placed,
    activity_key,
    marked,
    place_rows,
    traced_figures,
    usual_shares,
)
from app.domain.ledgers.tally import LedgerTally, tally
from app.domain.messages import Percent, msg
from app.records.database import Transaction
from app.records.declarations.drafts.draft import draft_rows
from app.records.declarations.drafts.worksheets import new_row_id, read_sheet, store_sheet
from app.records.declarations.lookup import get_declaration
from app.records.errors import ConflictError
from app.records.ledgers.files import current_files
from app.records.ledgers.keepers import Keeper
from app.records.ledgers.site_list import SiteList, read_list, save_material
from app.records.policy import Permission
from app.records.roles import Actor
from app.records.tables.declarations import Declaration, DraftBalance
from app.records.tables.ledgers import LedgerAnswer, LedgerFile

Shares = Mapping[int, Mapping[int, Decimal]]
"""Percentages by material, then by balance."""


@dataclass(frozen=True, slots=True, kw_only=True)
class Books:
    declaration: Declaration
    balances: Sequence[DraftBalance]
    files: Sequence[LedgerFile]
    listed: SiteList
    answers: Mapping[str, LineRole]
    tally: LedgerTally

    @property
    def activities(self) -> dict[int, str]:
        return {x.id: activity_key(to_balance(x.entries.values).key) for x in self.balances}

    @property
    def digest(self) -> str:
        """Changes with whatever the person has seen and is about to replace."""
        sheet = self.listed.stream.sheet
        rows = [each.row for each in self.tally.rows]
        rows_there = [row for each in self.balances for row in sheet.rows(each.worksheets)]
        seen = ([sheet.values(row) for row in (*rows, *rows_there)], self.activities)
        return hashlib.sha256(repr(seen).encode()).hexdigest()[:32]

    def usual_shares(self) -> dict[int, dict[int, Decimal]]:
        """A share on a worksheet comes first, as someone may have corrected it there."""
        ids = {key: balance_id for balance_id, key in self.activities.items()}
        shares = {
            each.material_id: {ids[k]: x for k, x in usual_shares(each.material, [*ids]).items()}
            for each in self.tally.rows
        }
        for balance in self.balances:
            is_waste, stored = self.listed.stream is Stream.WASTE, balance.worksheets
            for row in stored.shipments if is_waste else stored.products:
                material_id = self.listed.catalogue.find("", row.name)
                if material_id in shares and (row.trace or row.share_pct is not None):
                    share_pct = Decimal(100) if row.share_pct is None else row.share_pct
                    shares[material_id][balance.id] = share_pct
        return shares


def read_books(
    db: Transaction, declaration: Declaration, stream: Stream, *, to_change: bool = False
) -> Books:
    """`declaration` was found for `PREPARE`, and by `open_draft` if it is `to_change`."""
    balances = draft_rows(db, declaration)
    products = [row for each in balances for row in each.worksheets.products]
    on_sheets = products if stream is Stream.PRODUCTS else []
    listed = read_list(db, declaration, stream, on_sheets=on_sheets, to_change=to_change)
    files = [file for file in current_files(db, declaration) if file.book.stream is stream]
    answers = read_answers(db, listed.keeper)
    return Books(
        declaration=declaration,
        balances=balances,
        files=files,
        listed=listed,
        answers=answers,
        tally=tally(
            stream,
            {file.id: file.items for file in files},
            listed.catalogue,
            answers=answers,
            year=declaration.year,
            on_sheets=on_sheets if files else (),
        ),
    )


def read_answers(db: Transaction, keeper: Keeper) -> dict[str, LineRole]:
    query = select(LedgerAnswer).filter_by(facility_id=keeper.facility_id, term=keeper.term)
    return {answer.key: answer.role for answer in db.scalars(query)}


def placings(db: Transaction, books: Books, shares: Shares) -> dict[int, Placed]:
    """What each balance's worksheet would become."""
    sheet = books.listed.stream.sheet
    return {
        balance.id: place_rows(
            read_sheet(db, balance, sheet),
            books.tally.rows,
            {x: split[balance.id] for x, split in shares.items() if balance.id in split},
            catalogue=books.listed.catalogue,
            new_ids=(new_row_id() for _ in count()),
        )
        for balance in books.balances
    }


def flag_outdated(db: Transaction, actor: Actor, declaration_id: int, stream: Stream) -> None:
    """After a change to the files or the list, so that nobody signs the old figures unawares."""
    declaration = get_declaration(db, actor, declaration_id, Permission.PREPARE, to_change=True)
    sheet = stream.sheet
    stored = {each: read_sheet(db, each, sheet) for each in draft_rows(db, declaration)}
    if not declaration.state.is_editable or not any(map(traced_figures, stored.values())):
        return
    books = read_books(db, declaration, stream)
    shares = books.usual_shares()
    placed = placings(db, books, shares)
    is_open = bool(books.tally.questions) or not all(shares.values())
    for balance, old in stored.items():
        differs = traced_figures(old) != traced_figures(placed[balance.id].sheet)
        if (new := marked(old, is_outdated=is_open or differs)) != old:
            store_sheet(db, actor, declaration, balance, new)


def check_shares(books: Books, shares: Shares) -> None:
    for each in books.tally.rows:
        split = shares.get(each.material_id, {})
        total_pct = sum(split.values(), Decimal(0))
        if not split:
            problem = msg("Give each activity's share of {name}.", name=each.row.name)
        elif total_pct > 100 or min(split.values()) < 0:
            problem = msg(
                "The shares of {name} add up to {total}. Each is 0 or more, and together they "
                "are 100 % at most.",
                name=each.row.name,
                total=Percent(float(total_pct), 2),
            )
        else:
            continue
        first_id = books.balances[0].id if books.balances else 0
        raise InputError(problem, field=share_field(each.material_id, first_id))


def share_field(material_id: int, balance_id: int) -> str:
    return f"share_{material_id}_{balance_id}"


def use_books(db: Transaction, actor: Actor, books: Books, shares: Shares, *, seen: str) -> None:
    """Fill the worksheets, and keep on the list what next year should not be asked again."""
    if books.tally.questions:
        raise ConflictError(msg("Answer the questions first: they change the figures."))
    if seen != books.digest:
        raise ConflictError(msg("The figures have changed since you looked. Check them again."))
    check_shares(books, shares)
    placed = placings(db, books, shares)
    for balance in books.balances:
        store_sheet(db, actor, books.declaration, balance, placed[balance.id].sheet)
    activities = books.activities
    for material_id, material in {x.material_id: x.material for x in books.tally.rows}.items():
        split = {activities[balance_id]: pct for balance_id, pct in shares[material_id].items()}
        save_material(db, books.listed, material_id, replace(material, shares_pct=split))
