"""The agency's own paragraphs. A submission starts from those that stood when it was frozen."""

from collections.abc import Mapping, Sequence
from typing import NamedTuple

from sqlalchemy import func, select

from app.domain.errors import InputError
from app.domain.inventory.chapter.chapter import OwnWords
from app.domain.inventory.chapter.paragraphs import LONGEST_PARAGRAPHS, ParagraphTopic, topics_of
from app.domain.messages import Listing, Number, msg
from app.language.catalogue import Language
from app.records.audit.log import record
from app.records.database import Lock, Transaction
from app.records.policy import Permission, require
from app.records.roles import Actor
from app.records.tables.audit_events import Event
from app.records.tables.chapter import ChapterParagraph
from app.records.tables.publication import Submission


class ParagraphEdit(NamedTuple):
    text: str
    seen: int
    """The id of the version that it was typed over, or 0 where there was none."""


def versions(db: Transaction, submission: Submission) -> Sequence[ChapterParagraph]:
    """Every one that this submission's chapter has had, in any language, the earliest first."""
    row = ChapterParagraph
    inherited = row.carries_over & (row.submission_id < submission.id)
    query = select(row).where((row.submission_id == submission.id) | inherited)
    return db.scalars(query.order_by(row.id)).all()


def current(
    rows: Sequence[ChapterParagraph], language: Language
) -> dict[tuple[str, ParagraphTopic], ChapterParagraph]:
    return {(row.nfr, ParagraphTopic(row.topic)): row for row in rows if row.language == language}


def own_words(db: Transaction, submission: Submission, language: Language) -> OwnWords:
    rows = [row for row in versions(db, submission) if row.language == language]
    return OwnWords(
        texts={place: row.text for place, row in current(rows, language).items() if row.text},
        edition=len(rows),
        changed_at=rows[-1].saved_at if rows else None,
    )


def is_latest(db: Transaction, submission: Submission) -> bool:
    return db.scalar(select(func.max(Submission.id))) == submission.id


def begin_editing(db: Transaction, actor: Actor) -> None:
    require(actor, Permission.PUBLISH)
    # A submission is frozen under this lock too, so none can appear before the commit.
    db.hold(Lock.PUBLICATION)


def save_paragraphs(
    db: Transaction,
    actor: Actor,
    submission: Submission,
    *,
    language: Language,
    nfr: str,
    edits: Mapping[ParagraphTopic, ParagraphEdit],
) -> list[ParagraphTopic]:
    """Returns the topics that someone else changed meanwhile. Those alone are not saved."""
    begin_editing(db, actor)
    rows = versions(db, submission)
    texts, standing = {row.id: row.text for row in rows}, current(rows, language)
    carries_over, clashes, saved = is_latest(db, submission), [], []
    for topic, edit in edits.items():
        text, now = _checked(edit.text, nfr, topic), standing.get((nfr, topic))
        if text in (texts.get(edit.seen, ""), now.text if now else ""):
            continue
        if now and now.id != edit.seen:
            clashes.append(topic)
            continue
        saved.append(topic)
        db.add(
            ChapterParagraph(
                submission_id=submission.id,
                carries_over=carries_over,
                language=language.value,
                nfr=nfr,
                topic=topic.value,
                text=text,
                saved_at=db.now,
                saved_by=actor.name,
            )
        )
    if saved:
        db.flush()
        place = " ".join((nfr, *saved)).strip()
        record(db, Event.CHAPTER_EDITED, actor, submission=submission.reference, paragraphs=place)
    return clashes


def _checked(text: str, nfr: str, topic: ParagraphTopic) -> str:
    if topic not in topics_of(nfr):
        allowed = Listing(tuple(each.value for each in topics_of(nfr)), "or")
        raise InputError(
            msg("The overview has no such topic. Choose {topics}.", topics=allowed), field=topic
        )
    text = "\n".join(line.rstrip() for line in text.strip().splitlines())
    if len(text) > LONGEST_PARAGRAPHS:
        longest = Number(LONGEST_PARAGRAPHS, 0)
        raise InputError(
            msg("Shorten this to {longest} characters or fewer.", longest=longest), field=topic
        )
    return text
