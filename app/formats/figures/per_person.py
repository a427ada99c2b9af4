"""The country's emissions per person, ranked among other countries'."""

from app.domain.inventory.peers import Peers
from app.domain.messages import Number, Param, msg
from app.formats.figures.figure import Figure
from app.formats.figures.palette import Colour
from app.formats.figures.ranked_bars import Ranked, ranked_bars
from app.formats.tables.writer import Cell, Sheet
from app.language.wording import Wording


def _others(peers: Peers) -> list[tuple[Param, float]]:
    return [(x.country, x.kg_per_person) for x in peers.countries] or [
        (msg("Highest country"), peers.most_kg),
        (msg("Upper quartile"), peers.upper_kg),
        (msg("Median"), peers.median_kg),
        (msg("Lower quartile"), peers.lower_kg),
        (msg("Lowest country"), peers.least_kg),
    ]


def per_person_sheet(ours_kg: float, year: int, peers: Peers, wording: Wording) -> Sheet:
    text = wording.text
    rows: list[list[Cell]] = [[text(msg("This inventory")), year, ours_kg, None]]
    rows += ([text(name), peers.year, kg, text(peers.source)] for name, kg in _others(peers))
    return Sheet(
        text(msg("Kilograms a person")), ("country", "year", "kg_per_person", "source"), rows
    )


def per_person_figure(ours_kg: float, peers: Peers, wording: Wording) -> Figure | None:
    return ranked_bars(
        [
            Ranked(msg("This inventory"), ours_kg, colour=Colour.EMITTED, highlight=True),
            *(Ranked(label, amount_kg, colour=Colour.SLATE) for label, amount_kg in _others(peers)),
        ],
        wording,
        title=msg(
            "{ours} kg a person, against a median of {median} kg in {year}",
            ours=Number(ours_kg, 2),
            median=Number(peers.median_kg, 2),
            year=peers.year,
        ),
        label_header=msg("Country"),
        unit="kg",
    )
