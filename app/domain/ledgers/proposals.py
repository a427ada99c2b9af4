"""The solvents in the gas, and the hazardous ones, as the products that were used suggest them."""

from collections import defaultdict
from collections.abc import Sequence
from dataclasses import dataclass
from decimal import Decimal

from app.domain.balance.worksheets.content import mass_pct
from app.domain.balance.worksheets.rows import MixPart, Product, Substance, same_name
from app.domain.balance.worksheets.working import WorkedLine
from app.domain.ledgers.catalogue import ProductList
from app.domain.ledgers.materials import Component, Material, Span
from app.domain.quantities import MassUnit, from_grams
from app.domain.reference.solvents import CAS_NUMBER, find_solvent, hazard_group

_HUNDREDTH = Decimal("0.01")


@dataclass(frozen=True, slots=True, kw_only=True)
class MixProposal:
    mix: tuple[MixPart, ...]
    substances: tuple[Substance, ...]
    covered_pct: Decimal
    """The share of I1 that is in products whose composition is known."""
    lacking: tuple[str, ...]
    """The products whose composition is not."""
    unexplained: tuple[str, ...]
    """Those with a hazard statement that none of their listed solvents has."""


def propose(
    products: Sequence[Product], lines: Sequence[WorkedLine], catalogue: ProductList
) -> MixProposal:
    """`lines` are those of I1. Every solvent is taken to evaporate alike."""
    in_gas_kg: dict[str, Decimal] = defaultdict(Decimal)
    used_kg: dict[str, Decimal] = defaultdict(Decimal)
    first: dict[str, Component] = {}
    hazardous: dict[str, Component] = {}
    lacking, unexplained = [], []
    for line in lines:
        if not line.grams:
            continue
        row, solvent_kg = products[line.row - 1], from_grams(line.grams, MassUnit.KG)
        material = catalogue.materials.get(catalogue.find("", row.name) or 0) or Material(name="")
        components = [x for x in material.composition or _itself(row) if x.pct.high]
        if hazard_group(material.statements) and not any(map(_statements, components)):
            unexplained.append(row.name)
        if not components:
            lacking.append(row.name)
        listed_pct = sum(x.pct.high for x in components)
        solvent_pct = mass_pct(row.solvent_pct, row.solvent_g_l, row.density_kg_l) or listed_pct
        for each in components:
            key = _identity(each)
            first.setdefault(key, each)
            in_gas_kg[key] += solvent_kg * each.pct.high / listed_pct
            used_kg[key] += solvent_kg * min(each.pct.high / solvent_pct, Decimal(1))
            if _statements(each):
                hazardous.setdefault(key, each)
    covered_kg = sum(in_gas_kg.values(), Decimal(0))
    all_kg = from_grams(sum(line.grams or 0 for line in lines), MassUnit.KG)
    return MixProposal(
        mix=tuple(
            MixPart(name=first[key].name, share_pct=(kg * 100 / covered_kg).quantize(_HUNDREDTH))
            for key, kg in sorted(in_gas_kg.items(), key=lambda pair: -pair[1])
        ),
        substances=tuple(_substance(each, used_kg[key]) for key, each in hazardous.items()),
        covered_pct=covered_kg * 100 / all_kg if all_kg else Decimal(0),
        lacking=tuple(lacking),
        unexplained=tuple(unexplained),
    )


def _itself(row: Product) -> tuple[Component, ...]:
    """A product called “Acetone” needs no composition."""
    whole = Span(Decimal(100), Decimal(100))
    return (Component(name=row.name, pct=whole),) if find_solvent(row.name) else ()


def _identity(component: Component) -> str:
    solvent = find_solvent(component.name)
    return solvent.cas if solvent else same_name(component.name)


def _statements(component: Component) -> str:
    """Blank unless Part 4 applies: H341 and H351 count only for a halogenated solvent."""
    solvent = find_solvent(component.name)
    for statements in (component.statements, solvent.statements if solvent else ""):
        group = hazard_group(statements)
        if group and (group.must_be_substituted or solvent is None or solvent.is_halogenated):
            return statements
    return ""


def _substance(component: Component, used_kg: Decimal) -> Substance:
    solvent, written = find_solvent(component.name), CAS_NUMBER.search(component.name)
    return Substance(
        name=component.name,
        cas=written[0] if written else solvent.cas if solvent else "",
        statements=_statements(component),
        used_kg=used_kg.quantize(_HUNDREDTH),
    )
