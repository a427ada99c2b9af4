"""Add a year's records up to one worksheet row for each material."""

from collections import defaultdict
from collections.abc import Collection, Iterator, Mapping, Sequence
from dataclasses import dataclass, replace
from decimal import Decimal
from itertools import groupby

from app.domain.balance.worksheets.content import converted, in_kg_or_litres
from app.domain.balance.worksheets.rows import Measure, Product, Shipment, Trace
from app.domain.balance.worksheets.working import figure
from app.domain.ledgers.catalogue import ProductList, code_key
from app.domain.ledgers.ledger import DoubtfulWord, Item, LineRole
from app.domain.ledgers.matching import Found, Matched, match_items, size_of, with_obvious_pack
from app.domain.ledgers.materials import Material, Span, Stream
from app.domain.ledgers.questions import LedgerQuestion, LedgerTopic
from app.domain.ledgers.stocks import Stocks
from app.domain.ledgers.units import PackSize, measured_size, pack_key, size_named
from app.domain.messages import Message, msg

_COLUMNS = {
    LineRole.COUNTED: "purchased",
    LineRole.RETURNED: "returned",
    LineRole.OPENING: "opening_stock",
    LineRole.CLOSING: "closing_stock",
}
_STOCKS = (LineRole.OPENING, LineRole.CLOSING)
_ALWAYS_TRACED = ("unit", "solvent_pct", "solvent_g_l", "density_kg_l")
_PLACES = Decimal("0.000001")
_NOTHING = PackSize(Decimal(0), "kg")


@dataclass(frozen=True, slots=True, kw_only=True)
class Tallied:
    material_id: int
    material: Material
    """With what the files have taught about it."""
    row: Product | Shipment
    """For the whole site."""


@dataclass(frozen=True, slots=True, kw_only=True)
class LedgerTally:
    rows: list[Tallied]
    questions: list[LedgerQuestion]
    """While there is one, the rows are not all there."""
    solvent_free_lines: int
    stock_answers: dict[str, DoubtfulWord]
    """The answers about missing stocks that the rows rest on, by key."""


@dataclass(frozen=True, slots=True)
class _Part:
    role: LineRole
    quantity: Decimal
    unit: str
    size: PackSize


def tally(
    stream: Stream,
    files: Mapping[int, Sequence[Item]],
    catalogue: ProductList,
    *,
    answers: Mapping[str, LineRole],
    year: int,
    on_sheets: Sequence[Product] = (),
) -> LedgerTally:
    """The rows `on_sheets` give the stocks that no file gives, such as last year's closing ones."""
    matched = match_items(files, catalogue, answers, year)
    stocked = {x: row for row in reversed(on_sheets) if (x := catalogue.find("", row.name))}
    for material_id, row in stocked.items():
        is_typed = row.purchased is not None and row.trace is None
        has_stock = any(part.quantity for part in _sheet_stocks(row, ()))
        if has_stock and not is_typed and catalogue.materials[material_id].holds_solvent:
            matched.by_material.setdefault(material_id, [])
    rows = [
        each
        for material_id in matched.by_material
        for each in _rows(stream, material_id, catalogue, matched, stocked.get(material_id))
    ]
    stocks = Stocks(
        {x.material_id: x.row for x in rows if isinstance(x.row, Product)}, answers, year
    )
    # The other answers may yet supply a stock.
    if not matched.questions:
        stocks.settle(stocked)
        rows = [replace(x, row=stocks.rows.get(x.material_id, x.row)) for x in rows]
    return LedgerTally(
        rows=sorted(rows, key=lambda each: (each.material.codes, each.row.name.casefold())),
        questions=sorted(matched.questions.values(), key=_urgency) or stocks.questions,
        stock_answers=stocks.answered,
        solvent_free_lines=matched.solvent_free_lines,
    )


def _urgency(question: LedgerQuestion) -> tuple[int, bool, Decimal]:
    """What is weighed or measured out is the likeliest to hold solvent."""
    measured = [
        q * size.amount for u, q in question.quantities.items() if (size := measured_size(u))
    ]
    order = (LedgerTopic.WORD, LedgerTopic.FACTS, LedgerTopic.PACK, LedgerTopic.UNKNOWN)
    return order.index(question.topic), not measured, -sum(measured, Decimal(0))


