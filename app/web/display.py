"""How the pages of an inventory word and draw its figures."""

from collections.abc import Iterable, Mapping
from dataclasses import dataclass, field, replace
from typing import NamedTuple

from babel.dates import get_month_names

from app.domain.inventory.account import DOUBT_TITLES, NOT_LOOKED_FOR, Doubt, marks_of
from app.domain.inventory.phrases import shortlist
from app.domain.inventory.recalculation.results import CausePart, Recalculation
from app.domain.inventory.results import (
    Inventory,
    SectorResult,
    Total,
    interval_ends_t,
    unstated_parts,
)
from app.domain.inventory.shortfalls import open_points, shortfalls, verdict_on
from app.domain.inventory.working import Basis, BasisKind, Step
from app.domain.messages import Message, Param, Real, msg, plural
from app.domain.quantities import GRAMS_PER_KG, GRAMS_PER_TONNE, known_tonnes
from app.domain.reference.library import published_library
from app.domain.reference.nomenclature import code_name
from app.domain.reference.pollutants import NMVOC, pollutants
from app.formats.figures.amounts import Amounts
from app.formats.figures.figure import Figure
from app.formats.inventory import figures, overview
from app.formats.inventory.stored_messages import named, named_steps, rounded, rounded_doubt
from app.formats.methods_report import content
from app.language.estimates import Estimates, estimate, share, significant
from app.language.units import grams_per
from app.language.wording import NO_BREAK_SPACE, UNKNOWN, Wording


class Emission(NamedTuple):
    pollutant: str
    amount: float
    unit: str


