"""Where the agency can add words of its own to the chapter."""

import re
from enum import StrEnum

from app.domain.messages import Message, msg
from app.domain.reference.nomenclature import nfr_categories

OVERVIEW = ""
"""In place of an NFR code: the part of the chapter that is about all the categories."""
LONGEST_PARAGRAPHS = 5_000


class ParagraphTopic(StrEnum):
    SOURCE = "source"
    METHOD = "method"
    ACTIVITY = "activity"
    FACTORS = "factors"
    TREND = "trend"
    UNCERTAINTY = "uncertainty"
    CHECKS = "checks"
    GAPS = "gaps"
    RECALCULATIONS = "recalculations"
    IMPROVEMENTS = "improvements"

    @property
    def label(self) -> Message:
        return _LABELS[self]


_LABELS = {
    ParagraphTopic.SOURCE: msg("Description of the source"),
    ParagraphTopic.METHOD: msg("Method and tier"),
    ParagraphTopic.ACTIVITY: msg("Activity data"),
    ParagraphTopic.FACTORS: msg("Emission factors"),
    ParagraphTopic.TREND: msg("Emissions and trend"),
    ParagraphTopic.UNCERTAINTY: msg("Uncertainty"),
    ParagraphTopic.CHECKS: msg("Checks made"),
    ParagraphTopic.GAPS: msg("Completeness"),
    ParagraphTopic.RECALCULATIONS: msg("Recalculations"),
    ParagraphTopic.IMPROVEMENTS: msg("Planned improvements"),
}


def parts() -> dict[str, Message]:
    """The name of each part of the chapter, by the word for it in an address."""
    named = {x: msg("{name} ({code})", name=label, code=x) for x, label in nfr_categories().items()}
    return {"overview": msg("Overview")} | named


def nfr_of_part(part: str) -> str:
    return part if part in nfr_categories() else OVERVIEW


def topics_of(nfr: str) -> list[ParagraphTopic]:
    return [
        x
        for x in ParagraphTopic
        if nfr != OVERVIEW or x not in (ParagraphTopic.ACTIVITY, ParagraphTopic.FACTORS)
    ]


def split_paragraphs(text: str) -> list[str]:
    """A blank line starts a new one."""
    return [each.strip() for each in re.split(r"\n\s*\n", text) if each.strip()]
