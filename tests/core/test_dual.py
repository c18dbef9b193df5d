import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from kayak_mdo.core.dual import SLOPES, absolute, maximum, minimum, real, seed, where

FORMULAS = [
    *(lambda a, b, f=f: f(a * b) for f in SLOPES if f is not np.cbrt),
    lambda a, b: a**b + 2.0**a - b**3 / a + 1 / b,
    lambda a, b: absolute(a - 2 * b - 0.013) * maximum(a, b**2 + 0.013) - minimum(a, 0.513),
    lambda a, b: where(real(a) > 0.5, a * b, a / b),
    lambda a, b: np.arange(3.0) @ np.exp(a * np.array([1.0, 2.0, 3.0]) - b),
    lambda a, b: (np.outer([1.0, 2.0], [3.0, 4.0]) * a + b)[1:, :].sum(),
]


@given(st.floats(0.1, 0.9), st.floats(0.1, 0.9))
def test_dual_numbers_agree_with_complex_step(a, b):
    for formula in FORMULAS:
        found = formula(*seed([a, b]))
        expected = [np.imag(formula(a + 1e-30j, b + 0j)), np.imag(formula(a + 0j, b + 1e-30j))]
        assert real(found) == pytest.approx(formula(a, b))
        assert found.slopes == pytest.approx(np.array(expected) * 1e30, rel=1e-11, abs=1e-13)
