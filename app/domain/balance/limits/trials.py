"""What a line would emit with less solvent, more capture or an oxidiser. Nothing is stored.

The plant makes as much as before, with the same solids and the same flow of gas. So the outputs
fall in step with the solvent bought, and a stack's concentration follows its mass.
"""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, replace
from decimal import Decimal
from fractions import Fraction

from app.domain.balance.flows import Flow
from app.domain.balance.limits.lines import SiteLine
from app.domain.balance.results import compute_results
from app.domain.balance.worksheets.content import mass_pct
from app.domain.balance.worksheets.rows import Worksheets
from app.domain.balance.worksheets.stack_readings import StackReadings
from app.domain.balance.worksheets.work import Worked
from app.domain.errors import InputError
from app.domain.messages import Message, Number, Param, Percent, msg

LESS, CAPTURE, OXIDISER = "less_pct", "capture_pct", "oxidiser_pct"
_MOST_PRODUCTS = 10
_DENSEST_G_L = 2_000


@dataclass(frozen=True, slots=True, kw_only=True)
class SolventSource:
    """A product, and the solvent that it brings in."""

    row: int
    name: str
    grams: int
    share_pct: Fraction
    content: Decimal
    is_by_mass: bool
    """Whether `content` is in percent, and not in g/L."""

    @property
    def field(self) -> str:
        return f"content_{self.row}"

    def shown(self, content: Decimal) -> Param:
        if self.is_by_mass:
            return Percent(float(content), 2)
        return msg("{content} g/L", content=Number(float(content)))


@dataclass(frozen=True, slots=True, kw_only=True)
class CutMeasure:
    name: str
    """The field of the trial that asks for it."""
    description: Message
    cut_g: int
    """The fall in total emissions, after the measures before it."""


def largest_sources(worked: Worked, worksheets: Worksheets | None) -> list[SolventSource]:
    """The products that hold most of I1, the largest first."""
    flow = worked.flows.get(Flow.I1)
    if worksheets is None or flow is None or not flow.grams:
        return []
    sources = []
    for line in sorted(flow.lines, key=lambda line: -(line.grams or 0))[:_MOST_PRODUCTS]:
        row = worksheets.products[line.row - 1]
        by_volume = row.solvent_g_l if row.unit == "L" else None
        content = by_volume or mass_pct(row.solvent_pct, row.solvent_g_l, row.density_kg_l)
        if line.grams and line.grams > 0 and content:
            sources.append(
                SolventSource(
                    row=line.row,
                    name=line.name,
                    grams=line.grams,
                    share_pct=Fraction(100 * line.grams, flow.grams),
                    content=content,
                    is_by_mass=not by_volume,
                )
            )
    return sources


def try_measures(
    line: SiteLine, sources: Sequence[SolventSource], trial: Mapping[str, Decimal]
) -> tuple[SiteLine, list[CutMeasure]]:
    """`trial` holds a new content by a source's field, and percentages by the names above."""
    if line.results.emissions_g is None or line.balance.is_totals_only:
        raise InputError(msg("Complete the balance first: a trial starts from its flows."))
    measures = []
    for name, description, after in _steps(line, sources, trial):
        cut_g = (line.results.emissions_g or 0) - (after.results.emissions_g or 0)
        measures.append(CutMeasure(name=name, description=description, cut_g=cut_g))
        line = after
    if not measures:
        raise InputError(msg("Enter at least one change to try."))
    return line, measures


def _steps(
    line: SiteLine, sources: Sequence[SolventSource], trial: Mapping[str, Decimal]
) -> Iterator[tuple[str, Message, SiteLine]]:
    for source in sources:
        if (content := trial.get(source.field)) is not None:
            _check(source.field, content, 100 if source.is_by_mass else _DENSEST_G_L)
            saved_g = source.grams * (1 - Fraction(content) / Fraction(source.content))
            bought_g = line.balance.flows_g.get(Flow.I1, 0)
            line = _scaled(line, 1 - saved_g / bought_g) if bought_g else line
            words = msg(
                "Replace {product} with a product of {new} solvent, in place of {old}",
                product=source.name,
                new=source.shown(content),
                old=source.shown(source.content),
            )
            yield source.field, words, line
    if share := _share(trial, LESS):
        line = _scaled(line, 1 - share)
        yield LESS, msg("Use {share} less solvent", share=_percent(share)), line
    if share := _share(trial, CAPTURE):
        line = _captured(line, share)
        words = msg("Capture {share} of the solvent that escapes to air", share=_percent(share))
        yield CAPTURE, words, line
    if share := _share(trial, OXIDISER):
        stack_g = _stack_g(line, OXIDISER)
        destroyed_g = round(stack_g * share)
        line = _moved(line, {Flow.O1: -destroyed_g, Flow.O5: destroyed_g})
        words = msg(
            "Fit an oxidiser that destroys {share} of the waste gas's solvent",
            share=_percent(share),
        )
        yield OXIDISER, words, line


def _scaled(line: SiteLine, factor: Fraction) -> SiteLine:
    flows_g = line.balance.flows_g
    changes = {flow: round(grams * factor) - grams for flow, grams in flows_g.items()}
    return _moved(line, changes)


def _captured(line: SiteLine, share: Fraction) -> SiteLine:
    """What is captured is treated as the waste gas is today."""
    flows_g, stack_g = line.balance.flows_g, _stack_g(line, CAPTURE)
    to_air_g = (line.results.fugitive_g or 0) - line.balance.total_g((Flow.O2, Flow.O3, Flow.O9))
    captured_g, treated_g = round(max(to_air_g, 0) * share), flows_g.get(Flow.O5, 0)
    destroyed_g = captured_g * treated_g // (treated_g + stack_g) if treated_g > 0 else 0
    changes = {Flow.O1: captured_g - destroyed_g, Flow.O5: destroyed_g}
    if Flow.O4 in flows_g:
        changes[Flow.O4] = -min(captured_g, flows_g[Flow.O4])
    return _moved(line, changes)


def _moved(line: SiteLine, changes_g: Mapping[Flow, int]) -> SiteLine:
    before = line.balance.flows_g
    after = before | {x: before.get(x, 0) + grams for x, grams in changes_g.items() if grams}
    balance, stacks = replace(line.balance, flows_g=after, stated_emissions_g=None), line.stacks
    if stack_g := before.get(Flow.O1):
        stacks = tuple(_at(stack, Decimal(after[Flow.O1]) / stack_g) for stack in stacks)
    return replace(line, balance=balance, results=compute_results(balance), stacks=stacks)


def _at(stack: StackReadings, factor: Decimal) -> StackReadings:
    return replace(
        stack,
        grams=stack.grams and round(stack.grams * factor),
        carbon_mg_nm3=tuple(run * factor for run in stack.carbon_mg_nm3),
        solvent_mg_nm3=tuple(run * factor for run in stack.solvent_mg_nm3),
    )


def _stack_g(line: SiteLine, name: str) -> int:
    grams = line.balance.flows_g.get(Flow.O1)
    if grams is None or grams < 0:
        problem = msg("This changes the waste gases. Enter O1 in the balance first, or 0.")
        raise InputError(problem, field=name)
    return grams


def _share(trial: Mapping[str, Decimal], name: str) -> Fraction:
    pct = trial.get(name, Decimal(0))
    _check(name, pct, 100)
    return Fraction(pct) / 100


def _percent(share: Fraction) -> Percent:
    return Percent(float(100 * share), 2)


def _check(name: str, figure: Decimal, most: int) -> None:
    if not 0 <= figure <= most:
        raise InputError(msg("Enter a figure from 0 to {most}.", most=Number(most, 0)), field=name)
