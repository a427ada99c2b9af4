"""Why a site must file for a year, or need not."""

from app.domain.messages import Labelled, msg


class Duty(Labelled):
    ADDED = "added", msg("Asked to file by the authority")
    ABOVE = "above", msg("Above a filing threshold the year before")
    UNACCOUNTED = (
        "unaccounted",
        msg("Above a filing threshold two years before, with nothing accepted since"),
    )
    NEW_OPERATOR = "new-operator", msg("New site or new operator")

    EXCUSED = "excused", msg("Excused by the authority")
    NOT_OPERATING = "not-operating", msg("Not in operation that year")
    NIL = "nil", msg("Filed a nil return the year before")
    BELOW = "below", msg("Not above a filing threshold the year before")
    UNKNOWN = "unknown", msg("No figures for the year before")

    @property
    def must_file(self) -> bool:
        return self in MUST_FILE


MUST_FILE = (Duty.ADDED, Duty.ABOVE, Duty.UNACCOUNTED, Duty.NEW_OPERATOR)
