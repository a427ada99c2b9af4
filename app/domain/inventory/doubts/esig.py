"""The agency's own figures under `[esig]`. Each is asked about once, for all its sectors."""

from collections.abc import Iterator
from dataclasses import replace

from app.domain.inventory.account import Doubt
from app.domain.inventory.doubts.inquiry import TIMES_THE_GUIDEBOOK, Inquiry, doubt, net
from app.domain.inventory.doubts.population import MOST_PERSONS
from app.domain.inventory.methods.calculation import Calculation
from app.domain.inventory.methods.parameters import share_of
from app.domain.inventory.plan import EsigSettings, Method, Parameter, PlanSector
from app.domain.inventory.statistics import PERSONS, POPULATION
from app.domain.messages import Message, Number, Percent, msg

# Both corrections add what ESIG leaves out, which is a tenth by default.
_LEAST_CORRECTION, _MOST_CORRECTION = 1, 3
_MOST_TIMES_BY_IMPORTS = 10


def implausible_settings(inquiry: Inquiry) -> Iterator[Doubt]:
    inputs = inquiry.inputs
    sectors = [x for x in inquiry.inventory.sectors if x.method == Method.ESIG and x.emissions_t]
    if not sectors:
        return
    total_t, keys = sum(each.emissions_t or 0 for each in sectors), [x.key for x in sectors]

    def moves_under(settings: EsigSettings) -> dict[str, float]:
        return inquiry.moves(replace(inputs, plan=replace(inputs.plan, esig=settings)), keys)

    work = Calculation(inputs, PlanSector(nfr=sectors[0].nfr))
    found = [(key, x, text, moves_under(rest)) for key, x, text, rest in _odd_figures(work)]
    if inputs.plan.esig.importers_population:
        none = replace(
            inputs.plan.esig, exporters_surplus=None, importers_population=None, trade=None
        )
        moves = moves_under(none)
        if 0 < _MOST_TIMES_BY_IMPORTS * (sold_t := total_t + net(moves)) < total_t:
            message = msg(
                "Net imports make the country's solvent {times} times its own sales. "
                "Check the exporters' figures and their units.",
                times=Number(total_t / sold_t, 0),
            )
            found.append(("imports", total_t / sold_t, message, moves))
    for subject, figure, message, moves in found:
        if inquiry.matters(effect_t := net(moves)):
            yield doubt(
                "factor-implausible",
                max(sectors, key=lambda each: abs(moves.get(each.key, 0))),
                message,
                effect_t=effect_t,
                figures=(figure,),
                subject=subject,
                also=moves,
            )


def _odd_figures(work: Calculation) -> Iterator[tuple[str, float, Message, EsigSettings]]:
    """Each with its key in the plan, and the settings without it."""
    settings = work.inputs.plan.esig
    for key, given, rest in (
        ("non_solvent", settings.non_solvent, replace(settings, non_solvent=None)),
        ("coverage", settings.coverage, replace(settings, coverage=None)),
    ):
        if (times := _value(work, given)) and not _LEAST_CORRECTION <= times <= _MOST_CORRECTION:
            message = msg(
                "The correction {key} multiplies the emissions by {times}. "
                "To add 11 %, write 1.11.",
                key=key,
                times=Number(times, 3),
            )
            yield key, times, message, rest
    for use in work.inputs.esig.uses:
        share = _value(work, settings.releases.get(use.id))
        if share and 100 * share * TIMES_THE_GUIDEBOOK < (use.release_pct or 0):
            message = msg(
                "The plan releases {share} of “{use}”, where the Guidebook releases {usual}. "
                "Check the value and its unit.",
                share=Percent(100 * share, 3),
                use=use.id,
                usual=Percent(float(use.release_pct or 0), 2),
            )
            others = {key: each for key, each in settings.releases.items() if key != use.id}
            yield use.id, share, message, replace(settings, releases=others)
    for series, rest in (
        (settings.group_population, replace(settings, group_population=None)),
        (settings.importers_population, replace(settings, importers_population=POPULATION)),
    ):
        reading = work.statistic(series) if series else None
        if reading and (persons := float(reading.converted(PERSONS).value)) > MOST_PERSONS:
            message = msg(
                "{series} is {count} persons, which is too many for a group of countries. "
                "Check its unit.",
                series=reading.series,
                count=Number(persons, 0),
            )
            yield reading.series, persons, message, rest


def _value(work: Calculation, parameter: Parameter | None) -> float | None:
    share = share_of(work, parameter) if parameter else None
    return float(share.value.value) if share else None
