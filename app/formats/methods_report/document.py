"""The methods report as a PDF: a summary, then each category's sectors with their working."""

from collections.abc import Iterator, Sequence
from datetime import datetime

from app.domain.installation import Letterhead
from app.domain.inventory.results import CategoryResult, Inventory, Total
from app.domain.messages import Message, Param, msg
from app.formats.documents.blocks import (
    Block,
    Callout,
    Chart,
    Contents,
    Document,
    Heading,
    Paragraph,
    Table,
)
from app.formats.documents.pdf import document_pdf
from app.formats.figures.bars import Bar, bars
from app.formats.figures.figure import Figure
from app.formats.inventory.figures import marked_label
from app.formats.methods_report.content import (
    CONFIDENTIALITY,
    TOO_NARROW,
    reservations,
    review_rows,
    review_summary,
    status,
)
from app.formats.methods_report.sector_section import (
    in_tonnes,
    interval_text,
    sector_section,
    shown_tonnes,
)
from app.language.wording import Wording


def methods_pdf(
    inventory: Inventory,
    wording: Wording,
    *,
    created_at: datetime,
    reference: str = "",
    synthetic: bool = False,
    letterhead: Letterhead | None = None,
    cautions: Sequence[Message] = (),
) -> bytes:
    """`reference` identifies a frozen inventory, and is printed at the foot of every page."""
    text = wording.text
    subtitle = msg(
        "NMVOC from solvent and product use, by the plan “{plan}”", plan=inventory.plan_name
    )
    blocks: list[Block] = [Callout([text(each) for each in cautions])] if cautions else []
    blocks += [*_summary(inventory, wording), *_review(inventory, wording)]
    for category in inventory.categories:
        blocks += _category(inventory, category, wording)
    document = Document(
        title=text(msg("Methods report for {year}", year=inventory.year)),
        subtitle=text(subtitle),
        reference=" · ".join(filter(None, (wording.day(created_at), reference))),
        created_at=created_at,
        blocks=[*blocks, *_annexes(inventory, wording)],
        synthetic=synthetic,
        letterhead=letterhead,
    )
    return document_pdf(document, wording)


def _summary(inventory: Inventory, wording: Wording) -> Iterator[Block]:
    text = wording.text

    def row(code: str, label: Message, total: Total) -> list[str]:
        figures = shown_tonnes(total, wording), interval_text(total, wording)
        return [code, text(label), *figures, text(status(total))]

    headers = (
        msg("Category"),
        msg("Name"),
        msg("NMVOC (t)"),
        msg("95 % interval (t)"),
        msg("Status"),
    )
    rows = [row(each.nfr, each.label, each) for each in inventory.categories]
    rows.append(row("", msg("National total"), inventory.total))
    yield Callout([text(CONFIDENTIALITY)], is_warning=False)
    yield Table(
        headers=[text(header) for header in headers],
        rows=rows,
        widths=(2, 5, 2.4, 4.2, 4.4),
        numeric=(2, 3),
        has_total=True,
        note=text(TOO_NARROW) if any(interval.endswith("*") for *_, interval, _ in rows) else "",
    )
    yield Callout([text(x) for x in review_summary(inventory)], is_warning=inventory.total.is_open)
    if figure := _categories_figure(inventory, wording):
        yield Chart(figure)
    yield Contents(text(msg("Contents")))


def _review(inventory: Inventory, wording: Wording) -> Iterator[Block]:
    text = wording.text
    return _titled_table(
        wording,
        msg("Final review"),
        [msg("Kind"), msg("Place"), msg("Size (t)"), msg("Finding and answer")],
        [
            [kind, place, in_tonnes(size_t, wording), f"{text(what)}\n{text(answer)}".strip()]
            for kind, place, size_t, what, answer in review_rows(inventory)
        ],
        widths=(2.4, 3, 1.8, 10),
        numeric=(2,),
    )


def _categories_figure(inventory: Inventory, wording: Wording) -> Figure | None:
    return bars(
        [
            Bar(marked_label(each), [each.emissions_t])
            for each in inventory.categories
            if not each.notation
        ],
        wording,
        title=msg("NMVOC by category"),
        label_header=msg("Category"),
        unit="t",
    )


def _category(inventory: Inventory, category: CategoryResult, wording: Wording) -> Iterator[Block]:
    yield Heading(f"{category.nfr} {wording.text(category.label)}")
    if category.notation is None:
        amount = shown_tonnes(category, wording)
        total = msg("The category totals {amount} t of NMVOC.", amount=amount)
        yield Paragraph(wording.text(total))
    if lines := reservations(category, wording):
        yield Callout(lines)
    for sector in inventory.sectors_in(category.nfr):
        yield from sector_section(sector, wording)


def _annexes(inventory: Inventory, wording: Wording) -> Iterator[Block]:
    yield from _titled_table(
        wording,
        msg("Cross-check with ESIG"),
        [
            msg("Category"),
            msg("Inventory (t)"),
            msg("ESIG (t)"),
            msg("Difference"),
            msg("Reservations"),
        ],
        [
            [
                check.nfr,
                in_tonnes(check.inventory_t, wording),
                in_tonnes(check.esig_t, wording),
                wording.percent(check.difference_pct),
                " ".join(map(wording.text, check.missing)),
            ]
            for check in inventory.cross_checks
        ],
        widths=(2, 2.5, 2, 2, 9),
        numeric=(1, 2, 3),
    )
    yield from _titled_table(
        wording,
        msg("Balances left out"),
        [msg("Site"), msg("SNAP code"), msg("NMVOC (t)"), msg("Reason")],
        [
            [each.facility_id, each.snap or "", in_tonnes(each.emissions_t, wording), each.reason]
            for each in inventory.left_out
        ],
        widths=(3, 2.2, 2.2, 10),
        numeric=(2,),
    )


def _titled_table(
    wording: Wording,
    title: Message,
    headers: Sequence[Message],
    rows: Sequence[Sequence[Param]],
    *,
    widths: Sequence[float],
    numeric: Sequence[int],
) -> Iterator[Block]:
    if rows:
        yield Heading(wording.text(title))
        yield Table(
            headers=[wording.text(header) for header in headers],
            rows=[[wording.text(cell) for cell in row] for row in rows],
            widths=widths,
            numeric=numeric,
        )
