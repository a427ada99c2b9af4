"""All that a chapter is written from."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from datetime import datetime
from functools import cached_property

from app.domain.inventory.chapter.key_categories import KeyCategories, rank_categories
from app.domain.inventory.chapter.paragraphs import ParagraphTopic
from app.domain.inventory.chapter.recalculations import ToldRecalculation
from app.domain.inventory.chapter.told import Told, ToldSector, ToldYear
from app.domain.inventory.reviewer_checks import ReviewCheck


@dataclass(frozen=True, slots=True, kw_only=True)
class Issued:
    """A submission, as the chapter names it."""

    name: str
    reference: str
    frozen_at: datetime
    years: range


@dataclass(frozen=True, slots=True, kw_only=True)
class OwnWords:
    """The agency's paragraphs in one language, by category and topic."""

    texts: Mapping[tuple[str, ParagraphTopic], str] = field(default_factory=dict)
    edition: int = 0
    """How many changes have been saved to them. It grows whenever this chapter's words change."""
    changed_at: datetime | None = None


@dataclass(frozen=True, kw_only=True)
class Chapter:
    submission: Issued
    previous: Issued | None
    years: Sequence[ToldYear]
    """The earliest first."""
    recalculations: Mapping[str, Sequence[ToldRecalculation]]
    """By category, with "" for the total."""
    comparisons: Sequence[ReviewCheck] = ()
    """Of the last year."""
    own_words: OwnWords = field(default_factory=OwnWords)
    inputs_only: bool = False
    corrected_years: Sequence[int] = ()
    """Those frozen under rules that have since been corrected."""

    @property
    def first(self) -> ToldYear:
        return self.years[0]

    @property
    def last(self) -> ToldYear:
        return self.years[-1]

    @cached_property
    def key_categories(self) -> KeyCategories:
        return rank_categories(self.first, self.last)

    def emissions(self, nfr: str) -> dict[int, Told]:
        return {each.year: each.of(nfr).emissions for each in self.years}

    def sectors(self, nfr: str) -> dict[str, dict[int, ToldSector]]:
        """By key, then by year."""
        found: dict[str, dict[int, ToldSector]] = {}
        for each in self.years:
            for sector in each.sectors_in(nfr):
                found.setdefault(sector.key, {})[each.year] = sector
        return dict(sorted(found.items()))