def _rows(
    stream: Stream, material_id: int, catalogue: ProductList, matched: Matched, kept: Product | None
) -> Iterator[Tallied]:
    found = matched.by_material[material_id]
    counted = [x for x in found if x.role is not LineRole.LEFT_OUT]
    material = catalogue.materials[material_id]
    known = set(map(code_key, material.codes))
    codes = (x.item.code for x in counted if code_key(x.item.code) not in known)
    material = material.known_as(codes=tuple(codes))
    material = with_obvious_pack(material, [x.item for x in counted if x.item.quantity])
    unsized = [x for x in counted if x.item.quantity and size_of(x.item, material) is None]
    named = {x.place: size_named(x.item.name, x.item.unit) for x in unsized}
    has_several = len(set(named.values()) - {None}) > 1
    for each in unsized:
        subject = f"{material_id} {pack_key(each.item.unit)} {code_key(each.item.code)}"
        subject += f" {named[each.place]}" if has_several else ""
        matched.ask(
            LedgerQuestion(topic=LedgerTopic.PACK, subject=subject, material_id=material_id), [each]
        )
    if unsized:
        return
    for own_pct, group in _by_content(found):
        parts = [_part(x, material) for x in group if x.role is not LineRole.LEFT_OUT]
        traced = {part.role for part in parts}
        stocks = _sheet_stocks(kept, traced) if kept else []
        # A product that had run out, and is not in this year's count, is one with no stock.
        if len(stocks) > 1 or not traced.isdisjoint(_STOCKS) or any(x.quantity for x in stocks):
            parts += stocks
        if not any(part.quantity for part in parts):
            continue
        facts = material if own_pct is None else _analysed(material, own_pct)
        measure = _measure(parts)
        if lacks := _lacks(stream, facts, parts, measure):
            question = LedgerQuestion(
                topic=LedgerTopic.FACTS,
                subject=str(material_id),
                material_id=material_id,
                lacks=lacks,
            )
            matched.ask(question, group)
            continue
        sums, steps = _sums(parts, measure, facts.density_kg_l or Decimal(1))
        name = catalogue.label(material_id)
        row, columns = (
            _product(name, facts, measure, sums, traced)
            if stream is Stream.PRODUCTS
            else _shipment(name, facts, measure, sums)
        )
        trace = Trace(
            places=tuple((*each.place, each.role.value) for each in group),
            columns=(*_ALWAYS_TRACED, *columns),
            steps=(*steps, facts.source),
            former_name=_former_name(kept, name),
        )
        yield Tallied(material_id=material_id, material=material, row=replace(row, trace=trace))


def _former_name(kept: Product | None, name: str) -> str:
    former = kept and ((kept.trace and kept.trace.former_name) or kept.name)
    return former if former and former != name else ""


def _by_content(found: list[Found]) -> list[tuple[Decimal | None, list[Found]]]:
    """A consignment note may give its own analysis."""
    ordered = sorted(found, key=lambda x: (x.item.solvent_pct is None, x.item.solvent_pct or 0))
    groups = [(pct, list(group)) for pct, group in groupby(ordered, lambda x: x.item.solvent_pct)]
    return groups or [(None, [])]


def _analysed(material: Material, pct: Decimal) -> Material:
    return replace(
        material, solvent_pct=Span.at(pct), solvent_g_l=None, typical="", sheet_date=None
    )


def _part(found: Found, material: Material) -> _Part:
    item = found.item
    return _Part(found.role, item.quantity, item.unit, size_of(item, material) or _NOTHING)


def _sheet_stocks(row: Product, given: Collection[LineRole]) -> list[_Part]:
    parts = []
    for role in _STOCKS:
        amount, is_traced = getattr(row, _COLUMNS[role]), _is_traced(row, _COLUMNS[role])
        if role not in given and amount is not None and amount >= 0 and row.unit and not is_traced:
            measure, one = in_kg_or_litres(Decimal(1), row.unit)
            parts.append(_Part(role, amount, row.unit, PackSize(one, measure)))
    return parts


