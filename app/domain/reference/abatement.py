"""Abatement efficiencies, and the factors that each can be applied to."""

from collections.abc import Sequence
from dataclasses import dataclass
from fractions import Fraction
from functools import cache
from itertools import combinations

from app.domain.errors import InputError
from app.domain.messages import Message, msg
from app.domain.reference.citations import Citation, cite, note_of
from app.domain.reference.factors import Factor
from app.domain.reference.loader import read_rows
from app.domain.reference.pollutants import NMVOC


@dataclass(frozen=True, slots=True, kw_only=True)
class AbatementTechnique:
    """`stages` holds `primary` for a change of product or process, `add-on`, or both."""

    id: str
    label: Message
    citation: Citation
    nfr: str
    snaps: tuple[str, ...]
    efficiency_pct: Fraction
    lower_pct: Fraction
    upper_pct: Fraction
    factor_ids: tuple[str, ...]
    stages: tuple[str, ...]
    pollutant: str = NMVOC
    note: Message | None = None

    def applies_to(self, factor: Factor) -> bool:
        """An agency's own factor takes the measures of its SNAP code."""
        if factor.citation.publication is None:
            alike = factor.pollutant == self.pollutant == NMVOC
            return alike and not set(factor.snaps).isdisjoint(self.snaps)
        return factor.id in self.factor_ids


def check_measures(factor: Factor, measures: Sequence[AbatementTechnique]) -> None:
    """Refuse measures that cannot be applied in succession to this factor."""
    for measure in measures:
        if not measure.applies_to(factor):
            raise InputError(
                msg(
                    "The measure “{measure}” does not apply to the factor “{factor}”. "
                    "Choose a measure that is listed for that factor.",
                    measure=measure.id,
                    factor=factor.id,
                )
            )
    for first, second in combinations(measures, 2):
        if first.pollutant == second.pollutant and set(first.stages) & set(second.stages):
            raise InputError(
                msg(
                    "The measures “{first}” and “{second}” cannot follow one another, as they "
                    "remove the same emissions. Keep one, or give each its share of the activity.",
                    first=first.id,
                    second=second.id,
                )
            )


@cache
def published_abatements() -> tuple[AbatementTechnique, ...]:
    files = ("abatement.csv", "abatement_database.csv")
    return tuple(_abatement(row) for name in files for row in read_rows(name))


def _abatement(row: dict[str, str]) -> AbatementTechnique:
    to_pct = {"%": 1, "fraction": 100}[row["unit"]]
    return AbatementTechnique(
        id=row["id"],
        label=msg(row["label_text"]),
        citation=cite(row),
        nfr=row["nfr"],
        snaps=tuple(row["snap"].split()),
        efficiency_pct=Fraction(row["value"]) * to_pct,
        lower_pct=Fraction(row["lower"]) * to_pct,
        upper_pct=Fraction(row["upper"]) * to_pct,
        factor_ids=tuple(row["factors"].split()),
        stages=tuple(row["stages"].split()),
        pollutant=row.get("pollutant", NMVOC),
        note=note_of(row),
    )
