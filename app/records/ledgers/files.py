"""The files of records behind a declaration, and the lines that a figure leads back to."""

from collections import Counter
from collections.abc import Collection, Sequence
from dataclasses import dataclass

from sqlalchemy import select

from app.domain.balance.worksheets.rows import Product, Shipment
from app.domain.errors import InputError
from app.domain.ledgers.ledger import Book, Item, Ledger, LedgerLine
from app.domain.messages import msg
from app.records.database import Transaction
from app.records.declarations.drafts.draft import draft_rows, note_change
from app.records.roles import Actor
from app.records.tables.declarations import Declaration
from app.records.tables.ledgers import LedgerFile

MOST_FILES = 60


@dataclass(frozen=True, slots=True)
class SourceLine:
    file: LedgerFile
    item: Item
    line: LedgerLine


def current_files(db: Transaction, declaration: Declaration) -> Sequence[LedgerFile]:
    query = select(LedgerFile).filter_by(declaration_id=declaration.id, is_current=True)
    return db.scalars(query.order_by(LedgerFile.id)).all()


def add_file(
    db: Transaction,
    actor: Actor,
    declaration: Declaration,
    book: Book,
    *,
    name: str,
    ledger: Ledger,
    replaces: bool,
) -> None:
    """`declaration` comes from `open_draft`."""
    others = [file for file in current_files(db, declaration) if file.book is book]
    if replaces:
        remove_files(db, actor, declaration, [file.id for file in others])
    elif len(others) >= MOST_FILES:
        raise InputError(msg("There are {most} files already. Join some.", most=MOST_FILES))
    else:
        _refuse_overlap(ledger, others)
    db.add(
        LedgerFile(
            declaration_id=declaration.id,
            book=book,
            name=name,
            added_at=db.now,
            is_current=True,
            notes=ledger.notes,
            items=ledger.items,
            lines=ledger.lines,
        )
    )
    note_change(db, actor, declaration)


def remove_files(
    db: Transaction, actor: Actor, declaration: Declaration, file_ids: Collection[int]
) -> None:
    rows: list[Product | Shipment] = []
    for balance in draft_rows(db, declaration):
        rows += [*balance.worksheets.products, *balance.worksheets.shipments]
    traced = {file_id for row in rows if row.trace for file_id, _, _ in row.trace.places}
    for file in current_files(db, declaration):
        if file.id in file_ids:
            file.is_current = False
            if not declaration.latest_number and file.id not in traced:
                db.delete(file)
            note_change(db, actor, declaration)


def lines_at(
    db: Transaction, declaration: Declaration, places: Collection[tuple[int, int]]
) -> list[SourceLine]:
    """Those of this declaration's files alone, in the order of each file."""
    wanted = set(places)
    files = select(LedgerFile).where(
        LedgerFile.declaration_id == declaration.id,
        LedgerFile.id.in_({file_id for file_id, _ in wanted}),
    )
    return [
        SourceLine(file, file.items[line.item], line)
        for file in db.scalars(files.order_by(LedgerFile.id)).all()
        for line in file.lines
        if (file.id, line.item) in wanted
    ]


def _refuse_overlap(ledger: Ledger, others: Sequence[LedgerFile]) -> None:
    def keys(items: Sequence[Item], lines: Sequence[LedgerLine]) -> Counter[object]:
        # Two counts with no date may be the opening and the closing one, and agree by chance.
        return Counter(
            (item.code, item.name, item.role, line.day, line.document, line.quantity)
            for line in lines
            if (item := items[line.item]) and line.quantity and (line.day or not item.words)
        )

    new = keys(ledger.items, ledger.lines)
    for other in others:
        if (other.items, other.lines) == (ledger.items, ledger.lines) or (
            new & keys(other.items, other.lines)
        ):
            problem = msg(
                "{file} has some of these lines already, and they would count twice. "
                "Replace it, or export the other lines alone.",
                file=other.name,
            )
            raise InputError(problem, field="arrival")
