import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from kayak_mdo.core.tape import Taped, jacobian, vector


def formula(grid, row, scale):
    """Every operation, with NumPy's broadcasting on either side."""
    mixed = (grid * row - scale / (2 + grid**2)).cumsum(1) + (1 - np.sin(row)) / scale
    matrix = np.linalg.inv(mixed[:, :3] @ np.ones((3, 3)) * 0.01 + np.eye(3) @ -grid[:, 1:] * 0.1 + np.eye(3))
    joined = np.concatenate([matrix[None], np.ones((1, 3, 2)), mixed.reshape(1, 3, 4)], axis=-1)
    return vector([joined.sum(), (joined * joined).sum(2)[0, 1], np.exp(scale), 4.0])


@given(st.integers(0, 1000))
def test_the_tape_agrees_with_a_complex_step(seed):
    random = np.random.default_rng(seed)
    values = [random.uniform(0.5, 1.5, shape) for shape in ((3, 4), (4,), ())]
    directions = [random.normal(size=np.shape(value)) for value in values]
    taped = [Taped(value) for value in values]
    slopes = jacobian(formula(*taped), taped)
    found = sum(by.reshape(4, -1) @ np.ravel(way) for by, way in zip(slopes, directions, strict=True))
    stepped = formula(*(value + 1e-30j * way for value, way in zip(values, directions, strict=True)))
    assert found == pytest.approx(stepped.imag * 1e30, rel=1e-10)


def test_an_input_that_is_not_used_has_no_slope():
    used, idle = Taped(2.0), Taped(np.ones(3))
    assert [one.tolist() for one in jacobian(vector([used * used]), [used, idle])] == [[4.0], [[0.0] * 3]]
