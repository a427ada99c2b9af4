"""An inspector's questions to the operator, and the notes that staff keep among themselves."""

from dataclasses import dataclass

from sqlalchemy import Select, func, select

from app.domain.declarations.subjects import WHOLE_DECLARATION, QuestionSubject, subjects_of
from app.domain.errors import InputError
from app.domain.messages import msg
from app.records.audit.log import record_about
from app.records.database import Transaction
from app.records.declarations.lookup import get_declaration, holds_on, latest_revision
from app.records.errors import ConflictError, ForbiddenError, NotFoundError, required_text
from app.records.mail.notices import area_inspectors, notify, site_and_year, site_team
from app.records.policy import Permission
from app.records.roles import Actor
from app.records.tables.audit_events import Event
from app.records.tables.declarations import Declaration
from app.records.tables.questions import Post, Thread, ThreadState


@dataclass(frozen=True, slots=True, kw_only=True)
class Voice:
    """What a person may say about a declaration. Whoever works on it is never staff for it."""

    answers: bool
    asks: bool

    @property
    def takes_notes(self) -> bool:
        return not self.answers

    def may_reply(self, thread: Thread) -> bool:
        return self.takes_notes if thread.internal else self.answers or self.asks


@dataclass(frozen=True, slots=True, kw_only=True)
class Discussion:
    """The threads that one person may read, and what they may add."""

    declaration: Declaration
    voice: Voice
    questions: list[Thread]
    notes: list[Thread]
    subjects: list[QuestionSubject]


def read_discussion(db: Transaction, actor: Actor, declaration_id: int) -> Discussion:
    declaration = get_declaration(db, actor, declaration_id, Permission.READ_DECLARATION)
    voice = _voice(db, actor, declaration)
    query = _readable(declaration, voice).order_by(Thread.state == ThreadState.CLOSED, Thread.id)
    threads = db.scalars(query).all()
    return Discussion(
        declaration=declaration,
        voice=voice,
        questions=[thread for thread in threads if not thread.internal],
        notes=[thread for thread in threads if thread.internal],
        subjects=list(_subjects(db, declaration).values()) if voice.takes_notes else [],
    )


def count_questions(db: Transaction, declaration: Declaration) -> dict[ThreadState, int]:
    """By state. Internal notes are not counted."""
    query = select(Thread.state, func.count()).filter_by(
        declaration_id=declaration.id, internal=False
    )
    return dict.fromkeys(ThreadState, 0) | dict(db.execute(query.group_by(Thread.state)).all())


def open_thread(
    db: Transaction,
    actor: Actor,
    declaration_id: int,
    *,
    number: int,
    text: str,
    subject: str = WHOLE_DECLARATION,
    internal: bool = False,
) -> Thread:
    """`subject` is the key of a `QuestionSubject` of revision `number`, which the writer read."""
    permission = Permission.READ_QUEUE if internal else Permission.DECIDE
    declaration = get_declaration(db, actor, declaration_id, permission, to_change=True)
    voice = _voice(db, actor, declaration)
    if voice.answers:
        raise ForbiddenError(msg("You work on this declaration, so you cannot review it."))
    if number != declaration.latest_number:
        raise ConflictError(
            msg(
                "Revision {latest} has replaced the one that you read. "
                "Read it, then choose the subject again.",
                latest=declaration.latest_number,
            )
        )
    about = _subjects(db, declaration).get(subject)
    if about is None:
        raise InputError(msg("Choose one of the options."), field="subject")
    last = db.scalar(_readable(declaration, voice).order_by(Thread.id.desc()).limit(1))
    is_alike = last and (last.subject, last.internal) == (about.label, internal)
    if last and is_alike and _repeats(last, actor, text):
        return last
    thread = Thread(
        declaration_id=declaration.id,
        number=number,
        balance_key=about.balance_key,
        field=about.field,
        subject=about.label,
        internal=internal,
        state=ThreadState.ASKED,
        posts=[],
    )
    _post(db, actor, declaration, thread, text, from_site=False)
    return thread


