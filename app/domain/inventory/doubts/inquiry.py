"""What every search for doubts works with: the inventory, and trials of it with other inputs."""

import hashlib
import math
from collections.abc import Collection, Mapping
from dataclasses import dataclass

from app.domain.errors import InputError
from app.domain.inventory.account import Doubt
from app.domain.inventory.doubts.evidence import Evidence
from app.domain.inventory.methods.calculation import MethodInputs
from app.domain.inventory.results import Inventory, SectorResult
from app.domain.inventory.sector_results import compile_sectors
from app.domain.inventory.thresholds import DoubtThresholds
from app.domain.messages import Mass, Message
from app.domain.quantities import GRAMS_PER_TONNE

# Countries differ from the Guidebook by a few times. A unit slip makes it a thousand.
TIMES_THE_GUIDEBOOK = 30


@dataclass(frozen=True, slots=True)
class Inquiry:
    inputs: MethodInputs
    inventory: Inventory
    evidence: Evidence

    @property
    def thresholds(self) -> DoubtThresholds:
        return self.inputs.options.thresholds

    def matters(self, amount_t: float) -> bool:
        return abs(amount_t) > self.thresholds.smallest_change_t

    def moves(self, inputs: MethodInputs, keys: Collection[str]) -> dict[str, float]:
        """How far NMVOC would move with these inputs, in these sectors and those that deduct them.

        Empty when the inputs cannot be compiled.
        """
        wanted = inputs.plan.with_deducting(keys, inputs.year)
        try:
            tried = [each.result for each in compile_sectors(inputs, only=wanted)]
        except InputError:
            return {}
        now = {each.key: each.emissions_t or 0 for each in self.inventory.sectors}
        return {each.key: (each.emissions_t or 0) - now.get(each.key, 0) for each in tried}


def doubt(
    code: str,
    place: SectorResult,
    message: Message,
    *,
    effect_t: float,
    figures: tuple[object, ...],
    subject: str | None = None,
    also: Mapping[str, float] | None = None,
) -> Doubt:
    """`figures` are those compared: an answer lapses when one changes. `also` holds the moves."""
    moved = (key for key, move_t in (also or {}).items() if move_t)
    return Doubt(
        code=code,
        nfr=place.nfr,
        snap=place.snap,
        sector=place.key,
        subject=subject,
        sectors=tuple(dict.fromkeys((place.key, *moved))),
        message=message,
        effect_t=abs(effect_t),
        figures=digest(figures),
    )


def digest(figures: tuple[object, ...]) -> str:
    shown = [f"{each:.9g}" if isinstance(each, float) else str(each) for each in figures]
    return hashlib.sha256(repr(shown).encode()).hexdigest()[:16]


def net(moves: Mapping[str, float]) -> float:
    return math.fsum(moves.values())


def rounded_mass(amount_t: float) -> Mass:
    return Mass(round(round(amount_t, 1 if abs(amount_t) >= 1 else 3) * GRAMS_PER_TONNE), "t")
