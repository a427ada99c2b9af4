"""Check a plan's activities, factors and shares: their form and their units."""

from dataclasses import replace
from fractions import Fraction

from app.domain.errors import InputError
from app.domain.inventory.esig_values import EsigTrade, check_trade
from app.domain.inventory.methods.activity_factor import check_shares
from app.domain.inventory.methods.consumption import derived
from app.domain.inventory.methods.parameters import (
    check_emitted_unit,
    converted_unit,
    voc_as_solvent,
)
from app.domain.inventory.methods.stand_in import as_activity
from app.domain.inventory.phrases import naming, no_effect, require_known
from app.domain.inventory.plan import (
    Activity,
    EsigSettings,
    Parameter,
    PlanSector,
    Technology,
    snaps_of,
)
from app.domain.inventory.split_settings import check_months, check_speciation
from app.domain.inventory.statistics import FRACTION, check_figure, check_share, quantity_unit
from app.domain.messages import Listing, msg
from app.domain.reference.abatement import check_measures
from app.domain.reference.esig import esig_sectors
from app.domain.reference.factors import Factor
from app.domain.reference.library import FactorLibrary
from app.domain.reference.nomenclature import ASPHALT, nfr_categories
from app.domain.reference.pollutants import NMVOC
from app.domain.reference.units import FactorUnit, Unit, convert, parse_factor_unit


def check_activities(sector: PlanSector, library: FactorLibrary) -> None:
    seen = set()
    for activity in sector.activities:
        with naming(activity.series):
            _check_activity(sector, activity, library)
            if activity.otherwise is not None:
                _check_activity(sector, derived(activity), library)
            if stand_in := as_activity(activity, library):
                _check_units(stand_in, stand_in.technologies[0], library)
        if (entry := replace(activity, reason_text="")) in seen:
            raise InputError(msg("{series} is entered twice.", series=activity.series))
        seen.add(entry)


def check_splits(sector: PlanSector) -> None:
    if sector.speciation is not None:
        check_speciation(sector.speciation)
    if sector.months is not None:
        check_months(sector.months)


def activity_unit(activity: Activity, library: FactorLibrary) -> Unit | None:
    """The unit that the activity's series must fit, where the plan and library can tell."""
    technology = activity.technologies[0]
    conversions = activity.conversions + technology.conversions
    if conversions:
        first = _conversion_unit(conversions[0], library)
    else:
        first = _factor_unit(technology.factor, library)
    return None if first is None else first.denominator


def check_esig(settings: EsigSettings) -> None:
    with naming("esig"):
        for use in (*settings.releases, *settings.nfr_shares_pct):
            require_known(use, esig_sectors())
        for share in (settings.exported_share, settings.out_of_scope, *settings.releases.values()):
            if share is not None:
                _stated_share(share)
        for correction in filter(None, (settings.non_solvent, settings.coverage)):
            _check_form(correction)
            if correction.value is None or quantity_unit(correction.unit or "") != FRACTION:
                raise InputError(msg("A correction is a plain value, such as 1.11, with a source."))
        if settings.trade is not None:
            _check_derived_trade(settings, settings.trade)
        elif (settings.exporters_surplus is None) != (settings.importers_population is None):
            raise InputError(msg("Give both exporters_surplus and importers_population."))
        if settings.exporters_surplus and settings.exported_share:
            raise InputError(msg("A country is a net exporter or a net importer, and not both."))
        for use, shares_pct in settings.nfr_shares_pct.items():
            for share_pct in shares_pct.values():
                check_figure(share_pct, field="value")
            known_categories = set(shares_pct) <= {*nfr_categories(), *ASPHALT}
            if not known_categories or sum(shares_pct.values()) != 100:
                raise InputError(
                    msg("The shares of “{use}” must be NFR categories that make 100.", use=use)
                )


def _check_derived_trade(settings: EsigSettings, trade: EsigTrade) -> None:
    check_trade(trade)
    if settings.exported_share or settings.exporters_surplus:
        raise InputError(msg("With trade, remove exported_share and exporters_surplus."))
    if trade.is_importer and settings.importers_population is None:
        text = msg("{country} is a net importer. Give importers_population.", country=trade.country)
        raise InputError(text)
    if settings.importers_population and not trade.is_importer:
        raise no_effect("importers_population")


