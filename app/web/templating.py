"""The template environment, one for each language."""

from collections.abc import Callable, Iterable
from functools import cache, lru_cache, partial
from typing import Any

from jinja2 import Environment, FileSystemLoader, StrictUndefined
from markupsafe import Markup, escape

from app.domain.balance.balance import Mark
from app.domain.balance.flows import INPUTS, OUTPUTS, Flow
from app.domain.balance.results import compute_results
from app.domain.checks.codes import finding_title
from app.domain.declarations.assessment import balance_label
from app.domain.declarations.compliance import site_verdict
from app.domain.declarations.workflow import State
from app.domain.inventory.phrases import year_spans
from app.domain.messages import Day, Listing, Mass, Message, Number, Percent
from app.domain.quantities import MassUnit, from_grams
from app.domain.reference.plant_activities import describe_activity
from app.formats.figures.gauges import verdict_gauge
from app.formats.figures.palette import flow_colour
from app.formats.figures.sankey import sankey
from app.formats.filings.verdicts import together_note, verdict_rows
from app.language.catalogue import Language
from app.language.estimates import estimate, share, significant
from app.language.units import grams_per, unit_name
from app.language.wording import Wording
from app.records.policy import Permission
from app.resources import TEMPLATES_DIR
from app.serving.static_files import static_address
from app.web.display import Display
from app.web.quick_templates import QuickEnvironment
from app.web.remembered_lists import as_left
from app.web.shared_macros import share_macros
from app.web.table_shapes import shaped
from app.web.terms import terms_in

_TO_WORD = {Message, Mass, Percent, Number, Day, Listing}


# A wording lapses when its language's file is replaced.
@lru_cache(32)
def environment(wording: Wording) -> Environment:
    """Shared by all requests. What belongs to one request reaches a template as `visit`."""

    def as_html(value: Any) -> str:
        kind = type(value)
        if kind is str:
            return _escaped(value)
        if kind is Markup or kind is int:
            return str(value)
        if kind in _TO_WORD:
            return _escaped(wording.text(value))
        return "" if value is None else escape(value)

    templates = QuickEnvironment(
        as_html,
        loader=FileSystemLoader(TEMPLATES_DIR),
        auto_reload=False,
        undefined=StrictUndefined,
        trim_blocks=True,
        lstrip_blocks=True,
    )
    templates.filters.update(_filters(wording), pairs=_pairs, shaped=shaped)
    templates.globals.update(
        _translators(wording),
        Flow=Flow,
        INPUTS=INPUTS,
        OUTPUTS=OUTPUTS,
        Language=Language,
        MassUnit=MassUnit,
        Permission=Permission,
        State=State,
        Mark=Mark,
        as_left=as_left,
        balance_label=balance_label,
        compute_results=compute_results,
        describe_activity=describe_activity,
        display=Display(wording),
        finding_title=finding_title,
        flow_colour=flow_colour,
        in_unit=from_grams,
        sankey=sankey,
        site_verdict=site_verdict,
        spans=year_spans,
        static=static_address,
        terms_in=partial(terms_in, wording),
        together_note=together_note,
        verdict_gauge=verdict_gauge,
        verdict_rows=verdict_rows,
    )
    share_macros(templates)
    return templates


def _pairs(items: Iterable[object], value: str, label: str) -> list[tuple[object, object]]:
    """The options of a field, from two attributes of each item."""
    return [(getattr(item, value), getattr(item, label)) for item in items]


def _escaped(text: str) -> str:
    """As `escape` does, without the cost of making a `Markup`."""
    text = text.replace("&", "&amp;").replace("<", "&lt;").replace(">", "&gt;")
    return text.replace('"', "&#34;").replace("'", "&#39;")


def _translators(wording: Wording) -> dict[str, Callable[..., Markup]]:
    def fill(message: Message) -> Markup:
        # A parameter that is markup already, such as a link, goes in as it is.
        params = {
            name: text if isinstance(message.params[name], Markup) else _escaped(text)
            for name, text in wording.params(message).items()
        }
        return Markup(_escaped(wording.template(message)).format_map(params))

    # Keyed by the templates' own literals, and so small.
    @cache
    def translate_plain(text: str) -> Markup:
        return fill(Message(text))

    def translate(text: str, /, **params: Any) -> Markup:
        return fill(Message(text, params)) if params else translate_plain(text)

    def translate_plural(text: str, plural_text: str, /, count: int, **params: Any) -> Markup:
        return fill(Message(text, {"count": count, **params}, plural_text))

    return {"_": translate, "plural": translate_plural}


def _filters(wording: Wording) -> dict[str, Callable[..., str]]:
    def column(unit: MassUnit, usual_decimals: int) -> Callable[..., str]:
        def figure(grams: int | None, decimals: int = usual_decimals) -> str:
            amount = None if grams is None else from_grams(grams, unit)
            # Rounding must not turn a little into nothing.
            if amount and abs(amount) * 10**decimals < 1:
                return wording.number(amount, 6)
            return wording.number(amount, decimals, fixed=True)

        return figure

    return {
        "text": wording.text,
        "number": wording.number,
        "editable": wording.editable,
        "mass": wording.mass,
        "percent": wording.percent,
        "estimate": partial(estimate, wording),
        "significant": partial(significant, wording),
        "share": partial(share, wording),
        "day": wording.day,
        "moment": wording.moment,
        "unit_name": partial(unit_name, wording),
        "grams_per": partial(grams_per, wording),
        "kg": column(MassUnit.KG, 0),
        "tonnes": column(MassUnit.TONNE, 1),
    }
