"""What the agency does about the things that a review lists."""

from collections.abc import Sequence
from contextlib import suppress
from dataclasses import dataclass
from itertools import product

from sqlalchemy import delete

from app.domain.errors import InputError
from app.domain.inventory.account import Answer, Doubt
from app.domain.inventory.plan import Plan
from app.domain.inventory.planning.editing import with_accepted_gaps
from app.domain.messages import msg
from app.records.audit.log import record
from app.records.database import Transaction
from app.records.errors import ConflictError, required_text
from app.records.inventories.changes import begin_change
from app.records.inventories.compiling import compile_year
from app.records.inventories.plans import plan_in_use, revise_plan_in_use
from app.records.roles import Actor
from app.records.tables.audit_events import Event
from app.records.tables.inventories import DoubtAnswer


@dataclass(frozen=True, slots=True, kw_only=True)
class GivenAnswer:
    key: str
    figures: str
    """Those that the person saw: nobody answers for figures that came later."""
    reason: str
    """A blank one withdraws the answer."""
    was: str | None = None
    """The answer that the person saw. Where that is not known, only their own gives way."""


class AnswerClashError(ConflictError):
    def __init__(self, year: int, doubt: Doubt) -> None:
        self.key, self.theirs = doubt.key, doubt.answer.reason if doubt.answer else ""
        super().__init__(
            msg(
                "Somebody has changed the answer to a doubt of {year} since you read it, so no "
                "answer was saved. Read theirs, and save once more.",
                year=year,
            )
        )


def answer_doubts(
    db: Transaction, actor: Actor, *, year: int, answers: Sequence[GivenAnswer]
) -> None:
    """All or none."""
    begin_change(db, actor)
    doubts = compile_year(db, actor, year=year).doubts
    for given in answers:
        doubt = seen_doubt(doubts, key=given.key, figures=given.figures)
        store_answer(db, actor, year, doubt, given.reason, was=given.was)
    db.flush()


def seen_doubt(doubts: Sequence[Doubt] | None, *, key: str, figures: str) -> Doubt:
    for doubt in doubts or ():
        if (doubt.key, doubt.figures) == (key, figures):
            return doubt
    raise ConflictError(
        msg(
            "The figures behind a doubt have changed since you read it, so no answer was "
            "saved. Read the doubts again, and save once more."
        )
    )


def store_answer(
    db: Transaction, actor: Actor | None, year: int, doubt: Doubt, reason: str, *, was: str | None
) -> None:
    """After `begin_change`."""
    # Where the answer has lapsed or was withdrawn, nobody's words are at stake.
    if (stored := doubt.answer) and stored.reason.split() != reason.split():
        if was is not None and stored.reason.split() != was.split():
            raise AnswerClashError(year, doubt)
        if was is None and actor and stored.by != actor.name:
            raise ConflictError(
                msg(
                    "{name} has answered a doubt of {year} already, so no answer was saved: "
                    "“{answer}”. To replace those words, send them as “was”.",
                    name=stored.by,
                    year=year,
                    answer=stored.reason,
                )
            )
    reason = reason.strip()
    if not reason and doubt.answer:
        db.execute(delete(DoubtAnswer).filter_by(year=year, key=doubt.key))
        _record(db, actor, year, doubt, withdrawn=doubt.answer.reason)
    elif reason and not (doubt.answer and doubt.answer.reason == reason):
        answer = Answer(
            key=doubt.key, figures=doubt.figures, reason=reason, by=name_of(actor), on=db.today
        )
        db.merge(DoubtAnswer(year=year, key=doubt.key, answer=answer))
        _record(db, actor, year, doubt, reason=reason)


def name_of(actor: Actor | None) -> str:
    """On the command line, that of the command."""
    return actor.name if actor else "solvent-ledger"


def accept_gaps(
    db: Transaction, actor: Actor, *, years: Sequence[int], codes: Sequence[str], reason: str
) -> str:
    """In the plan in use, whose key it returns. A shipped plan gives way to a copy of itself."""
    begin_change(db, actor)
    reason = required_text(reason, msg("Say why the inventory can do without it."))
    plan = _with_gaps(plan_in_use(db).plan, years, codes, reason)
    return revise_plan_in_use(db, actor, plan)


def _with_gaps(plan: Plan, years: Sequence[int], codes: Sequence[str], reason: str) -> Plan:
    """Of several years, a code takes those in which it is a gap that has no reason yet."""
    if len(years) == 1 or not codes:
        return with_accepted_gaps(plan, year=years[0], codes=codes, reason=reason)
    for code, year in product(codes, years):
        if not any(each.key == code and each.accepted_gap for each in plan.sectors_in(year)):
            with suppress(InputError):
                plan = with_accepted_gaps(plan, year=year, codes=[code], reason=reason)
    return plan


def _record(db: Transaction, actor: Actor | None, year: int, doubt: Doubt, **details: str) -> None:
    about = {"doubt": doubt.code, "place": doubt.subject or doubt.sector or doubt.nfr}
    record(db, Event.DOUBT_ANSWERED, actor, facility_id=None, year=year, **about, **details)
