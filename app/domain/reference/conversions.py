"""From the statistic that a country has to the activity that a factor needs."""

from dataclasses import dataclass, replace
from fractions import Fraction
from functools import cache

from app.domain.messages import Message, msg
from app.domain.reference.citations import Citation, Misprint, cite, corrected, note_of
from app.domain.reference.loader import read_rows
from app.domain.reference.rates import Rate, optional_number, rate_fields
from app.domain.reference.units import Unit, convert, multiply, parse_factor_unit

# The French inventory has kept its 2010 content ever since. The source says so of no other country.
_STILL_IN_USE = ("france", 2010)


@dataclass(frozen=True, slots=True, kw_only=True)
class Conversion(Rate):
    """A solvent content, an area for each vehicle, a dose for each m³ of wood."""

    def apply(self, amount: Fraction | int, unit: Unit) -> tuple[Fraction, Unit]:
        """Between two dimensions it works either way: tonnes of wood give m³, as m³ give tonnes."""
        over, under = self.unit.numerator, self.unit.denominator
        if over.dimension != under.dimension and unit.fits(over):
            return convert(amount, unit, over) / (self.value * self.unit.scale), under
        return multiply(amount, unit, by=self.value, per=self.unit), over


@cache
def printed_conversions() -> tuple[Conversion, ...]:
    return tuple(Conversion(**rate_fields(row)) for row in read_rows("conversions.csv"))


@dataclass(frozen=True, slots=True, kw_only=True)
class PaintContent:
    """Each term is one kind of paint's content, weighted by its share of all paint sold."""

    country: str
    label: Message
    year: int
    terms_g_per_kg: dict[str, Fraction]
    printed_total_g_per_kg: Fraction
    with_cleaning_g_per_kg: Fraction

    @property
    def total_g_per_kg(self) -> Fraction:
        return sum(self.terms_g_per_kg.values(), Fraction(0))


@cache
def paint_contents() -> dict[tuple[str, int], PaintContent]:
    """The VOC in decorative paint by country and year, from the paint makers' council CEPE."""
    rows = read_rows("cepe_paint.csv")
    contents = {}
    for named in read_rows("cepe_countries.csv"):
        country = named["country"]
        for year in sorted({row["year"] for row in rows}):
            terms = {row["term"]: Fraction(row[country]) for row in rows if row["year"] == year}
            contents[country, int(year)] = PaintContent(
                country=country,
                label=msg(named["label_text"]),
                year=int(year),
                printed_total_g_per_kg=terms.pop("total"),
                with_cleaning_g_per_kg=terms.pop("total-with-cleaning"),
                terms_g_per_kg=terms,
            )
    return contents


def paint_conversions() -> list[Conversion]:
    """Paint to solvent: the sum of the terms, and the printed total with cleaning solvent."""
    contents = paint_contents().values()
    return [
        _paint_conversion(
            content,
            f"cepe.{content.country}",
            msg("Solvent in decorative paint, {country}", country=content.label),
            content.total_g_per_kg,
        )
        for content in contents
    ] + [
        _paint_conversion(
            content,
            f"cepe.{content.country}.with-cleaning",
            msg("Solvent in decorative paint and for cleaning, {country}", country=content.label),
            content.with_cleaning_g_per_kg,
        )
        for content in contents
    ]


def _paint_conversion(
    content: PaintContent, name: str, label: Message, value: Fraction
) -> Conversion:
    return Conversion(
        id=name,
        label=label,
        citation=cite({"source": "guidance-2D3", "table": "10"}),
        value=value,
        unit=parse_factor_unit("g solvent/kg paint"),
        first_year=content.year,
        last_year=None if (content.country, content.year) == _STILL_IN_USE else content.year,
    )


@dataclass(frozen=True, slots=True, kw_only=True)
class Ink:
    """One kind of ink in France in one year. Its content is `None` where none is printed."""

    id: str
    label: Message
    citation: Citation
    year: int
    share_pct: Fraction
    solvent_kg_per_kg: Fraction | None
    correction: Misprint | None
    note: Message | None


@cache
def inks() -> tuple[Ink, ...]:
    return tuple(_ink(*corrected(row)) for row in read_rows("inks.csv"))


def ink_conversions() -> list[Conversion]:
    """Ink to solvent, for each kind of ink and for the year's mix."""
    kinds = [
        (ink, _ink_conversion(ink, ink.solvent_kg_per_kg))
        for ink in inks()
        if ink.solvent_kg_per_kg is not None
    ]
    everything = msg("Solvent in all printing, for each kg of all ink, France")
    the_rest = msg("Solvent outside publication rotogravure, for each kg of all ink, France")
    mixes = []
    for year in sorted({ink.year for ink, _ in kinds}):
        mix = [(ink, kind) for ink, kind in kinds if ink.year == year]
        mixes.append(_mix("ink.all", everything, mix))
        mixes.append(
            _mix(
                "ink.other-printing",
                the_rest,
                [each for each in mix if each[0].id != "rotogravure"],
            )
        )
    return [kind for _, kind in kinds] + mixes


def _ink(row: dict[str, str], correction: Misprint | None) -> Ink:
    content = optional_number(row, "solvent_based")
    if content is not None and row["water_based"]:
        water_share = Fraction(row["water_based_pct"]) / 100
        content = content * (1 - water_share) + Fraction(row["water_based"]) * water_share
    return Ink(
        id=row["ink"],
        label=msg(row["label_text"]),
        citation=cite(row),
        year=int(row["year"]),
        share_pct=Fraction(row["share_pct"]),
        solvent_kg_per_kg=content,
        correction=correction,
        note=note_of(row),
    )


def _ink_conversion(ink: Ink, solvent_kg_per_kg: Fraction) -> Conversion:
    return Conversion(
        id=f"ink.{ink.id}",
        label=ink.label,
        citation=ink.citation,
        value=solvent_kg_per_kg,
        unit=parse_factor_unit("kg solvent/kg ink"),
        first_year=ink.year,
        last_year=ink.year,
        correction=ink.correction,
        note=ink.note,
    )


def _mix(name: str, label: Message, kinds: list[tuple[Ink, Conversion]]) -> Conversion:
    return replace(
        kinds[0][1],
        id=name,
        label=label,
        value=sum((ink.share_pct / 100 * kind.value for ink, kind in kinds), Fraction(0)),
        correction=None,
        note=msg(
            "Each ink's content, weighted by its share in Table 25. "
            "The formula is our reading: the publication prints none."
        ),
    )
