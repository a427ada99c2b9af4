"""The chapter of a submission as a file, for the pages, the API and the command alike."""

from dataclasses import replace
from enum import StrEnum
from typing import NamedTuple

from app.domain.errors import InputError
from app.domain.messages import Listing, msg
from app.formats.chapter.document import chapter_document
from app.formats.documents.pdf import document_pdf
from app.formats.plans.reader import shipped_plan
from app.language.catalogue import Language, available_languages, find_language
from app.language.wording import Wording
from app.records.chapter.gathering import gather_chapter
from app.records.database import Transaction
from app.records.installation import letterhead
from app.records.long_work import Tell, tell_nobody
from app.records.roles import Actor


class ChapterFormat(StrEnum):
    DOCX = "docx"
    PDF = "pdf"


class ChapterFile(NamedTuple):
    name: str
    content: bytes


def chapter_language(code: str | None, default: Language, *, field: str = "language") -> Language:
    """Any that ships or was added: a report may be due in one that the pages are not offered in."""
    language = find_language(code) if code else default
    if language is None or language not in available_languages():
        codes = Listing(tuple(each.value for each in available_languages()), "or")
        raise InputError(
            msg(
                "The portal has no language “{code}”. Choose {codes}.", code=code or "", codes=codes
            ),
            field=field,
        )
    return language


def chapter_file(
    db: Transaction,
    actor: Actor | None,
    submission_id: int,
    *,
    format: ChapterFormat,
    language: Language,
    before: int | None = None,
    inputs_only: bool = False,
    tell: Tell = tell_nobody,
) -> ChapterFile:
    chapter = gather_chapter(
        db,
        actor,
        submission_id,
        language=language,
        second_plan=shipped_plan("tier-1"),
        before=before,
        inputs_only=inputs_only,
        tell=tell,
    )
    wording = Wording(language, db.installation.time_zone)
    document = replace(
        chapter_document(chapter, wording),
        synthetic=db.settings.synthetic,
        letterhead=letterhead(db),
    )
    name = f"chapter-S{submission_id}-{language}.{format}"
    if format is ChapterFormat.PDF:
        return ChapterFile(name, document_pdf(document, wording))
    # python-docx and lxml are slow to load, and most workers never need them.
    from app.formats.documents.docx import document_docx

    return ChapterFile(name, document_docx(document, wording))
