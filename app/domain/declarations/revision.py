"""What a revision freezes."""

from dataclasses import dataclass
from datetime import datetime

from app.domain.declarations.actions import PlannedAction
from app.domain.declarations.assessment import Assessment
from app.domain.messages import Labelled, msg


class Origin(Labelled):
    SIGNED = "signed", msg("Signed by the operator")
    IMPORTED = "imported", msg("Imported")
    AUTHORITY = "authority", msg("Entered by the authority")


@dataclass(frozen=True, slots=True, kw_only=True)
class FiledSite:
    """The site as the register had it then: a later sale or move rewrites no filing."""

    id: str
    name: str
    company: str | None = None
    siret: str | None = None
    company_number: str | None = None
    """A stored record has one of these two keys, as its country names the number."""
    nace: str | None = None
    town: str | None = None
    area_code: str | None = None


@dataclass(frozen=True, slots=True, kw_only=True)
class FiledAttachment:
    name: str
    size_bytes: int
    sha256: str


@dataclass(frozen=True, slots=True, kw_only=True)
class EarlierYear:
    """The site's totals in a year that counts."""

    year: int
    is_nil: bool = False
    purchased_g: int | None = None
    emissions_g: int | None = None


@dataclass(frozen=True, slots=True, kw_only=True)
class Narrative:
    """What a plan tells besides its balances. Empty where nobody was asked, as in an import."""

    process: str | None = None
    reply: str | None = None
    """To the comment with which the authority returned or reopened the revision before."""
    earlier_years: tuple[EarlierYear, ...] = ()


@dataclass(frozen=True, slots=True, kw_only=True)
class RevisionContent:
    site: FiledSite
    year: int
    number: int
    origin: Origin
    assessment: Assessment
    attachments: tuple[FiledAttachment, ...] = ()
    rules_version: str
    signer_name: str | None = None
    signer_email: str | None = None
    signed_at: datetime
    late: bool = False
    note: str | None = None
    """Why the authority entered it, or where it was imported from."""
    narrative: Narrative = Narrative()
    actions: tuple[PlannedAction, ...] = ()
    """The site's action plan, as it stood when the operator signed."""

    @property
    def reference(self) -> str:
        return revision_reference(facility_id=self.site.id, year=self.year, number=self.number)


def revision_reference(*, facility_id: str, year: int, number: int) -> str:
    """What a receipt calls a revision."""
    return f"{year}-{facility_id}-R{number}"
