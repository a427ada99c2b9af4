"""Whose portal this is: the country, the authority, and what its admin chose."""

from dataclasses import dataclass
from zoneinfo import ZoneInfo

from app.domain.profiles import Profile, profile_of
from app.domain.quantities import GRAMS_PER_TONNE

# The French register lists a site that emits more than this of NMVOC in a year.
DEFAULT_PUBLIC_THRESHOLD_G = 30 * GRAMS_PER_TONNE


@dataclass(frozen=True, slots=True, kw_only=True)
class Authority:
    name: str | None = None
    address: str | None = None
    email: str | None = None
    phone: str | None = None
    website: str | None = None

    @property
    def contact(self) -> tuple[str, ...]:
        return tuple(filter(None, (self.address, self.email, self.phone, self.website)))


@dataclass(frozen=True, slots=True)
class Letterhead:
    """What a document says of who issued it."""

    authority: Authority = Authority()
    logo_png: bytes | None = None
    country: str = "FR"


@dataclass(frozen=True, slots=True, kw_only=True)
class Installation:
    """The defaults are those of a portal that nobody has set up, as release 1.0.0 had them."""

    country: str = "FR"
    """Its code in ISO 3166."""
    authority: Authority = Authority()
    logo_digest: str | None = None
    time_zone_name: str = "Europe/Paris"
    languages: tuple[str, ...] = ("en", "fr")
    """The codes of those that are offered."""
    public_threshold_g: int = DEFAULT_PUBLIC_THRESHOLD_G
    """The public register lists a site that emits more NMVOC than this in a year."""

    @property
    def is_set_up(self) -> bool:
        return self.authority.name is not None

    @property
    def profile(self) -> Profile:
        return profile_of(self.country)

    @property
    def time_zone(self) -> ZoneInfo:
        return ZoneInfo(self.time_zone_name)
