"""Upload a ledger, a stock count, waste notes or a product list. Each is previewed first."""

from collections.abc import Callable, Iterator, Sequence

from fastapi import APIRouter, Response

from app.domain.ledgers.ledger import Book, Ledger
from app.domain.ledgers.materials import Stream
from app.domain.messages import msg, plural
from app.formats.ledgers.books import read_book
from app.formats.ledgers.product_list import read_product_list
from app.formats.tables.rows import Row
from app.records.declarations.drafts.draft import open_draft
from app.records.declarations.lookup import get_declaration
from app.records.ledgers.books import flag_outdated
from app.records.ledgers.files import add_file, current_files, remove_files
from app.records.ledgers.site_list import plan_import, read_list, save_material
from app.records.policy import Permission
from app.web.access import Preparer
from app.web.progress import Task, in_background
from app.web.uploads import Upload, finish_upload, keep_upload, read_upload
from app.web.visit import Visit

router = APIRouter(prefix="/declarations/{declaration_id:int}")


@router.get("/books/{book}")
def show_book_upload(visit: Preparer, declaration_id: int, book: Book) -> Response:
    return _book_page(visit, declaration_id, book)


@router.post("/books/{book}")
def upload_book(visit: Preparer, declaration_id: int, book: Book) -> Response:
    year = open_draft(visit.db, visit.actor, declaration_id).year

    def read(task: Task, upload: Upload) -> Response:
        def watch(rows: Sequence[Row]) -> Iterator[Row]:
            task.stage(msg("Adding up the lines"))
            return task.counted(rows)

        ledger = read_book(
            book, upload.content, upload.name, year=year, choices=upload.choices, watch=watch
        )
        with task.writing():
            if not visit.typed("confirmed"):
                return _book_page(visit, declaration_id, book, ledger)
            declaration = open_draft(visit.db, visit.actor, declaration_id)
            replaces = visit.typed("arrival") == "replace"
            add_file(
                visit.db,
                visit.actor,
                declaration,
                book,
                name=upload.name,
                ledger=ledger,
                replaces=replaces,
            )
            flag_outdated(visit.db, visit.actor, declaration_id, book.stream)
            finish_upload(visit)
            done = plural("{count} line is read.", "{count} lines are read.", len(ledger.lines))
            return visit.go_to("show_records", done, stream=book.stream)

    return _with_progress(visit, read, lambda: _book_page(visit, declaration_id, book))


@router.post("/books/{book}/{file_id:int}/remove")
def remove_book_file(visit: Preparer, declaration_id: int, book: Book, file_id: int) -> Response:
    declaration = open_draft(visit.db, visit.actor, declaration_id)
    remove_files(visit.db, visit.actor, declaration, [file_id])
    flag_outdated(visit.db, visit.actor, declaration_id, book.stream)
    done = msg("The file is removed. The worksheet keeps its rows until you use other figures.")
    return visit.go_to("show_records", done, stream=book.stream)


@router.get("/list-upload")
def show_list_upload(visit: Preparer, declaration_id: int) -> Response:
    declaration = get_declaration(visit.db, visit.actor, declaration_id, Permission.PREPARE)
    return visit.page(
        "ledgers/list_upload.html", declaration=declaration, planned=None, kept=keep_upload(visit)
    )


@router.post("/list-upload")
def upload_list(visit: Preparer, declaration_id: int) -> Response:
    get_declaration(visit.db, visit.actor, declaration_id, Permission.PREPARE)

    def read(task: Task, upload: Upload) -> Response:
        found = read_product_list(upload.content, upload.name, choices=upload.choices)
        with task.writing():
            db = visit.db
            declaration = get_declaration(db, visit.actor, declaration_id, Permission.PREPARE)
            listed = read_list(db, declaration, Stream.PRODUCTS, to_change=True)
            planned = plan_import(listed, found.materials)
            if not visit.typed("confirmed"):
                return visit.page(
                    "ledgers/list_upload.html",
                    declaration=declaration,
                    planned=planned,
                    notes=found.notes,
                    kept=keep_upload(visit),
                )
            for material_id, _, material in task.counted(planned):
                save_material(db, listed, material_id, material)
            flag_outdated(db, visit.actor, declaration_id, Stream.PRODUCTS)
            finish_upload(visit)
            done = plural("{count} product is saved.", "{count} products are saved.", len(planned))
            return visit.go_to("show_records", done, stream=Stream.PRODUCTS)

    return _with_progress(visit, read, lambda: show_list_upload(visit, declaration_id))


def _with_progress(
    visit: Visit, read: Callable[[Task, Upload], Response], again: Callable[[], Response]
) -> Response:
    def work(task: Task) -> Response:
        with task.reading():
            upload = read_upload(visit)
        task.stage(msg("Reading the file"))
        return read(task, upload)

    return in_background(visit, msg("Reading your records"), work, again=again)


def _book_page(
    visit: Visit, declaration_id: int, book: Book, ledger: Ledger | None = None
) -> Response:
    declaration = get_declaration(visit.db, visit.actor, declaration_id, Permission.PREPARE)
    return visit.page(
        "ledgers/book_upload.html",
        declaration=declaration,
        book=book,
        ledger=ledger,
        others=[file for file in current_files(visit.db, declaration) if file.book is book],
        kept=keep_upload(visit),
    )