def reply(
    db: Transaction, actor: Actor, declaration_id: int, thread_id: int, *, text: str
) -> Thread:
    """A reply to a settled question opens it again, so that no late answer is lost."""
    declaration, voice, thread = _thread_to_change(db, actor, declaration_id, thread_id)
    if not voice.may_reply(thread):
        raise ForbiddenError
    if not _repeats(thread, actor, text):
        _post(db, actor, declaration, thread, text, from_site=voice.answers)
    return thread


def close_question(db: Transaction, actor: Actor, declaration_id: int, thread_id: int) -> Thread:
    declaration, voice, thread = _thread_to_change(db, actor, declaration_id, thread_id)
    if thread.internal or not voice.asks:
        raise ForbiddenError
    if thread.state is not ThreadState.CLOSED:
        thread.state = ThreadState.CLOSED
        record_about(db, Event.QUESTION_CLOSED, actor, declaration, revision=thread.number)
    return thread


def _voice(db: Transaction, actor: Actor, declaration: Declaration) -> Voice:
    answers = holds_on(db, actor, declaration, Permission.PREPARE)
    asks = not answers and holds_on(db, actor, declaration, Permission.DECIDE)
    return Voice(answers=answers, asks=asks)


def _readable(declaration: Declaration, voice: Voice) -> Select[Thread]:
    threads = select(Thread).filter_by(declaration_id=declaration.id)
    return threads if voice.takes_notes else threads.filter_by(internal=False)


def _subjects(db: Transaction, declaration: Declaration) -> dict[str, QuestionSubject]:
    return subjects_of(latest_revision(db, declaration).content.assessment)


def _thread_to_change(
    db: Transaction, actor: Actor, declaration_id: int, thread_id: int
) -> tuple[Declaration, Voice, Thread]:
    declaration = get_declaration(
        db, actor, declaration_id, Permission.READ_DECLARATION, to_change=True
    )
    voice = _voice(db, actor, declaration)
    thread = db.scalar(_readable(declaration, voice).filter_by(id=thread_id))
    if thread is None:
        raise NotFoundError
    return declaration, voice, thread


def _repeats(thread: Thread, actor: Actor, text: str) -> bool:
    """A second click."""
    last = thread.posts[-1]
    is_open = thread.state is not ThreadState.CLOSED
    return is_open and (last.author_id, last.text) == (actor.id, text.strip())


def _post(
    db: Transaction,
    actor: Actor,
    declaration: Declaration,
    thread: Thread,
    text: str,
    *,
    from_site: bool,
) -> None:
    text = required_text(text, msg("Write your message."), field="text")
    thread.posts.append(
        Post(author_id=actor.id, author_name=actor.name, from_site=from_site, text=text, at=db.now)
    )
    thread.state = ThreadState.ANSWERED if from_site else ThreadState.ASKED
    db.add(thread)
    db.flush()
    # A note leaves no notice and no audit entry, either of which could reach the operator.
    if not thread.internal:
        event = Event.QUESTION_ANSWERED if from_site else Event.QUESTION_ASKED
        record_about(db, event, actor, declaration, revision=thread.number)
        _announce(db, declaration, thread)


def _announce(db: Transaction, declaration: Declaration, thread: Thread) -> None:
    if thread.state is ThreadState.ASKED:
        readers = site_team(db, facility_id=declaration.facility_id, year=declaration.year)
        subject = msg("Question from the authority: {site}, {year}", **site_and_year(declaration))
        body = msg("The authority has a question about this declaration. Answer it in the portal.")
    else:
        inspectors = area_inspectors(db, declaration.facility.area_code)
        askers = {post.author_id for post in thread.posts if not post.from_site}
        readers = [each for each in inspectors if each in askers] or inspectors
        subject = msg("Answer received: {site}, {year}", **site_and_year(declaration))
        body = msg("The operator has answered a question. Read the answer in the portal.")
    path = f"/declarations/{declaration.id}/questions#thread-{thread.id}"
    notify(db, readers, subject=subject, body=body, path=path)
