from fractions import Fraction

from benchmarks import screening
from tests.support.shared_data import needs_shared


@needs_shared
def test_the_french_register_is_screened_with_few_questions_and_few_misses():
    score = screening.score(screening.ledger_rule, screening.read_register())
    assert score.queried.out_of == 499
    assert score.queried.share <= Fraction(15, 100)
    assert score.suspects_in_first_five.found == 4
    assert score.times_1000.share == score.over_1000.share == 1
    assert min(score.times_10.share, score.over_10.share) >= Fraction(97, 100)


def test_without_the_register_the_benchmark_says_what_it_needs(tmp_path, capsys):
    screening.main(tmp_path / "absent.csv")
    assert "absent.csv" in capsys.readouterr().err
