import pytest

from tests.support.command_line import solvent_ledger
from tests.support.random_countries import random_country


@pytest.fixture
def compile_country(tmp_path):
    country = random_country(0)
    (tmp_path / "plan.toml").write_text(country.plan_text)

    def run(*flags, times=1, without=None):
        rows = [
            f"{x.facility_id},{x.year},{x.balance.snap},kg,"
            + ",".join(str(x.balance.flows_g[flow] // 1000) for flow in ("I1", "O5", "O6"))
            for x in country.rows
            if (x.facility_id, x.year) != (without, 2019)
        ]
        figures = [
            f"{x.year},{x.series},{x.value * times ** ((x.year, x.unit) == (2019, 't'))},{x.unit}"
            for x in country.statistics
        ]
        files = {
            "balances.csv": ["facility_id,year,snap,unit,I1,O5,O6", *rows],
            "statistics.csv": ["year,series,value,unit", *figures],
        }
        for name, lines in files.items():
            (tmp_path / name).write_text("\n".join(lines))
        given = ("--plan", tmp_path / "plan.toml", "--statistics", tmp_path / "statistics.csv")
        return solvent_ledger("compile", tmp_path / "balances.csv", *given, "--year", 2019, *flags)

    run.car_maker = country.rows[0].facility_id
    return run


@pytest.mark.parametrize("format", ["xlsx", "annex-i"])
def test_strict_writes_a_workbook_only_when_nothing_is_open(compile_country, tmp_path, format):
    path, site = tmp_path / "out.xlsx", compile_country.car_maker
    flags = ("--strict", "--allow-incomplete", "--format", format, "--output", path)
    doubtful, lacking = compile_country(*flags, times=2), compile_country(*flags, without=site)
    assert (doubtful.exit_code, lacking.exit_code, path.exists()) == (1, 1, False)
    assert ("statistic-jump" in doubtful.stderr, f"missing: {site}" in lacking.stderr) == (
        True,
    ) * 2
    assert (compile_country(*flags).exit_code, path.exists()) == (0, True)


def test_without_strict_a_doubt_is_told_and_changes_no_exit_code(compile_country):
    text, as_json = compile_country(times=2), compile_country("--format", "json", times=2)
    assert (text.exit_code, "statistic-jump" in text.stderr) == (0, True)
    assert {"code", "message", "nfr", "snap", "effect_t"} <= as_json.json()["doubts"][0].keys()
    strict = compile_country("--format", "json", "--strict", times=2)
    assert (strict.exit_code, strict.json()) == (1, as_json.json())


def test_a_threshold_can_be_given(compile_country):
    lax = ("--threshold", "jump_factor=9", "--threshold", "factor_jump_factor=9")
    assert "-jump" not in compile_country(*lax, times=2).stderr


@pytest.mark.parametrize(
    "flags",
    [
        ("--threshold", "jump=2"),
        ("--threshold", "jump_factor=high"),
        ("--threshold", "jump_factor=nan"),
        ("--carry-site", "A", "--stopped-site", "A"),
    ],
)
def test_a_choice_that_cannot_be_followed_is_refused(compile_country, flags):
    assert compile_country(*flags).exit_code == 2


def test_a_stopped_site_that_is_not_missing_is_named(compile_country):
    assert "TYPO is not a missing site" in compile_country("--stopped-site", "TYPO").stderr


def test_a_year_that_has_not_begun_is_named_in_either_file(tmp_path):
    balances, figures = tmp_path / "b.csv", tmp_path / "s.csv"
    balances.write_text("facility_id,year,snap,unit,I1\nA,2091,060101,t,9\nB,2019,060101,t,9\n")
    figures.write_text("year,series,value,unit\n2081,population,5,million persons\n")
    said = solvent_ledger("compile", balances, "--year", 2019, "--statistics", figures).stderr
    assert "b.csv: The year 2091 has not begun." in said
    assert "s.csv: The year 2081 has not begun." in said
    assert said.count("not begun") == 2
