"""The years for which one operator answers. A transfer ends one term and starts the next."""

from collections.abc import Sequence
from dataclasses import dataclass

from sqlalchemy import bindparam, select

from app.domain.facility import SiteDetails
from app.domain.messages import Message, msg
from app.records.database import Transaction
from app.records.tables.accounts import SiteGrant
from app.records.tables.facilities import Facility
from app.records.tables.transfers import Transfer

OPEN_END = 9999
"""A year that only the present operator's term holds."""

_TRANSFERS = (
    select(Transfer)
    .where(Transfer.facility_id == bindparam("facility_id"))
    .order_by(Transfer.first_year)
)


@dataclass(frozen=True, slots=True)
class AccessTerm:
    """`None` leaves an end open."""

    first_year: int | None = None
    last_year: int | None = None

    @classmethod
    def of(cls, grant: SiteGrant) -> "AccessTerm":
        return cls(grant.first_year, grant.last_year)

    @property
    def bounds(self) -> tuple[int, int]:
        return self.first_year or 0, self.last_year or OPEN_END

    @property
    def label(self) -> Message:
        first, last = self.first_year, self.last_year
        if first is None:
            return msg("Every year") if last is None else msg("Up to {year}", year=last)
        if last is None:
            return msg("From {year}", year=first)
        return msg("From {first} to {last}", first=first, last=last)

    def has(self, year: int) -> bool:
        return self.bounds[0] <= year <= self.bounds[1]

    def covers(self, other: "AccessTerm") -> bool:
        return all(map(self.has, other.bounds))


def list_transfers(db: Transaction, facility_id: str) -> Sequence[Transfer]:
    """The oldest first."""
    return db.scalars(_TRANSFERS, {"facility_id": facility_id}).all()


def terms_between(transfers: Sequence[Transfer]) -> list[AccessTerm]:
    """The oldest first. The last is the present operator's."""
    starts = [transfer.first_year for transfer in transfers]
    ends = [year - 1 for year in starts]
    return [AccessTerm(*bounds) for bounds in zip([None, *starts], [*ends, None], strict=True)]


def details_in(db: Transaction, facility: Facility, year: int) -> SiteDetails:
    """The site as the operator who answers for a year had it."""
    later = (each for each in list_transfers(db, facility.id) if each.first_year > year)
    return next((transfer.former for transfer in later), facility.details)