def _check_activity(sector: PlanSector, activity: Activity, library: FactorLibrary) -> None:
    technologies = activity.technologies
    shares = [_stated_share(each.share) for each in technologies if each.share is not None]
    if not technologies or len(technologies) - len(shares) > 1:
        raise InputError(msg("Give one factor, or technologies with a share for all but one."))
    open_ended = len(shares) < len(technologies) or None in shares
    check_shares(sum(filter(None, shares), Fraction(0)), has_rest=open_ended)
    for technology in technologies:
        _check_units(activity, technology, library)
        factor_id = technology.factor.id
        factor = None if factor_id is None else library.factor_values(factor_id)[0]
        _check_abatement(technology, factor, library)
        if factor is not None:
            _check_reach(sector, factor)


def _check_units(activity: Activity, technology: Technology, library: FactorLibrary) -> None:
    unit = None
    for conversion in activity.conversions + technology.conversions:
        _check_form(conversion)
        by = _conversion_unit(conversion, library)
        # A conversion between dimensions works either way, so the first may leave the unit open.
        if by is None or (unit is None and by.numerator.dimension != by.denominator.dimension):
            unit = None
        else:
            unit = converted_unit(unit or by.denominator, by)[1]
    _check_form(technology.factor)
    per = _factor_unit(technology.factor, library)
    if per is not None and technology.factor.id is None:
        check_emitted_unit(per)
    if per is not None and unit is not None:
        convert(1, voc_as_solvent(unit, per, activity, technology), per.denominator)


def _check_abatement(technology: Technology, factor: Factor | None, library: FactorLibrary) -> None:
    measures = [library.abatement(each.id) for each in technology.abatement if each.id]
    for each in technology.abatement:
        if each.id is None:
            _stated_share(each)
    if factor is not None:
        check_measures(factor, measures)
        if technology.abatement and factor.pollutant != NMVOC:
            raise InputError(
                msg("Abatement applies to NMVOC, and “{id}” is not for it.", id=factor.id)
            )


def _check_reach(sector: PlanSector, factor: Factor) -> None:
    """A factor for each inhabitant estimates all that it covers, whatever sector it is put in."""
    reach = snaps_of(PlanSector(nfr=factor.nfr)) if not factor.snaps else factor.snaps
    whole_population = factor.unit.denominator.dimension == "persons" and not factor.part
    if whole_population and (sector.subsector or not set(reach) <= set(snaps_of(sector))):
        raise InputError(
            msg(
                "“{id}” estimates all of {reach}, which is more than this sector.",
                id=factor.id,
                reach=Listing(factor.snaps or (factor.nfr,)),
            )
        )


def _check_form(parameter: Parameter) -> None:
    if [parameter.id, parameter.series, parameter.value].count(None) != 2:
        raise InputError(msg("Give an id from the library, a series, or a value: one of them."))
    bounds = [bound for bound in (parameter.lower, parameter.upper) if bound is not None]
    if parameter.value is None:
        if bounds:
            raise InputError(msg("lower and upper go with a value."))
        return
    for figure in (parameter.value, *bounds):
        check_figure(figure, field="value")
    if not parameter.source.strip():
        raise InputError(msg("Give the source of the value {value}.", value=str(parameter.value)))
    if bounds and not (len(bounds) == 2 and bounds[0] <= parameter.value <= bounds[1]):
        raise InputError(msg("Give both lower and upper, with the value between them."))


def _stated_share(parameter: Parameter) -> Fraction | None:
    _check_form(parameter)
    if parameter.id is not None:
        raise InputError(msg("A share is a value or a series, and not an id from the library."))
    if parameter.value is None:
        return None
    if not parameter.unit:
        raise InputError(msg("Give the unit of a share: % or fraction."))
    share = convert(Fraction(parameter.value), quantity_unit(parameter.unit), FRACTION)
    check_share(share)
    return share


def _conversion_unit(parameter: Parameter, library: FactorLibrary) -> FactorUnit | None:
    return library.conversion_values(parameter.id)[0].unit if parameter.id else _own_unit(parameter)


def _factor_unit(parameter: Parameter, library: FactorLibrary) -> FactorUnit | None:
    return library.factor_values(parameter.id)[0].unit if parameter.id else _own_unit(parameter)


def _own_unit(parameter: Parameter) -> FactorUnit | None:
    if parameter.series is not None and parameter.unit is None:
        return None
    return parse_factor_unit(parameter.unit or "")
