"""Where each revision of a declaration stands."""

from dataclasses import dataclass

from app.domain.declarations.workflow import Action, State
from app.domain.messages import Labelled, msg
from app.records.database import Transaction
from app.records.declarations.lookup import list_revisions
from app.records.declarations.transitions import list_transitions
from app.records.tables.declarations import Declaration, Revision, Transition


class RevisionStanding(Labelled):
    COUNTS = "counts", msg("Counts")
    WAITING = "waiting", msg("Waiting for review")
    RETURNED = "returned", msg("Returned")
    WITHDRAWN = "withdrawn", msg("Withdrawn")
    SUPERSEDED = "superseded", msg("Superseded")
    SET_ASIDE = "set-aside", msg("Set aside")


_ANNULLING = {
    RevisionStanding.WITHDRAWN: Action.WITHDRAW,
    RevisionStanding.SET_ASIDE: Action.SET_ASIDE,
}


@dataclass(frozen=True, slots=True)
class RevisionRecord:
    revision: Revision
    standing: RevisionStanding
    moves: list[Transition]
    """What was done with it, the newest first."""

    @property
    def annulled_by(self) -> Transition | None:
        action = _ANNULLING.get(self.standing)
        return next((each for each in self.moves if each.action is action), None)


def revision_history(db: Transaction, declaration: Declaration) -> list[RevisionRecord]:
    """The newest first."""
    transitions = list_transitions(db, declaration)
    records = []
    for revision in list_revisions(db, declaration):
        moves = [each for each in transitions if each.number == revision.number]
        standing = _standing(declaration, revision.number, {each.action for each in moves})
        records.append(RevisionRecord(revision, standing, moves))
    return records


def _standing(declaration: Declaration, number: int, actions: set[Action]) -> RevisionStanding:
    if number == declaration.counted_number:
        return RevisionStanding.COUNTS
    if Action.SET_ASIDE in actions:
        return RevisionStanding.SET_ASIDE
    if Action.RETURN in actions:
        return RevisionStanding.RETURNED
    if Action.WITHDRAW in actions:
        return RevisionStanding.WITHDRAWN
    if number == declaration.latest_number and declaration.state is State.SUBMITTED:
        return RevisionStanding.WAITING
    return RevisionStanding.SUPERSEDED
