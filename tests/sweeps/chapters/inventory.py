"""The agency's statistics, factors, plans and scenarios."""

from tests.support.world import YEAR
from tests.sweeps.stage import hostile
from tests.sweeps.story import last_part, quoted
from tests.sweeps.who import AGENCY, ANYONE

YEARLY = {"year": YEAR}


def statistics(story):
    post, text = story.post, story.text
    typed = {
        "value-industrial_paint_solvent": "1000",
        "source-industrial_paint_solvent": text("source", ANYONE),
    }
    post("agency", "enter_statistics", YEARLY, **typed)
    source = quoted(text("survey", ANYONE))
    rows = f"year,series,value,unit,source\n{YEAR},dry_cleaning_solvent,80,t,{source}\n"
    preview = post("agency", "upload_statistics", file=("<x-i>.csv", rows))
    post("agency", "upload_statistics", on=preview)
    post("agency", "choose_fill", YEARLY, fill="interpolate")
    post("agency", "carry_sites", YEARLY | {"key": "060101"}, carry="yes")
    story.show(
        """show_inventory show_uncounted show_left_out show_statistics download_statistics_template
        show_sector show_sector_sites download_counted_balances""",
        **YEARLY,
        key="060108",
    )
    story.show("download_inventory_table", **YEARLY, query={"table": "sectors"})


def factors(story):
    post, text = story.post, story.text
    words = {part: text(f"factor{part}", ANYONE) for part in ("technology", "source", "note")}
    factor = {"id": "ours", "snap": "060202", "value": "250", "unit": "g/kg solvent"}
    post("agency", "save_own_factor", {"row_id": 0}, **factor, **words, first_year="2010")
    row = {"row_id": story.newest("own_factors")}
    post("agency", "discard_own_factor", row, keep=False)
    header = "id,snap,value,unit,first_year,last_year,source"
    rows = f"{header}\nmore,060201,1,g/kg solvent,2010,,{quoted(words['source'])}\n"
    preview = post("agency", "upload_own_factors", file=("<x-i>.csv", rows))
    post("agency", "upload_own_factors", on=preview, confirmed="yes")
    story.show("show_own_factor show_library_entry", **row, entry_id="ours")


def plans(story):
    post, text = story.post, story.text
    # A plan keeps only the letters and digits of its name.
    plan = {"key": last_part(post("agency", "create_plan", name=hostile("Ours")))}
    method = {"approach": "activity-factor", "series": "dry_cleaning_solvent", "factor": "ours"}
    note = text("method", ANYONE)
    post("agency", "edit_plan_sector", plan | {"number": 0}, code="060202", **method, note=note)
    post("agency", "edit_plan_text", plan, keep=False)
    post("agency", "discard_plan", plan, keep=False)
    post("agency", "choose_plan", plan)
    story.show("show_plan download_plan show_plan_text show_plan_sector", **plan, number=1)


def scenarios(story):
    post, text = story.post, story.text
    rows = "year,installation,area_million_m2,low_solids_spray\n2020,03,10,100\n"
    post("agency", "upload_scenario", name=text("scenario", AGENCY), file=("<x-i>.csv", rows))
    scenario = {"scenario_id": story.newest("scenarios")}
    post("agency", "edit_scenario", scenario, new_year="2030")
    post("agency", "discard_scenario", scenario, keep=False)
    story.show("show_scenario show_scenario_form download_scenario", **scenario)
    story.show("compare_scenarios", query={"baseline": 0, "other": scenario["scenario_id"]})
