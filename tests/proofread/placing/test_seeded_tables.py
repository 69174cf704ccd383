"""Seeded tables of the sweep, stated as their owners would state them."""

import pytest
from proofread.sweep import trial

# Each of these once had a sound cell accused, or cells passed over in silence.
MENDED = [149, 166, 188, 314, 538, 618, 1041, 1058, 1119, 1452, 2001, 2010, 2030, 2076, 2079]
MENDED += [2126, 2176, 2545, 2628, 3040, 3364, 3406, 10355, 10950, 20113]


@pytest.mark.parametrize("seed", [*range(12), *MENDED])
def test_every_cell_is_judged_and_only_the_planted_errors_are_accused(seed):
    *_, failings = trial(seed, stated=True)
    assert failings == {}
