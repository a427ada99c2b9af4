"""Why a site must file for a year, or need not."""

from enum import StrEnum

from app.domain.messages import Message, msg


class Duty(StrEnum):
    ADDED = "added"
    ABOVE = "above"
    UNACCOUNTED = "unaccounted"
    NEW_OPERATOR = "new-operator"

    EXCUSED = "excused"
    NOT_OPERATING = "not-operating"
    NIL = "nil"
    BELOW = "below"
    UNKNOWN = "unknown"

    @property
    def must_file(self) -> bool:
        return self in MUST_FILE

    @property
    def label(self) -> Message:
        return _LABELS[self]


MUST_FILE = (Duty.ADDED, Duty.ABOVE, Duty.UNACCOUNTED, Duty.NEW_OPERATOR)

_LABELS = {
    Duty.ADDED: msg("Asked to file by the authority"),
    Duty.ABOVE: msg("Above a filing threshold the year before"),
    Duty.UNACCOUNTED: msg("Above a filing threshold two years before, with nothing accepted since"),
    Duty.NEW_OPERATOR: msg("New site or new operator"),
    Duty.EXCUSED: msg("Excused by the authority"),
    Duty.NOT_OPERATING: msg("Not in operation that year"),
    Duty.NIL: msg("Filed a nil return the year before"),
    Duty.BELOW: msg("Not above a filing threshold the year before"),
    Duty.UNKNOWN: msg("No figures for the year before"),
}
