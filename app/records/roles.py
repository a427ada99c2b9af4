"""The roles, and the person on whose behalf a use case runs."""

from dataclasses import dataclass

from app.domain.messages import Labelled, msg
from app.language.catalogue import Language


class Role(Labelled):
    PREPARER = "preparer", msg("Preparer")
    OPERATOR = "operator", msg("Operator")
    INSPECTOR = "inspector", msg("Inspector")
    AGENCY = "agency", msg("Inventory agency")
    ADMIN = "admin", msg("Administrator")


SITE_ROLES = frozenset({Role.PREPARER, Role.OPERATOR})
STAFF_ROLES = frozenset(Role) - SITE_ROLES


@dataclass(frozen=True, slots=True, kw_only=True)
class Actor:
    id: int
    name: str
    email: str
    language: Language
    roles: frozenset[Role]
    covers_all_areas: bool
