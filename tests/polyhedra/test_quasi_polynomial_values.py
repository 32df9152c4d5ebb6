import pickle

import numpy as np

import reducer


def test_a_numpy_integer_gives_the_exact_value_past_64_bits():
    cube = reducer.ehrhart(reducer.parse("polytope P { var x[1..3] in [0, 1] }; count integer_points(P)"))
    assert cube(np.int64(10**9)) == (10**9 + 1) ** 3
    assert pickle.loads(pickle.dumps(cube)) == cube
