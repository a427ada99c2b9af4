"""The legal pages, and the admin's editor for them."""

from typing import Literal

from fastapi import APIRouter, Response
from pydantic import BaseModel
from sqlalchemy import select

from app.domain.messages import msg
from app.formats.markdown import render_markdown
from app.language.catalogue import Language
from app.language.wording import Wording
from app.records.errors import NotFoundError
from app.records.legal import texts
from app.records.legal.outlines import LegalPage
from app.records.tables.own_texts import LegalText
from app.web.access import Administrator, Anyone
from app.web.forms import Serial
from app.web.visit import OpenVisit, Visit

router = APIRouter()


class TextForm(BaseModel):
    markdown: str = ""
    version: Serial
    step: Literal["draft", "publish", "withdraw"] = "draft"


@router.get("/privacy")
def show_privacy(visit: Anyone) -> Response:
    return _legal_page(visit, LegalPage.PRIVACY)


@router.get("/accessibility")
def show_accessibility(visit: Anyone) -> Response:
    return _legal_page(visit, LegalPage.ACCESSIBILITY)


@router.get("/legal")
def show_legal(visit: Anyone) -> Response:
    return _legal_page(visit, LegalPage.LEGAL)


def _legal_page(visit: OpenVisit, page: LegalPage) -> Response:
    text = texts.published_text(visit.db, page, (visit.wording.language, *visit.languages))
    html = render_markdown(text.published or "") if text else None
    return visit.page("front/legal.html", page=page, text=text, html=html)


@router.get("/admin/legal")
def list_legal_texts(visit: Administrator) -> Response:
    stored = {(text.page, text.language): text for text in visit.db.scalars(select(LegalText))}
    return visit.page(
        "front/legal_texts.html", pages=LegalPage, languages=_languages(visit), stored=stored
    )


@router.get("/admin/legal/{name}/{code}")
def show_legal_text(visit: Administrator, name: str, code: str) -> Response:
    page, language = _named(visit, name, code)
    text = texts.find_text(visit.db, page, language)
    version: object = text.version if text else 0
    if not isinstance(visit.refusal, texts.ChangedMeanwhileError):
        version = visit.typed("version", version)
    markdown = (text and (text.draft or text.published)) or texts.starting_text(
        page, Wording(language), visit.installation.authority
    )
    return visit.page(
        "front/legal_text.html",
        page=page,
        language=language,
        text=text,
        version=version,
        markdown=markdown,
        preview=render_markdown(markdown) if text else None,
    )


@router.post("/admin/legal/{name}/{code}")
def save_legal_text(visit: Administrator, name: str, code: str) -> Response:
    page, language = _named(visit, name, code)
    with visit.attempt():
        form = visit.read(TextForm)

        if form.step == "withdraw":
            texts.withdraw_text(visit.db, visit.actor, page, language, version=form.version)
            return visit.go_to(
                "show_legal_text", msg("The page is withdrawn. Its text is kept as a draft.")
            )
        publish = form.step == "publish"
        texts.save_text(
            visit.db,
            visit.actor,
            page,
            language,
            markdown=form.markdown,
            version=form.version,
            publish=publish,
        )
        done = msg("The page is published.") if publish else msg("The draft is saved.")
        return visit.go_to("show_legal_text", done)
    return show_legal_text(visit, name, code)


def _languages(visit: Visit) -> list[Language]:
    """A text whose language is no longer offered can still be withdrawn."""
    written = visit.db.scalars(select(LegalText.language))
    return list(dict.fromkeys((*visit.languages, *sorted(written))))


def _named(visit: Visit, name: str, code: str) -> tuple[LegalPage, Language]:
    if name not in set(LegalPage) or code not in _languages(visit):
        raise NotFoundError
    return LegalPage(name), Language(code)
