"""The lines of the plant's records behind a row, a question or a file."""

from collections.abc import Mapping, Sequence

from fastapi import APIRouter, Response

from app.domain.balance.worksheets.rows import Product, Row, Shipment, Worksheets
from app.domain.ledgers.ledger import LineRole
from app.domain.ledgers.materials import Stream
from app.domain.messages import Message
from app.records.declarations.drafts.balances import get_row
from app.records.declarations.lookup import get_declaration, readable_revision
from app.records.errors import NotFoundError
from app.records.ledgers.books import read_books
from app.records.ledgers.files import lines_at
from app.records.policy import Permission
from app.records.tables.declarations import Declaration
from app.web.access import DeclarationReader, Preparer
from app.web.filings.revisions import filed_balance
from app.web.operator.worksheet_view import get_sheet
from app.web.paging import PageNumber, page_of_list
from app.web.visit import Visit

router = APIRouter(prefix="/declarations/{declaration_id:int}")


@router.get("/records/{stream}/lines")
def show_record_lines(
    visit: Preparer, declaration_id: int, stream: Stream, of: str = "", page: PageNumber = 1
) -> Response:
    """`of` is a material's id, a question's key, or `f` and a file's id. Without it, every line."""
    declaration = get_declaration(visit.db, visit.actor, declaration_id, Permission.PREPARE)
    books = read_books(visit.db, declaration, stream)
    back = visit.url("show_records", declaration_id=declaration_id, stream=stream)
    if rows := [each.row for each in books.tally.rows if str(each.material_id) == of]:
        return _rows_page(visit, declaration, rows, page, back)
    if asked := [each for each in books.tally.questions if each.key == of]:
        return _page(
            visit, declaration, asked[0].name, dict.fromkeys(asked[0].places), (), page, back
        )
    files = [file for file in books.files if of in ("", f"f{file.id}")]
    if of and not files:
        raise NotFoundError
    roles = {
        (file.id, place): item.role_by(books.answers, file.id, declaration.year)
        for file in files
        for place, item in enumerate(file.items)
    }
    return _page(visit, declaration, ", ".join(file.name for file in files), roles, (), page, back)


@router.get("/balances/{balance_id:int}/worksheets/{sheet_name}/lines/{row_number:int}")
def show_row_lines(
    visit: Preparer,
    declaration_id: int,
    balance_id: int,
    sheet_name: str,
    row_number: int,
    page: PageNumber = 1,
) -> Response:
    declaration = get_declaration(visit.db, visit.actor, declaration_id, Permission.PREPARE)
    rows = get_sheet(sheet_name).rows(get_row(visit.db, declaration, balance_id).worksheets)
    ids = {"declaration_id": declaration_id, "balance_id": balance_id}
    back = visit.url("show_worksheet", **ids, sheet_name=sheet_name)
    return _rows_page(visit, declaration, rows[row_number - 1 : row_number], page, back)


@router.get(
    "/revisions/{number:int}/balances/{position:int}/worksheets/{sheet_name}/lines/{row_number:int}"
)
def show_filed_lines(
    visit: DeclarationReader,
    declaration_id: int,
    number: int,
    position: int,
    sheet_name: str,
    row_number: int,
    page: PageNumber = 1,
) -> Response:
    """Staff see the lines behind a signed row, and nothing else of the ledger."""
    declaration, revision = readable_revision(visit.db, visit.actor, declaration_id, number)
    rows = get_sheet(sheet_name).rows(filed_balance(revision, position).worksheets or Worksheets())
    back = visit.url(
        "show_filed_worksheets", declaration_id=declaration_id, number=number, position=position
    )
    return _rows_page(visit, declaration, rows[row_number - 1 : row_number], page, back)


def _rows_page(
    visit: Visit, declaration: Declaration, rows: Sequence[Row], page: int, back: str
) -> Response:
    traces = [row.trace for row in rows if isinstance(row, Product | Shipment) and row.trace]
    if not traces:
        raise NotFoundError
    roles = {(x, y): LineRole(role) for trace in traces for x, y, role in trace.places}
    steps = [step for trace in traces for step in trace.steps]
    return _page(visit, declaration, rows[0].name, roles, steps, page, back)


def _page(
    visit: Visit,
    declaration: Declaration,
    name: str,
    roles: Mapping[tuple[int, int], LineRole | None],
    steps: Sequence[Message],
    page: int,
    back: str,
) -> Response:
    """`roles` are by file and item. `None` is one that is still a question."""
    lines = lines_at(visit.db, declaration, roles)
    return visit.page(
        "ledgers/lines.html",
        declaration=declaration,
        name=name,
        line_count=len(lines),
        page=page_of_list(lines, page),
        roles=roles,
        steps=steps,
        back=back,
    )
