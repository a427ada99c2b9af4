"""The chapter of a submission, and the agency's own paragraphs in it."""

from typing import Annotated

from fastapi import Path, Query, Response
from pydantic import Field

from app.api.access import Call, Publisher
from app.api.routing import api_router, replies_with
from app.api.shapes.base import Reply, Sent, Text
from app.api.versions import WITH_ETAG, VersionRead, require_current, tag
from app.domain.errors import InputError
from app.domain.inventory.chapter.paragraphs import ParagraphTopic, nfr_of_part, parts, topics_of
from app.exchange.chapter_exports import ChapterFormat, chapter_file, chapter_language
from app.language.catalogue import Language
from app.records.chapter.paragraphs import (
    ParagraphEdit,
    begin_editing,
    current,
    save_paragraphs,
    versions,
)
from app.records.errors import NotFoundError
from app.records.submissions.lookup import get_submission
from app.records.tables.chapter import ChapterParagraph
from app.serving.downloads import DOCX, PDF, download

router = api_router("/submissions/{submission_id:int}/chapter", tag="Submissions")

Part = Annotated[str, Path(description="`overview`, or an NFR code such as `2D3d`.")]


class InLanguage(Sent):
    language: str | None = None
    """Such as `fr`. By default, that of `Accept-Language` or of your account."""


class WantedChapter(InLanguage):
    format: ChapterFormat = ChapterFormat.DOCX
    before: int | None = Field(default=None, ge=1, le=999_999_999)
    """The id of the submission that was last sent. By default, the latest earlier one."""
    inputs_only: bool = False
    """Protect the sites' inputs alone, and not the emissions of small sites."""


class SentParagraphs(Sent):
    paragraphs: dict[ParagraphTopic, Text]
    """A blank line starts a paragraph, and an empty text removes the topic's."""


class Paragraphs(Reply):
    language: str
    paragraphs: dict[ParagraphTopic, str]
    carried_over: list[ParagraphTopic]
    """Those that were written for an earlier submission."""


@router.get("", summary="Export the chapter of the inventory report", **replies_with(DOCX, PDF))
def export_chapter(
    call: Publisher, submission_id: int, wanted: Annotated[WantedChapter, Query()]
) -> Response:
    file = chapter_file(
        call.db,
        call.actor,
        submission_id,
        format=wanted.format,
        language=chapter_language(wanted.language, call.wording.language),
        before=wanted.before,
        inputs_only=wanted.inputs_only,
    )
    return download(file.content, name=file.name)


@router.get("/paragraphs/{part:key}", summary="Read the agency's paragraphs", responses=WITH_ETAG)
def read_paragraphs(
    call: Publisher, submission_id: int, part: Part, wanted: Annotated[InLanguage, Query()]
) -> Paragraphs:
    language = chapter_language(wanted.language, call.wording.language)
    rows = _standing(call, submission_id, part, language)
    tag(call, _version(rows))
    written = {topic: row for topic, row in rows.items() if row.text}
    return Paragraphs(
        language=language.value,
        paragraphs={topic: row.text for topic, row in written.items()},
        carried_over=[x for x, row in written.items() if row.submission_id != submission_id],
    )


@router.patch(
    "/paragraphs/{part:key}", summary="Change the agency's paragraphs", responses=WITH_ETAG
)
def change_paragraphs(
    call: Publisher,
    submission_id: int,
    part: Part,
    wanted: Annotated[InLanguage, Query()],
    read: VersionRead,
    sent: SentParagraphs,
) -> Paragraphs:
    """The other topics stay as they are."""
    language = chapter_language(wanted.language, call.wording.language)
    begin_editing(call.db, call.actor)
    rows = _standing(call, submission_id, part, language)
    require_current(read, _version(rows))
    edits = {
        x: ParagraphEdit(text, rows[x].id if x in rows else 0)
        for x, text in sent.paragraphs.items()
    }
    submission = get_submission(call.db, call.actor, submission_id)
    try:
        save_paragraphs(
            call.db, call.actor, submission, language=language, nfr=nfr_of_part(part), edits=edits
        )
    except InputError as error:
        raise InputError(error.message, field=f"paragraphs/{error.field}") from error
    return read_paragraphs(call, submission_id, part, wanted)


def _standing(
    call: Call, submission_id: int, part: str, language: Language
) -> dict[ParagraphTopic, ChapterParagraph]:
    rows = current(versions(call.db, get_submission(call.db, call.actor, submission_id)), language)
    if part not in parts():
        raise NotFoundError
    nfr = nfr_of_part(part)
    return {topic: rows[nfr, topic] for topic in topics_of(nfr) if (nfr, topic) in rows}


def _version(rows: dict[ParagraphTopic, ChapterParagraph]) -> str:
    return str(max((row.id for row in rows.values()), default=0))
