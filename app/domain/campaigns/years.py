"""How far back the years go."""

from app.domain.errors import InputError
from app.domain.messages import msg

BASE_YEAR = 1990
"""The first that the Air Convention's inventories usually cover."""

EARLIEST_YEAR = 1980
"""The first for which a site can have figures, whoever enters them."""


def check_site_year(year: int, *, last: int, field: str | None = None) -> None:
    if not EARLIEST_YEAR <= year <= last:
        problem = msg("Choose a year from {first} to {last}.", first=EARLIEST_YEAR, last=last)
        raise InputError(problem, field=field)
