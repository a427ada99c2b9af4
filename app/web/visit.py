"""One request for a page: who asks, what they posted, and how to answer in their language."""

from collections.abc import Iterable, Sequence
from contextlib import AbstractContextManager
from dataclasses import dataclass, field
from decimal import Decimal
from functools import cached_property, reduce
from http import HTTPStatus
from types import TracebackType
from typing import Any

from starlette.datastructures import URL, FormData, UploadFile
from starlette.requests import Request
from starlette.responses import HTMLResponse, RedirectResponse, Response

from app.domain.errors import InputError, RefusalError
from app.domain.installation import Installation
from app.domain.messages import Message, followed_by, msg
from app.formats.numbers import read_typed_number
from app.formats.tables.writer import Cell, Sheet
from app.language.catalogue import Language, available_languages, best_match, find_language
from app.language.wording import Wording
from app.records.database import Database, Transaction
from app.records.errors import NotFoundError
from app.records.languages import load_languages
from app.records.mail.notices import count_unread
from app.records.policy import Permission, may
from app.records.roles import Actor
from app.serving.refusals import headers_of, status_of
from app.serving.routes import Addresses
from app.serving.table_downloads import TableFormat, sheet_download
from app.settings import Settings
from app.web import cookies, csrf
from app.web.cookies import read_flash, set_flash
from app.web.forms import FormError, Model, clean_text, read_form
from app.web.navigation import Link, links_for
from app.web.shared_macros import drawing_for
from app.web.templating import environment
from app.web.tour import Demo, demo_for


class ElsewhereError(Exception):
    """Ends a handler from within what it calls, and sends the person to `path`."""

    def __init__(self, path: str) -> None:
        self.path = path


@dataclass(kw_only=True)
class Reader:
    """What a page needs to be drawn, even when the database does not answer."""

    request: Request
    person: Actor | None = None
    form: FormData = field(default_factory=FormData)
    errors: dict[str | None, Message] = field(default_factory=dict)
    """By field. `None` holds what concerns the whole form."""
    refusal: RefusalError | None = None
    status: int = HTTPStatus.OK

    @cached_property
    def settings(self) -> Settings:
        settings: Settings = self.request.app.state.settings
        return settings

    @property
    def database(self) -> Database:
        """For what outlasts the request's transaction, or does without one."""
        database: Database = self.request.app.state.database
        return database

    @property
    def installation(self) -> Installation:
        return self.database.installation

    @cached_property
    def url(self) -> Addresses:
        addresses: Addresses = self.request.app.state.addresses
        return addresses

    @cached_property
    def wording(self) -> Wording:
        return Wording(self._language(), self.installation.time_zone)

    @property
    def languages(self) -> tuple[Language, ...]:
        """Those that a person can choose."""
        return available_languages(self.installation.languages)

    @property
    def typed_language(self) -> Language:
        """That of the page on which the form was filled, which decides what `1,250` means.

        It holds even if the language was removed since.
        """
        return find_language(self.form.get("language")) or self.wording.language

    @cached_property
    def browser_id(self) -> str:
        return csrf.browser_id(self.request)

    @cached_property
    def csrf_token(self) -> str:
        return csrf.form_token(self.request, self.browser_id)

    @cached_property
    def flash(self) -> str | None:
        return read_flash(self.request)

    @cached_property
    def demo(self) -> Demo | None:
        return demo_for(self.request, self.person)

    @property
    def links(self) -> list[Link]:
        return links_for(self.person, self.request.scope["path"])

    @property
    def unread_count(self) -> int:
        return 0

    @property
    def return_path(self) -> str:
        """An address that shows this page again. A form's own address may not."""
        url = self.request.url
        if self.request.method != "GET":
            url = URL(self.request.headers.get("referer", "/"))
        return url.path + (f"?{url.query}" if url.query else "")

    @property
    def is_live(self) -> bool:
        """Whether the page's script sent this, and wants only the parts that change."""
        return "x-live" in self.request.headers

    def may(self, permission: Permission) -> bool:
        return self.person is not None and may(self.person, permission)

    def typed(self, name: str, stored: object = None) -> object:
        """What a field should show: what was just typed in it, or else its stored value."""
        return self.form.get(name, stored)

    def text(self, name: str) -> str:
        return clean_text(str(self.form.get(name, "")))

    def number(self, name: str) -> Decimal | None:
        """For a field that no model can name."""
        try:
            return read_typed_number(self.text(name), self.typed_language)
        except InputError as error:
            raise InputError(error.message, field=name) from error

    def read(self, model: type[Model], *, row: str | None = None) -> Model:
        """`row` is what the names of one row's fields end in, after a hyphen."""
        return read_form(model, self.form, self.typed_language, row=row)

    def filters(self, model: type[Model]) -> Model:
        """The address's query, read like a form: a filter left blank is not set."""
        query = FormData(list(self.request.query_params.multi_items()))
        return read_form(model, query, self.wording.language)

    @property
    def has_file(self) -> bool:
        file = self.form.get("file")
        return isinstance(file, UploadFile) and bool(file.filename)

    def upload(self) -> tuple[str, bytes]:
        """An uploaded file's name and content."""
        file = self.form.get("file")
        if not isinstance(file, UploadFile) or not file.filename:
            raise InputError(msg("Choose a file."), field="file")
        file.file.seek(0)
        return file.filename, file.file.read()

    def page(self, template: str, /, **values: Any) -> Response:
        page = environment(self.wording).get_template(template)
        with drawing_for(self):
            html = page.render(visit=self, url=self.url, **values)
        response = HTMLResponse(html, self.status, headers_of(self.refusal))
        if cookies.read_cookie(self.request, cookies.BROWSER) is None:
            cookies.set_cookie(self.request, response, cookies.BROWSER, self.browser_id)
        if self.flash and not self.is_live:
            cookies.clear_cookie(self.request, response, cookies.FLASH)
        return response

    def redirect(self, path: str, confirmation: Message | None = None) -> Response:
        response = RedirectResponse(path, HTTPStatus.SEE_OTHER)
        if confirmation:
            set_flash(self.request, response, self.wording.text(confirmation))
        return response

    def go_to(
        self, route: str, confirmation: Message | None = None, /, **given: object
    ) -> Response:
        """Redirect. What the route's path needs and is not given comes from this request's own."""
        own = {
            name: self.request.path_params[name]
            for name in self.url.parts(route)
            if name not in given
        }
        return self.redirect(self.url(route, **own, **given), confirmation)

    def issue(self, sheet: Sheet, *, name: str, format: TableFormat) -> Response:
        """A table as a file, in the authority's name."""
        return sheet_download(sheet, name=name, format=format, issuer=self.installation.authority)

    def issue_rows(
        self, name: str, headers: Sequence[str], rows: Iterable[Sequence[Cell]], format: TableFormat
    ) -> Response:
        """The same, with a name that says so if the figures are made up."""
        name = f"{name}-synthetic" if self.settings.synthetic else name
        return self.issue(Sheet(name, headers, rows), name=name, format=format)

    def _language(self) -> Language:
        offered = self.languages
        wishes = [
            cookies.read_cookie(self.request, cookies.LANGUAGE) or "",
            self.person.language if self.person else "",
            *self.request.headers.get("accept-language", "").split(","),
        ]
        known = (best_match(wish.partition(";")[0].strip(), offered) for wish in wishes)
        return next(filter(None, known), offered[0])


