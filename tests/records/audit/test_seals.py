"""A seal finds its tables by their module, so tidying the modules can change what it covers."""

from app.records.audit.seals import Sealed, sealed_tables

SEALED = {
    Sealed.REGISTER: "areas facilities transfers",
    Sealed.CAMPAIGNS: "campaigns extensions rulings",
    Sealed.PERMITS: "permits",
    Sealed.PUBLIC: "installation public_licence public_map public_sites public_years",
    Sealed.INPUTS: """doubt_answers doubt_thresholds inventory_options inventory_plans own_factors
    peer_emissions plan_choice statistics stopped_activities""",
}


def test_no_table_moves_into_or_out_of_a_seal():
    """A new table may be added here. One that already has rows somewhere may not."""
    for group in Sealed:
        assert sorted(table.name for table in sealed_tables(group)) == SEALED[group].split()
