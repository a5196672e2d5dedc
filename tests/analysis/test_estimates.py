import math

import numpy as np
import pytest
from paretopath_report import estimates
from paretopath_report.formats import duration, percent
from paretopath_report.sections.ranks import busy_shares


@pytest.mark.parametrize(("freedom", "tabled"), [(1, 12.706), (10, 2.228), (11, 2.201), (30, 2.042), (120, 1.980)])
def test_students_t(freedom, tabled):
    assert estimates.t_quantile(freedom) == pytest.approx(tabled, abs=0.002)


def test_intervals_cover_the_truth_95_times_in_100():
    rng = np.random.default_rng(1)

    def coverage(estimate, truth):
        return np.mean([(found := estimate()).low <= truth <= found.high for _ in range(1500)])

    def paired():
        before = rng.uniform(1, 5, 100)
        return estimates.paired_ratio(2 * before * rng.normal(1, 0.1, 100), before)

    def independent():
        return estimates.independent_ratio(list(rng.lognormal(1, 0.1, 6)), list(rng.lognormal(0, 0.3, 5)))

    assert 0.93 < coverage(lambda: estimates.mean(rng.normal(10, 1, 4)), 10) < 0.97
    assert 0.93 < coverage(lambda: estimates.share(rng.random(200) < 0.1), 0.1) < 0.97
    assert 0.93 < coverage(paired, 2) < 0.97
    assert 0.93 < coverage(independent, math.e) < 0.97


def test_karp_flatt_inverts_amdahls_law():
    assert estimates.karp_flatt(estimates.Estimate(1 / (0.1 + 0.9 / 8)), 8).value == pytest.approx(0.1)


def test_busy_shares():
    shares = busy_shares(np.array([0.5, 1.0]), np.array([2.0, 0.25]), np.arange(5.0))
    assert shares.tolist() == [0.5, 1.25, 0.5, 0]


def test_formats():
    assert [percent(part) for part in (1, 0.99998, 0.9996, 0.5)] == ["100%", "99.998%", "99.96%", "50%"]
    assert [duration(seconds) for seconds in (0.99999, 5e-5, 1234)] == ["1 s", "50 µs", "1,234 s"]
