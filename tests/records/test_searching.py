from sqlalchemy import select

from app.domain.register import FacilityRecord
from app.records.facilities.lookup import facility_matches
from app.records.facilities.search import register_sites
from app.records.imports.facilities import import_facilities
from app.records.searching import mentions
from app.records.tables.facilities import Facility
from tests.support.world import OTHER_SITE, SITE

TOWNS = ("Évry", "E\u0301pinal", "Gießen", "L’Haÿ-les-Roses", "ŠKOFJA LOKA", "Αθήνα", "50% (a.b)")


def test_a_search_ignores_case_and_accents_and_takes_signs_as_they_are(world, database):
    with database.writing() as db:
        db.add_all(Facility(id=f"T{n}", name="Works", town=x) for n, x in enumerate(TOWNS))

    def found(word):
        with database.reading() as db:
            return db.scalars(select(Facility.town).where(facility_matches(word))).all()

    for word, town in zip(
        ("evry", "ÉPINAL", "giessen", "l'hay-les", "škofja", "ΑΘΗΝΑ", "% (a."), TOWNS, strict=True
    ):
        assert found(word) == [town]
    assert [found(word) for word in ("e.ry", "[a-z]", "\\", "_", "e?ry", "e*y")] == [[]] * 6


def test_a_site_is_found_by_what_an_edit_or_an_import_gave_it_and_not_by_what_it_had(
    world, database
):
    with database.writing() as db:
        db.get(Facility, SITE).name = "Émaillerie"
        rows = [
            FacilityRecord(facility_id="NEW", town="Nîmes"),
            FacilityRecord(facility_id=OTHER_SITE, company="Société Générale"),
        ]
        import_facilities(db, None, rows, source="sites.csv")

    with database.reading() as db:
        found = [
            db.scalars(select(Facility.id).where(facility_matches(word))).all()
            for word in ("email", "paint", "nimes", "societe gen")
        ]
    assert found == [[SITE], [], ["NEW"], [OTHER_SITE]]


def test_a_ligature_is_found_as_two_letters_and_the_other_way_round(world, database):
    towns = ["Crèvecœur", "CREVECOEUR", "Næstved"]
    with database.writing() as db:
        db.add_all(Facility(id=f"T{n}", name="Works", town=x) for n, x in enumerate(towns))

    in_order = select(Facility.town).order_by(Facility.id)
    with database.reading() as db:
        for word, expected in (("coeur", towns[:2]), ("CŒUR", towns[:2]), ("naest", towns[2:])):
            for matches in (facility_matches(word), mentions(word, Facility.town)):
                assert db.scalars(in_order.where(matches)).all() == expected


def test_the_register_finds_any_stretch_of_a_name_and_a_former_id(world, database):
    name = "Aluminium|Gießerei-Süd"
    with database.writing() as db:
        db.add(Facility(id="STAYS", name=name))
        db.flush()
        db.add(Facility(id="FORMER", name="Works", merged_into="STAYS"))

    stretches = [
        name[at : at + size] for size in (4, 5, 6, 7) for at in range(len(name) - size + 1)
    ]
    with database.reading() as db:
        for words in (*stretches, "FORMER", "alumin giesser"):
            found = db.scalars(register_sites(db, world.admin, words=words))
            assert [site.id for site in found] == ["STAYS"], words
        assert not db.scalars(register_sites(db, world.admin, words="alunimium")).all()


def test_a_stroke_may_be_left_out_and_a_number_typed_as_it_is_printed(world, database):
    with database.writing() as db:
        db.add(Facility(id="T", name="Tromsø", town="Łódź", siret="5260250274"))

    with database.reading() as db:
        for words in ("lodz", "ŁÓDŹ", "tromso", "526-025-02-74", "5260.250.274"):
            found = db.scalars(register_sites(db, world.admin, words=words))
            assert [each.id for each in found] == ["T"]
