"""What the queue opens with: where to start, and how the campaign is going."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from typing import Any

from app.domain.messages import Message, msg, plural
from app.domain.quantities import GRAMS_PER_TONNE
from app.formats.figures.figure import COLUMN_WIDTH, Figure
from app.formats.figures.palette import Colour
from app.formats.figures.ranked_bars import Ranked, ranked_bars
from app.language.estimates import estimate
from app.language.wording import Wording
from app.records.campaigns.dashboard import Glance, latest_campaign
from app.records.review.queue import QueueSummary
from app.web.campaigns.progress import progress_chart, progress_sentences
from app.web.kept import kept
from app.web.visit import Visit

_DRAWN = 5
_HEAD_OF_QUEUE = 10


@dataclass(frozen=True, slots=True, kw_only=True)
class FirstLook:
    doubts: Figure | None
    draws_effects: bool
    """Otherwise the emissions in doubt, as none is known to move the total."""
    head_effect_size_g: int
    campaign: Glance | None
    progress: Sequence[Message] = ()
    progress_chart: Figure | None = None


def first_look(visit: Visit, rows: Sequence[Any], summary: QueueSummary) -> FirstLook:
    """`rows` are the head of `queue_rows`, in its own order."""
    head = tuple(row for row in rows[:_DRAWN] if row.doubtful_g)
    by_effect = any(row.effect_g for row in head)
    look = FirstLook(
        doubts=kept(_doubts_chart, head, summary, visit.wording, by_effect),
        draws_effects=by_effect,
        head_effect_size_g=sum(x.effect_size_g for x in rows[:_HEAD_OF_QUEUE] if x.doubtful_g),
        campaign=latest_campaign(visit.db, visit.actor),
    )
    if (campaign := look.campaign) is None:
        return look
    total = campaign.progress.total
    return replace(
        look,
        progress=progress_sentences(
            total, year=campaign.year, deadline=campaign.deadline, today=visit.db.today
        ),
        progress_chart=progress_chart(total, visit.wording),
    )


def _doubts_chart(
    head: tuple[Any, ...], summary: QueueSummary, wording: Wording, by_effect: bool
) -> Figure | None:
    def bar(row: Any) -> Ranked:
        grams = row.effect_g if by_effect else row.doubtful_g
        size_t = None if grams is None else grams / GRAMS_PER_TONNE
        return Ranked(row.name, size_t, colour=Colour.EMITTED, instead=msg("Not known"))

    title = plural(
        "{amount} are in doubt, in {count} declaration",
        "{amount} are in doubt, in {count} declarations",
        count=summary.doubtful,
        amount=estimate(wording, summary.doubtful_g / GRAMS_PER_TONNE),
    )
    if by_effect:
        # An effect is not the tonnage in doubt: it can be larger, and has a sign.
        largest = max(head, key=lambda row: abs(row.effect_g or 0))
        title = msg(
            "{site} would move the national total by {amount}",
            site=largest.name,
            amount="+" * (largest.effect_g > 0)
            + estimate(wording, largest.effect_g / GRAMS_PER_TONNE),
        )
    return ranked_bars(
        list(map(bar, head)),
        wording,
        title=title,
        label_header=msg("Site"),
        unit=msg("t"),
        by_size=True,
        width=COLUMN_WIDTH,
    )
