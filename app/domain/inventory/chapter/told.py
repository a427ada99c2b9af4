"""A frozen year as the public may read it: small enough to hold every year of a series."""

from dataclasses import dataclass, field

from app.domain.inventory.account import CodeAccount
from app.domain.inventory.results import GuidebookRange, Notation
from app.domain.messages import Message
from app.domain.reference.citations import Citation
from app.domain.reference.pollutants import NMVOC


@dataclass(frozen=True, slots=True, kw_only=True)
class Told:
    """A figure, with all that must be said beside it."""

    value: float | None = None
    key: str | None = None
    """In place of a value: a notation key, or `C`."""
    margin: float = 0
    """Where it is rounded to protect an operator, the true figure is within this of it."""
    complete: bool = True
    in_doubt: bool = False
    has_gap: bool = False
    filled: bool = False

    @property
    def counted(self) -> float | None:
        """0 where nothing is emitted under this heading, and `None` where nobody can say."""
        is_nothing = self.key in (
            Notation.NOT_OCCURRING,
            Notation.NOT_APPLICABLE,
            Notation.INCLUDED_ELSEWHERE,
        )
        return 0 if is_nothing else self.value


@dataclass(frozen=True, slots=True)
class ToldUncertainty:
    """How far the 95 % interval reaches to either side."""

    below_pct: int | None = None
    above_pct: int | None = None
    """Both are `None` where none is stated. Only `below_pct` is where it is confidential."""
    is_partial: bool = False


@dataclass(frozen=True, slots=True, kw_only=True)
class Input:
    """A factor, a conversion, a share or a statistic, as a year used it."""

    id: str
    label: Message
    value: float
    unit: str
    citations: tuple[Citation, ...]
    pollutant: str | None = None
    interval: tuple[float, float] | None = None
    correction: Message | None = None
    """Why a published value is not used as it is printed."""
    filled: bool = False


@dataclass(frozen=True, slots=True, kw_only=True)
class SiteEvidence:
    sites: int
    coverage_pct: float | None
    reduction_factor: float | None
    back_test_pct: float | None


@dataclass(frozen=True, slots=True, kw_only=True)
class ToldSector:
    key: str
    nfr: str
    label: Message
    note: Message | None
    method: str | None
    tier: int | None
    splice: Message | None = None
    emissions: Told
    activity: Told | None
    activity_unit: str | None
    activity_material: str | None
    factor: Told | None
    """The implied one, in grams for each unit of activity."""
    guidebook_range: GuidebookRange | None
    uncertainty: ToldUncertainty | None
    evidence: SiteEvidence | None
    """`None` where no site reports, or where it would tell of one."""
    factors: tuple[Input, ...]
    statistics: tuple[Input, ...]
    lacks: tuple[Message, ...]
    accepted_gap: Message | None
    carries_sites: bool

    @property
    def nmvoc_factors(self) -> list[Input]:
        """With the conversions and shares that go into its NMVOC."""
        return [each for each in self.factors if each.pollutant in (None, NMVOC)]


@dataclass(frozen=True, slots=True, kw_only=True)
class ToldDoubt:
    """Only its kind and place: its text and its answer can name a site and its figures."""

    code: str
    sector: str | None
    answered: bool


@dataclass(frozen=True, slots=True, kw_only=True)
class ToldTotal:
    """A category, or with no `nfr` all of them."""

    nfr: str
    label: Message
    emissions: Told
    uncertainty: ToldUncertainty | None
    pollutants_t: dict[str, Told] = field(default_factory=dict)
    """Other than NMVOC. They rest on statistics alone."""
    codes: tuple[CodeAccount, ...] = ()
    lacks: tuple[Message, ...] = ()
    """Besides what its sectors lack."""
    gaps: tuple[Message, ...] = ()
    """Those accepted besides its sectors'."""
    doubts: tuple[ToldDoubt, ...] = ()


@dataclass(frozen=True, slots=True, kw_only=True)
class ToldYear:
    year: int
    sectors: dict[str, ToldSector]
    categories: dict[str, ToldTotal]
    total: ToldTotal
    doubts_looked_for: bool

    def of(self, nfr: str) -> ToldTotal:
        return self.categories[nfr] if nfr else self.total

    def sectors_in(self, nfr: str) -> list[ToldSector]:
        return [each for each in self.sectors.values() if each.nfr == nfr]
