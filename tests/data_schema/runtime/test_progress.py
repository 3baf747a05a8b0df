"""The time left is told when it means something, and not before."""

from types import SimpleNamespace

import pytest

from data_schema.runtime import progress


@pytest.fixture
def clock(monkeypatch):
    clock = SimpleNamespace(now=0)
    monkeypatch.setattr(progress, "time", SimpleNamespace(monotonic=lambda: clock.now))
    return clock


@pytest.fixture
def lines(clock, capsys):
    """What a meter prints for work that does each of these amounts in a second."""

    def run(amounts, total):
        with progress.Progress("Work", total) as meter:
            for amount in amounts:
                clock.now += 1
                meter.advance(amount)
        return capsys.readouterr().err.splitlines()

    return run


def test_steady_work_gets_its_true_time(lines):
    assert lines([10] * 30, 300) == [
        "Work: 33% of 300 rows, 10 rows/s, 20 s left",
        "Work: 66% of 300 rows, 10 rows/s, 10 s left",
        *["Work: 100% of 300 rows, 10 rows/s"] * 2,
    ]


def test_hours_of_work_get_an_estimate_after_half_a_minute(lines):
    times = [line.rpartition(", ")[2] for line in lines([10] * 30, 108_000)]
    assert times[:3] == ["10 s so far", "20 s so far", "3.0 h left"]


@pytest.mark.parametrize(
    "amounts",
    [
        [2**k for k in range(40)],
        [2**k for k in range(40, 0, -1)],
        [500] + [0] * 39,
        [0] * 39 + [500],
    ],
    ids=["faster", "slower", "stalled", "at once"],
)
def test_an_unsteady_rate_gives_no_estimate(lines, amounts):
    printed = lines(amounts, 2 * sum(amounts))
    assert printed and all(line.endswith("s so far") for line in printed)


def test_a_small_share_of_a_bound_gives_no_estimate(clock, capsys):
    """As in `decompose 't1^21' --n 8`, which ends at 0.3% of the most that there can be."""
    with progress.percentage("Work") as tell:
        for clock.now in range(1, 100):
            tell(3 * clock.now, 100_000)
        tell(100_000, 100_000)
    printed = capsys.readouterr().err
    assert "Work: 0%, 92 s so far\n" in printed and "left" not in printed
