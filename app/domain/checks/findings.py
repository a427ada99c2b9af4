"""What a check reports."""

from dataclasses import dataclass
from enum import StrEnum

from app.domain.messages import Message


class Level(StrEnum):
    ERROR = "error"
    WARNING = "warning"
    NOTE = "note"


@dataclass(frozen=True, slots=True, kw_only=True)
class Finding:
    code: str
    level: Level
    field: str
    """A column of the balances file: a flow, `emissions`, `snap`, `ied_activity`, `route`…"""
    message: Message
    basis: tuple[int | str | None, ...] = ()
    """The site's own figures behind the finding. A reason or a waiver lapses when they change."""
    impact_g: int | None = None
