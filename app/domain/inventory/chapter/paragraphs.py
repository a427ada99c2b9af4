"""Where the agency can add words of its own to the chapter."""

import re

from app.domain.messages import Labelled, Message, msg
from app.domain.reference.nomenclature import nfr_categories

OVERVIEW = ""
"""In place of an NFR code: the part of the chapter that is about all the categories."""
LONGEST_PARAGRAPHS = 5_000


class ParagraphTopic(Labelled):
    SOURCE = "source", msg("Description of the source")
    METHOD = "method", msg("Method and tier")
    ACTIVITY = "activity", msg("Activity data")
    FACTORS = "factors", msg("Emission factors")
    TREND = "trend", msg("Emissions and trend")
    UNCERTAINTY = "uncertainty", msg("Uncertainty")
    CHECKS = "checks", msg("Checks made")
    GAPS = "gaps", msg("Completeness")
    RECALCULATIONS = "recalculations", msg("Recalculations")
    IMPROVEMENTS = "improvements", msg("Planned improvements")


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