@dataclass(frozen=True, slots=True)
class Display:
    """Every template has one, as `display`. A page that names sites is given its own."""

    wording: Wording
    site_names: Mapping[str, str] = field(default_factory=dict)

    status = staticmethod(content.status)
    method = staticmethod(content.method_name)
    shortfalls = staticmethod(shortfalls)
    verdict_on = staticmethod(verdict_on)
    marks = staticmethod(marks_of)
    answer = staticmethod(content.answer_text)
    figures = figures
    national_series = staticmethod(overview.national_series)

    not_looked_for = NOT_LOOKED_FOR

    def overview(self, inventory: Inventory, before: Inventory | None = None) -> overview.Overview:
        return overview.Overview(inventory, self.wording, before)

    def open_points(self, *inventories: Inventory) -> list[Message]:
        return [point for each in inventories for point in open_points(each)]

    def scale(self, results: Iterable[SectorResult | Total]) -> Estimates:
        return Estimates.suiting(self.wording, (each.emissions_t for each in results))

    def doubt_title(self, doubt: Doubt) -> Param:
        return DOUBT_TITLES.get(doubt.code, doubt.code)

    def doubt_text(self, doubt: Doubt) -> Message:
        return named(rounded_doubt(doubt, self.wording))

    def reasons(self, reasons: Iterable[Message]) -> list[Message]:
        return [self.reason(each) for each in reasons]

    def reason(self, reason: Message) -> Message:
        return named(reason, self.site_names)

    def rounded(self, message: Message) -> Message:
        return rounded(message, self.wording)

    def doubts_of(self, inventory: Inventory, sector: SectorResult) -> list[Doubt]:
        return [each for each in inventory.doubts or () if sector.key in each.sectors]

    def tonnes(self, amount_t: Real | None) -> str:
        """For working and declared masses, which are not rounded as estimates are."""
        return Amounts(self.wording, "t", 1).bare(amount_t)

    def estimate_g(self, amount_g: int | None) -> str:
        return estimate(self.wording, known_tonnes(amount_g))

    def rounded_g(self, amount_g: int | None) -> str:
        """An estimate, for a column of tonnes."""
        return significant(self.wording, known_tonnes(amount_g))

    def largest_cause(self, explained: Recalculation) -> CausePart | None:
        """None where two are as large."""
        sizes = sorted(explained.parts, key=lambda part: -abs(part.change_g))
        is_tied = len(sizes) > 1 and abs(sizes[0].change_g) == abs(sizes[1].change_g)
        return sizes[0] if sizes and not is_tied else None

    def emissions(self, figure: SectorResult | Total, scale: Estimates) -> str:
        return figure.notation.value if figure.notation else scale.bare(figure.emissions_t)

    def factor(self, sector: SectorResult, factor_g: float) -> str:
        """Its implied factor, or one to set beside it."""
        if sector.factor_reads_as_share:
            return share(self.wording, factor_g, GRAMS_PER_TONNE)
        unit = grams_per(self.wording, sector.activity_unit)
        return f"{significant(self.wording, factor_g)}{NO_BREAK_SPACE}{unit}"

    def number(self, value: float | None) -> str:
        """A factor or a ratio, with about four digits that mean something."""
        if value is not None and abs(value) < 0.01:
            return Amounts(self.wording, "", 2).bare(value) if value else "0"
        return self.wording.number(value, max(4 - len(str(int(abs(value or 0))).lstrip("0")), 0))

    def step(self, step: Step) -> str:
        return self.tonnes(step.value) if step.unit == "t" else self.number(step.value)

    def month(self, number: int | str) -> str:
        return str(
            get_month_names("wide", "stand-alone", self.wording.language.locale)[int(number)]
        )

    def interval(self, figure: SectorResult | Total, scale: Estimates) -> str | None:
        """With a star where it leaves out parts that have no stated uncertainty."""
        ends_t = interval_ends_t(figure)
        return scale.span(*ends_t) + "*" * bool(unstated_parts(figure)) if ends_t else None

    def unstated(self, inventory: Inventory, sector: SectorResult | None) -> Message | None:
        """Why an interval has a star. The total names sectors, and a sector names its inputs."""
        figure = sector or inventory.total
        if not (interval_ends_t(figure) and unstated_parts(figure)):
            return None
        lacking = list(filter(unstated_parts, inventory.sectors))
        if sector or not lacking:
            parts = [self.wording.text(named(_by_name(part))) for part in unstated_parts(figure)]
            return msg(
                "* The interval is too narrow, as no uncertainty is stated for {parts}.",
                parts=shortlist(parts),
            )
        largest = max(lacking, key=lambda each: each.emissions_t or 0)
        return plural(
            "* The interval is too narrow, as an input of “{sector}” has no stated uncertainty.",
            "* The interval is too narrow, as {count} sectors have an input with no stated "
            "uncertainty. The largest is “{sector}”.",
            len(lacking),
            sector=largest.label,
        )

    def warnings(self, sector: SectorResult) -> list[Message]:
        """Those that do not repeat why it is incomplete."""
        return self.reasons(x.message for x in sector.warnings if x.message not in sector.missing)

    def change(self, now_t: float | None, before_t: float | None) -> str | None:
        if now_t is None or not before_t:
            return None
        return self.signed_percent(100 * (now_t / before_t - 1))

    def signed_percent(self, percent: float | None) -> str:
        if percent is None:
            return UNKNOWN
        sign = "+" if percent >= 0.05 else ""
        return sign + Amounts(self.wording, "%", 1).with_unit(round(percent, 1))

    def other_pollutants(self, figure: SectorResult | Total) -> list[Emission]:
        """In tonnes or kilograms, but for dioxins, which have a unit of their own."""
        emissions = []
        for name, pollutant in pollutants().items():
            if name != NMVOC and name in figure.pollutants_t:
                amount_t, unit = figure.pollutants_t[name], pollutant.unit
                amount_g = amount_t * GRAMS_PER_TONNE
                if unit.size < GRAMS_PER_KG:
                    emissions.append(Emission(name, amount_g / unit.size, unit.symbol))
                elif amount_t < 1:
                    emissions.append(Emission(name, amount_g / GRAMS_PER_KG, "kg"))
                else:
                    emissions.append(Emission(name, amount_t, "t"))
        return emissions

    def basis(self, basis: Basis) -> Param:
        match basis.kind:
            case BasisKind.SITES:
                sector = code_name(basis.key)
                return msg("Sites of {sector}, {year}", sector=sector, year=basis.year or "")
            case BasisKind.STATISTIC:
                return msg("Statistic for {year}", year=basis.year or "")
            case BasisKind.FACTOR:
                return basis.key
            case BasisKind.ESIG:
                return msg("The Guidebook's ESIG values")
            case BasisKind.PLAN:
                return msg("The plan")

    def waterfall(self, sector: SectorResult) -> Figure | None:
        return figures.steps_waterfall(named_steps(sector.steps), self.wording)


def _by_name(part: Message) -> Message:
    """A published factor by its description. The agency knows its own by their ids."""
    library = published_library()
    for rate in (*library.factors, *library.conversions):
        if rate.id == part.params.get("id"):
            return replace(part, params={"id": msg("“{name}”", name=rate.label)})
    return part
