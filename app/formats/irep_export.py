"""Site emissions in the two tables of IREP, the French public register. Rows are made lazily."""

from collections.abc import Iterable, Mapping

from app.domain.inventory.disclosure.listing import PublicSite
from app.domain.quantities import MassUnit, from_grams
from app.domain.register import AreaRecord, FacilityRecord
from app.formats.tables.writer import Cell, Sheet

_NMVOC = "Composés organiques volatils non méthaniques (COVNM)"
_EMISSION_HEADERS = (
    "Identifiant",
    "Nom_Etablissement",
    "Annee_Emission",
    "Milieu",
    "Polluant",
    "quantite",
    "unite",
)
_FACILITY_HEADERS = (
    "Identifiant",
    "Nom_Etablissement",
    "Numero_SIRET",
    "Adresse",
    "Code_Postal",
    "Commune",
    "Departement",
    "Region",
    "Coordonnees_X",
    "Coordonnees_Y",
    "Code_APE",
    "Libelle_APE",
    "code_eprtr",
    "libelle_eprtr",
)


def irep_emissions(sites: Iterable[tuple[int, PublicSite]], *, names: Mapping[str, str]) -> Sheet:
    """Each site comes with its year. `names` is by facility."""
    rows = (
        (
            site.facility_id,
            names.get(site.facility_id),
            year,
            "Air",
            _NMVOC,
            from_grams(site.emissions_g, MassUnit.KG),
            "kg/an",
        )
        for year, site in sites
    )
    return Sheet("emissions", _EMISSION_HEADERS, rows)


def irep_facilities(facilities: Iterable[FacilityRecord], *, areas: Iterable[AreaRecord]) -> Sheet:
    by_code: dict[str | None, AreaRecord] = {area.code: area for area in areas}
    rows = (_facility_row(facility, by_code) for facility in facilities)
    return Sheet("etablissements", _FACILITY_HEADERS, rows)


def _facility_row(facility: FacilityRecord, areas: Mapping[str | None, AreaRecord]) -> list[Cell]:
    """The last three columns are blank: we hold no label of a NACE code, and no E-PRTR activity."""
    department = areas.get(facility.area)
    region = areas.get(department.parent_code) if department else None
    return [
        facility.facility_id,
        facility.name,
        facility.siret,
        facility.address,
        facility.postcode,
        facility.town,
        department.name if department else facility.area,
        region.name if region else None,
        facility.longitude,
        facility.latitude,
        facility.nace,
        *(None, None, None),
    ]