def _is_traced(row: Product, column: str) -> bool:
    return row.trace is not None and column in row.trace.columns


def _measure(parts: Sequence[_Part]) -> Measure:
    """That of the stocks where it can be, so that next year's can be compared with them."""
    filled = [part for part in parts if part.quantity]
    measures = {part.size.measure for part in filled if part.role in _STOCKS}
    measures = measures or {part.size.measure for part in filled}
    return measures.pop() if len(measures) == 1 else "kg"


def _lacks(
    stream: Stream, material: Material, parts: Sequence[_Part], measure: Measure
) -> tuple[str, ...]:
    direct = material.solvent_g_l if measure == "L" else material.solvent_pct
    is_mixed = any(part.quantity and part.size.measure != measure for part in parts)
    lacking = {
        "flow": stream is Stream.WASTE and material.flow is None,
        "content": not material.has_content,
        "density": material.density_kg_l is None and (is_mixed or direct is None),
    }
    return tuple(name for name, is_lacking in lacking.items() if is_lacking)


def _sums(
    parts: Sequence[_Part], measure: Measure, density_kg_l: Decimal
) -> tuple[dict[LineRole, Decimal], list[Message]]:
    """Each role's quantity in one measure, and the conversions that led there."""
    alike: dict[_Part, Decimal] = defaultdict(Decimal)
    for part in parts:
        alike[replace(part, quantity=Decimal(0))] += part.quantity
    sums: dict[LineRole, Decimal] = defaultdict(Decimal)
    steps = []
    for part, quantity in alike.items():
        amount = quantity * part.size.amount
        shown = msg("{amount} {unit}", amount=figure(quantity), unit=part.unit)
        if part.size.amount != 1:
            size = figure(part.size.amount)
            shown = msg("{packs} × {size} {unit}", packs=shown, size=size, unit=part.size.measure)
        if part.size.measure != measure:
            amount, shown = converted(amount, shown, density_kg_l, to=measure)
        sums[part.role] += round(amount / _PLACES) * _PLACES
        if quantity and part.size != PackSize(Decimal(1), measure):
            result = msg("{amount} {unit}", amount=figure(amount), unit=measure)
            steps.append(msg("{working} = {result}", working=shown, result=result))
    return {role: Decimal(f"{amount.normalize():f}") for role, amount in sums.items()}, steps


def _product(
    name: str,
    material: Material,
    measure: Measure,
    sums: Mapping[LineRole, Decimal],
    traced: set[LineRole],
) -> tuple[Product | Shipment, tuple[str, ...]]:
    """Of a range, the end that cannot flatter the plant: the most solvent, and the least solids."""
    row = Product(
        name=name,
        unit=measure,
        purchased=sums.get(LineRole.COUNTED, Decimal(0)),
        returned=sums.get(LineRole.RETURNED),
        opening_stock=sums.get(LineRole.OPENING),
        closing_stock=sums.get(LineRole.CLOSING),
        solvent_pct=material.solvent_pct.high if material.solvent_pct else None,
        solvent_g_l=material.solvent_g_l.high if material.solvent_g_l else None,
        density_kg_l=material.density_kg_l,
        solids_pct=material.solids_pct.low if material.solids_pct else None,
    )
    return row, ("purchased", "returned", *(_COLUMNS[role] for role in _STOCKS if role in traced))


def _shipment(
    name: str, material: Material, measure: Measure, sums: Mapping[LineRole, Decimal]
) -> tuple[Product | Shipment, tuple[str, ...]]:
    """Solvent in waste lowers emissions, so the lower end of a range is used."""
    row = Shipment(
        name=name,
        flow=material.flow,
        amount=sums.get(LineRole.COUNTED, Decimal(0)) - sums.get(LineRole.RETURNED, 0),
        unit=measure,
        solvent_pct=material.solvent_pct.low if material.solvent_pct else None,
        solvent_g_l=material.solvent_g_l.low if material.solvent_g_l else None,
        density_kg_l=material.density_kg_l,
        basis="estimate" if material.typical else None,
    )
    return row, ("amount",)
