"""What the checks know besides the balances themselves."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from enum import Enum, auto

from app.domain.balance.balance import Balance, BalanceKey
from app.domain.balance.permits import PermitLimits
from app.domain.balance.worksheets.stack_readings import StackReadings
from app.domain.checks.peers import PeerGroup, PeerStatistics, closest_group
from app.domain.checks.thresholds import DEFAULT_THRESHOLDS, Thresholds


@dataclass(frozen=True, slots=True)
class Waiver:
    """An inspector's leave to file despite one error, for those figures alone."""

    code: str
    basis: tuple[int | str | None, ...]


class Acceptance(Enum):
    """What the authority made of a year. Nobody has accepted one that was imported."""

    APPROVED = auto()
    VOUCHED = auto()
    """With a reason why the figures are right. A move in them is then the site's new level."""


@dataclass(frozen=True, slots=True, kw_only=True)
class CheckContext:
    year: int
    nace: str | None = None
    history: Mapping[int, tuple[Balance, ...]] = field(default_factory=dict)
    """The facility's accepted balances, by year. Only years before `year` are used."""
    revisions: Mapping[int, tuple[Balance, ...]] = field(default_factory=dict)
    """What was filed for `year` itself, by number, whatever became of it."""
    accepted: Mapping[int, Acceptance] = field(default_factory=dict)
    peers: PeerStatistics | None = None
    thresholds: Thresholds = DEFAULT_THRESHOLDS
    permits: Mapping[BalanceKey, PermitLimits] = field(default_factory=dict)
    stacks: Mapping[BalanceKey, tuple[StackReadings, ...]] = field(default_factory=dict)
    listed_solids_g: Mapping[BalanceKey, int | None] = field(default_factory=dict)
    """What the products on a balance's worksheet hold."""
    this_year: int | None = None
    """Today's, where `year` was typed and no campaign vouches for it."""
    unsettled: frozenset[BalanceKey] = frozenset()
    """Balances of a draft with a flow that is not yet known. No verdict may rest on them."""
    waivers: Mapping[BalanceKey, tuple[Waiver, ...]] = field(default_factory=dict)

    def size_peers(self, snap: str | None) -> PeerGroup | None:
        return self._closest(self.peers.emissions_g, snap) if self.peers else None

    def intensity_peers(self, snap: str | None) -> PeerGroup | None:
        return self._closest(self.peers.intensity_pct, snap) if self.peers else None

    def _closest(self, groups: dict[str, PeerGroup], snap: str | None) -> PeerGroup | None:
        fewest = self.thresholds.fewest_peer_sites
        return closest_group(groups, snap=snap, nace=self.nace, fewest_sites=fewest)
