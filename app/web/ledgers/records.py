"""The one page from a year's files to I1, or to O6 and O8: files, questions, then the figures."""

from dataclasses import dataclass
from decimal import Decimal

from fastapi import APIRouter, Response

from app.domain.balance.balance import Balance
from app.domain.balance.worksheets.rows import Worksheets
from app.domain.balance.worksheets.work import Worked, work_out
from app.domain.declarations.assessment import balance_label
from app.domain.declarations.entries import to_balance
from app.domain.errors import InputError
from app.domain.ledgers.ledger import Book, DoubtfulWord
from app.domain.ledgers.materials import Stream, typical_contents
from app.domain.ledgers.placing import Placed
from app.domain.ledgers.questions import word_question
from app.domain.messages import Message, msg, plural
from app.formats.numbers import read_typed_number
from app.records.declarations.drafts.draft import open_draft
from app.records.declarations.drafts.worksheets import read_sheet
from app.records.declarations.lookup import get_declaration
from app.records.ledgers.answers import forget_answer
from app.records.ledgers.books import (
    Books,
    flag_outdated,
    placings,
    read_books,
    share_field,
    use_books,
)
from app.records.policy import Permission
from app.web.access import Preparer
from app.web.forms import FormError
from app.web.ledgers.fields import save_answers
from app.web.operator.worksheet_view import shown_rows
from app.web.paging import PageNumber, page_of_list
from app.web.visit import Visit

router = APIRouter(prefix="/declarations/{declaration_id:int}/records/{stream}")

_Shares = dict[int, dict[int, Decimal]]


@dataclass(frozen=True, slots=True, kw_only=True)
class _Activity:
    id: int
    label: Message
    placed: Placed
    worked: Worked
    is_up_to_date: bool


@router.get("")
def show_records(
    visit: Preparer, declaration_id: int, stream: Stream, page: PageNumber = 1
) -> Response:
    declaration = get_declaration(visit.db, visit.actor, declaration_id, Permission.PREPARE)
    if not declaration.state.is_editable or declaration.nil_reason is not None:
        return visit.go_to("show_declaration")
    books = read_books(visit.db, declaration, stream)
    shares = _typed_shares(visit, books, {}) if "seen" in visit.form else books.usual_shares()
    sheet, rows = stream.sheet, [each.row for each in books.tally.rows]
    whole_site = work_out(Balance(), sheet.with_rows(Worksheets(), rows))
    questions = page_of_list(books.tally.questions, page)
    catalogue = books.listed.catalogue
    return visit.page(
        "ledgers/records.html",
        declaration=declaration,
        stream=stream,
        books=books,
        kinds=[book for book in Book if book.stream is stream],
        sheet=sheet,
        questions=questions if questions.items else page_of_list(books.tally.questions, 1),
        word_question=word_question,
        answered=_answered(books),
        listed=sorted(
            (
                (x, catalogue.label(x))
                for x, each in catalogue.materials.items()
                if each.holds_solvent
            ),
            key=lambda pair: pair[1].casefold(),
        ),
        typical_sources=typical_contents(),
        shown=shown_rows(sheet, (("", row) for row in rows), whole_site, ()),
        problems=whole_site.findings,
        shares=shares,
        share_field=share_field,
        activities=[] if books.tally.questions else _activities(visit, books, shares),
    )


@router.post("/answers")
def answer_records(visit: Preparer, declaration_id: int, stream: Stream) -> Response:
    with visit.attempt():
        declaration = open_draft(visit.db, visit.actor, declaration_id)
        books = read_books(visit.db, declaration, stream, to_change=True)
        here = visit.url("show_records", declaration_id=declaration_id, stream=stream)
        if key := str(visit.typed("forget", "")):
            forget_answer(visit.db, books, key)
            flag_outdated(visit.db, visit.actor, declaration_id, stream)
            return visit.redirect(f"{here}#questions")
        count = save_answers(visit, books)
        flag_outdated(visit.db, visit.actor, declaration_id, stream)
        done = plural("{count} answer is kept.", "{count} answers are kept.", count=count)
        return visit.redirect(here, done)
    page = str(visit.typed("page", ""))
    number = int(page) if page.isascii() and page.isdecimal() and len(page) < 6 else 1
    return show_records(visit, declaration_id, stream, max(number, 1))


@router.post("")
def use_records(visit: Preparer, declaration_id: int, stream: Stream) -> Response:
    with visit.attempt():
        declaration = open_draft(visit.db, visit.actor, declaration_id)
        books = read_books(visit.db, declaration, stream, to_change=True)
        problems: dict[str, Message] = {}
        shares = _typed_shares(visit, books, problems)
        if problems:
            raise FormError(problems)
        if visit.typed("then") != "stay":
            use_books(visit.db, visit.actor, books, shares, seen=str(visit.typed("seen", "")))
            done = msg("The figures from your records are on the worksheet.")
            if len(books.balances) != 1:
                return visit.go_to("show_declaration", done)
            return visit.go_to("show_balance", done, balance_id=books.balances[0].id)
    return show_records(visit, declaration_id, stream)


def _typed_shares(visit: Visit, books: Books, problems: dict[str, Message]) -> _Shares:
    shares: _Shares = {each.material_id: {} for each in books.tally.rows}
    for material_id, split in shares.items():
        for balance in books.balances:
            name = share_field(material_id, balance.id)
            text = str(visit.typed(name, "")).strip().removesuffix("%")
            try:
                pct = read_typed_number(text, visit.typed_language)
            except InputError as error:
                problems[name] = error.message
                continue
            if pct is not None:
                split[balance.id] = pct
    return shares


def _activities(visit: Visit, books: Books, shares: _Shares) -> list[_Activity]:
    placed, activities = placings(visit.db, books, shares), []
    for balance in books.balances:
        new = placed[balance.id].sheet
        stored = read_sheet(visit.db, balance, new.sheet)
        activities.append(
            _Activity(
                id=balance.id,
                label=balance_label(to_balance(balance.entries.values)),
                placed=placed[balance.id],
                worked=work_out(Balance(), new.sheet.with_rows(Worksheets(), new.rows.values())),
                is_up_to_date=new.rows == stored.rows,
            )
        )
    return activities


def _answered(books: Books) -> dict[str, tuple[Message, Message]]:
    """The answers that these files rest on, by key, each with its question."""
    year = books.declaration.year
    words: dict[str, DoubtfulWord] = {
        word.key(file.id, year): word
        for file in books.files
        for item in file.items
        for word in item.words
    }
    words |= books.tally.stock_answers
    answered = {}
    for key in filter(books.answers.__contains__, words):
        question, options = word_question(words[key], year)
        answered[key] = question, options[books.answers[key]]
    return answered