@dataclass(kw_only=True)
class OpenVisit(Reader):
    """A request that needs no sign-in."""

    db: Transaction

    def __post_init__(self) -> None:
        load_languages(self.db)

    @property
    def installation(self) -> Installation:
        """Between the steps of long work there is no transaction to ask."""
        return self.db.installation if self.db.bind else super().installation

    @property
    def unread_count(self) -> int:
        """Only the header asks, so a live reply makes no query for it."""
        return count_unread(self.db, self.person) if self.person else 0

    def attempt(self) -> "_Attempt":
        """Around a use case. A refusal undoes it and is noted, so that the form can show again."""
        return _Attempt(self)

    def require_meant(self, *doubts: Message | None, of_anyone: bool = False) -> None:
        """In an attempt. A likely slip is refused until the form's `is_meant` box is ticked.

        A program that posts its own fields cannot answer, so only the page's form is asked.
        """
        raised = [doubt for doubt in doubts if doubt]
        if raised and (of_anyone or "can_answer" in self.form) and "is_meant" not in self.form:
            raise InputError(reduce(followed_by, raised), field="is_meant")


@dataclass(kw_only=True)
class Visit(OpenVisit):
    actor: Actor


class _Attempt(AbstractContextManager[None, bool]):
    def __init__(self, visit: OpenVisit) -> None:
        self._visit = visit

    def __enter__(self) -> None:
        return None

    def __exit__(
        self, kind: object, error: BaseException | None, traceback: TracebackType | None
    ) -> bool:
        if not isinstance(error, RefusalError) or isinstance(error, NotFoundError):
            return False
        visit = self._visit
        visit.db.rollback()
        visit.status, visit.refusal = status_of(error), error
        if isinstance(error, FormError):
            visit.errors.update(error.problems.items())
        else:
            visit.errors[error.field if isinstance(error, InputError) else None] = error.message
        return True
