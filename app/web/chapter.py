"""Download a submission's chapter, and write the agency's own paragraphs for it."""

from http import HTTPStatus

from fastapi import APIRouter, Response
from pydantic import BaseModel

from app.domain.inventory.chapter.paragraphs import ParagraphTopic, nfr_of_part, parts, topics_of
from app.domain.messages import msg
from app.exchange.chapter_exports import ChapterFormat, chapter_file, chapter_language
from app.language.catalogue import Language, available_languages
from app.records.chapter.paragraphs import (
    ParagraphEdit,
    current,
    is_latest,
    save_paragraphs,
    versions,
)
from app.records.errors import NotFoundError
from app.records.submissions.lookup import earlier_submissions, get_submission, previous_submission
from app.serving.downloads import download
from app.web.access import Publisher
from app.web.forms import Serial, clean_text
from app.web.progress import Task, in_background
from app.web.submissions.overview import submission_page
from app.web.visit import Visit

router = APIRouter(prefix="/submissions/{submission_id:int}/chapter")


class Wanted(BaseModel):
    format: ChapterFormat = ChapterFormat.DOCX
    written_in: str | None = None
    before: Serial | None = None
    inputs_only: bool = False


@router.get("")
def show_chapter(visit: Publisher, submission_id: int) -> Response:
    submission = get_submission(visit.db, visit.actor, submission_id)
    rows = versions(visit.db, submission)
    return submission_page(
        visit,
        "chapter/chapter.html",
        submission,
        earlier=[
            (x.id, x.name) for x in visit.db.scalars(earlier_submissions(visit.actor, submission))
        ],
        parts=parts(),
        languages=available_languages(),
        written={
            (part, language): sum(
                bool(row.text) and row.nfr == nfr_of_part(part)
                for row in current(rows, language).values()
            )
            for part in parts()
            for language in available_languages()
        },
    )


@router.post("/download")
def download_chapter(visit: Publisher, submission_id: int) -> Response:
    submission = get_submission(visit.db, visit.actor, submission_id)
    with visit.attempt():
        wanted = visit.read(Wanted)
        previous_submission(visit.db, visit.actor, submission, chosen=wanted.before)
        language = chapter_language(wanted.written_in, visit.wording.language, field="written_in")

        def work(task: Task) -> Response:
            with task.reading():
                file = chapter_file(
                    visit.db,
                    visit.actor,
                    submission_id,
                    format=wanted.format,
                    language=language,
                    before=wanted.before,
                    inputs_only=wanted.inputs_only,
                    tell=task.tell,
                )
            return download(file.content, name=file.name)

        return in_background(visit, msg("Writing the chapter"), work)
    return show_chapter(visit, submission_id)


@router.get("/paragraphs/{part:key}")
def show_paragraphs(
    visit: Publisher, submission_id: int, part: str, written_in: str = ""
) -> Response:
    return _editor(visit, submission_id, part, chapter_language(written_in, visit.wording.language))


@router.post("/paragraphs/{part:key}")
def save_chapter_paragraphs(
    visit: Publisher, submission_id: int, part: str, written_in: str = ""
) -> Response:
    submission = get_submission(visit.db, visit.actor, submission_id)
    language, nfr = chapter_language(written_in, visit.wording.language), _nfr(part)
    edits = {
        topic: ParagraphEdit(clean_text(typed), _seen(visit, topic))
        for topic in topics_of(nfr)
        if isinstance(typed := visit.form.get(topic), str)
    }
    with visit.attempt():
        clashes = save_paragraphs(
            visit.db, visit.actor, submission, language=language, nfr=nfr, edits=edits
        )
        if not clashes:
            return visit.go_to("show_chapter", msg("Your paragraphs are saved."))
        visit.status = HTTPStatus.CONFLICT
        for topic in clashes:
            visit.errors[topic] = msg(
                "Someone changed “{topic}” while you were writing, so your version is not saved "
                "yet. Theirs is shown below yours. Keep what you need of both, and save again.",
                topic=topic.label,
            )
        return _editor(visit, submission_id, part, language, clashes=clashes)
    return _editor(visit, submission_id, part, language)


def _seen(visit: Visit, topic: ParagraphTopic) -> int:
    typed = str(visit.form.get(f"{topic}_seen", ""))
    return int(typed) if typed.isascii() and typed.isdigit() and len(typed) < 10 else 0


def _nfr(part: str) -> str:
    if part not in parts():
        raise NotFoundError
    return nfr_of_part(part)


def _editor(
    visit: Visit,
    submission_id: int,
    part: str,
    language: Language,
    *,
    clashes: list[ParagraphTopic] | None = None,
) -> Response:
    submission, nfr = get_submission(visit.db, visit.actor, submission_id), _nfr(part)
    rows = [row for row in versions(visit.db, submission) if row.nfr == nfr]
    return visit.page(
        "chapter/paragraphs.html",
        submission=submission,
        part=part,
        name=parts()[part],
        language=language,
        languages=available_languages(),
        is_latest=is_latest(visit.db, submission),
        clashes=clashes or (),
        history={
            topic: [row for row in reversed(rows) if (row.topic, row.language) == (topic, language)]
            for topic in topics_of(nfr)
        },
    )
