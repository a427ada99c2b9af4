"""The states of a declaration, and the one table of moves between them."""

from enum import StrEnum

from app.domain.messages import Labelled, msg


class State(Labelled):
    DRAFT = "draft", msg("Draft, not filed")
    SUBMITTED = "submitted", msg("Submitted")
    RETURNED = "returned", msg("Returned")
    APPROVED = "approved", msg("Approved")

    @property
    def is_editable(self) -> bool:
        return (self, Action.SIGN) in TRANSITIONS


class Action(StrEnum):
    SIGN = "sign"
    WITHDRAW = "withdraw"
    APPROVE = "approve"
    RETURN = "return"
    REOPEN = "reopen"
    SET_ASIDE = "set-aside"
    ENTER = "enter"
    """The authority, or an import, gives figures that count at once."""


TRANSITIONS = {
    (State.DRAFT, Action.SIGN): State.SUBMITTED,
    (State.RETURNED, Action.SIGN): State.SUBMITTED,
    (State.SUBMITTED, Action.WITHDRAW): State.DRAFT,
    (State.SUBMITTED, Action.APPROVE): State.APPROVED,
    (State.SUBMITTED, Action.RETURN): State.RETURNED,
    (State.APPROVED, Action.REOPEN): State.DRAFT,
    (State.DRAFT, Action.ENTER): State.APPROVED,
    (State.RETURNED, Action.ENTER): State.APPROVED,
    (State.APPROVED, Action.ENTER): State.APPROVED,
    # Setting aside concerns the revision that counts, whatever is under way after it.
    **{(state, Action.SET_ASIDE): state for state in State},
}


def acceptance_word(is_accepted: bool, *, is_vouched: bool) -> str:
    """What the log keeps of an approval, for `verify` to hold the declaration to."""
    return ("vouched" if is_vouched else "approved") if is_accepted else "none"
