"""Normaliz's generators, gradings and lattices. Each count is worked out by hand, or by Normaliz."""

import random
import re
import shutil
import subprocess

import pytest

import reducer
from reducer.polyhedra import gradings

TRIANGLE = "amb_space 3 / polytope 4 / 0 0 / 4 0 / 1 1 / 0 4 / {} / LatticePoints"
CONE = "amb_space 3 / inequalities 3 / 1 0 0 / 0 1 0 / -1 -1 2 / {} / Deg1Elements"
SEGMENT = "amb_space 1 / vertices 2 / -1 2 / 10 1 / {} / LatticePoints"
# The three inequalities leave only x = y, where the total degree is even.
DIAGONAL = "amb_space 2 / inequalities 3 / 1 -1 / -1 1 / 1 0 / total_degree / {}"

FILES = [
    (TRIANGLE.format(""), 15),
    (TRIANGLE.format("congruences 1 / 1 1 1 2"), 6),
    (TRIANGLE.format("inequalities 1 / 1 0 -3"), 3),
    (TRIANGLE.format("lattice 3 / 2 0 0 / 0 2 0 / 0 0 1"), 6),
    (TRIANGLE.format("saturation 2 / 2 2 0 / 0 0 5"), 3),
    (TRIANGLE.format("excluded_faces 1 / 1 0 0"), 15),
    (TRIANGLE.format("total_degree"), "cannot be combined"),
    (TRIANGLE.format("inhom_equations 0"), "cannot be combined"),
    (TRIANGLE.format("cone 1 / 1 1 1"), "cannot be combined"),
    (TRIANGLE.format("congruences 1 / 1 1 1 0"), "other than 0"),
    (TRIANGLE.format("congruences 1 / 1/2 1 1 2"), "needs integers"),
    (TRIANGLE.format("lattice 1 / 1/2 1 1"), "must be integers"),
    ("amb_space 3 / polytope 4 / 0 0 / 4 0 / 1 1 / 0 4", 3),
    ("amb_space 3 / polytope 0", "at least one point"),
    (SEGMENT.format(""), 11),
    (SEGMENT.format("inhom_congruences 1 / 1 -1 3"), 4),
    (SEGMENT.format("constraints 2 / 1 ~ 2 (3) / 1 < 8"), 2),
    (SEGMENT.format("constraints 2 symbolic / 2x[1] + 1 ~ x[1] (-4); / x[1] > 3;"), 1),
    (SEGMENT.format("constraints 1 / 2 ~ 1 (4)"), 0),
    (SEGMENT.format("constraints 1 / 1 ~ 2 3"), "in parentheses"),
    (SEGMENT.format("constraints 1 / 1/2 < 3"), "needs integers"),
    (SEGMENT.format("lattice 1 / 4 / offset 1"), 3),
    (SEGMENT.format("offset 7"), 1),
    (SEGMENT.format("strict_signs 1"), 10),
    (SEGMENT.format("cone 1 / 1 / inhom_inequalities 1 / -1 20"), 21),
    ("amb_space 1 / vertices 1 / 1 0", "must be positive"),
    (CONE.format(""), 6),
    (CONE.format("grading 0 0 2"), 6),
    (CONE.format("grading 0 0 2 / NoGradingDenom"), 0),
    (CONE.format("grading 0 0 2 / Volume"), 0),
    (CONE.format("grading 0 0 1 / congruences 1 / 0 0 1 3"), 28),
    (CONE.format("dehomogenization 0 0 1"), 6),
    (DIAGONAL.format("Deg1Elements"), 1),
    (DIAGONAL.format("LatticePoints"), 0),
    (DIAGONAL.format("nonnegative / Deg1Elements"), "may or may not rescale"),
    (DIAGONAL.format("nonnegative / Deg1Elements / HilbertBasis"), 1),
    ("amb_space 2 / constraints 2 / 1 0 >= 0 / -1 3 >= 0 / grading 0 1 / LatticePoints", 4),
    ("amb_space 2 / hom_constraints 2 / 1 >= -1 / 1 <= 5/2 / grading 0 1 / LatticePoints", 4),
    ("amb_space 2 / cone 3 / 0 2 / 5 1 / 7 3 / Deg1Elements", 6),
    ("amb_space 2 / cone_and_lattice 3 / 0 1 / 6 1 / 4 1 / Deg1Elements", 4),
    ("amb_space 2 / cone 2 / 1 0 / 2 3", "no grading"),
    ("amb_space 2 / cone 2 / 1 0 / -1 1 / grading 1 0", "negative degree"),
    ("amb_space 2 / cone 1 / 1 0 / subspace 1 / 0 1", "contains a line"),
    ("amb_space 2 / cone 2 / 0 1 / 1 1 / inequalities 1 / -2 1", "before its rows cut it"),
    ("amb_space 2 / cone 2 / 0 1 / 5 1 / inequalities 1 / -1 3 / Deg1Elements", 4),
    ("amb_space 2 / cone 1 / 0 0 / Deg1Elements", 0),
    ("amb_space 3 / rees_algebra 2 / 2 0 / 0 2 / Deg1Elements", 5),
    ("1 3 / 1 0 2 / congruences / 2 2 / 0 1 / 6 1 / integral_closure / Deg1Elements", 4),
    ("0 3 / equations / 3 3 / 1 0 0 / 0 1 0 / -1 -1 2 / INEQUALITIES", "not read"),
    ("amb_space 2 / number_field min_poly (a^2 - 2) embedding [1.4 +/- 0.1]", "algebraic"),
    (SEGMENT.format("polynomial_equations 1 / x[1]^2 - 4;"), "linear"),
    (SEGMENT.format("polynomial / x[1]^2 - 4; / expansion_degree 3"), 11),
    ("amb_space 2 / normal_toric_ideal 1 / 1 -1", "binomials"),
]  # fmt: skip


@pytest.mark.parametrize(("text", "expected"), FILES)
def test_a_file_is_read_whole_or_refused(text, expected, read_whole_or_refused):
    read_whole_or_refused("a.in", text.replace(" / ", "\n") + "\n", expected)


@pytest.mark.parametrize("sizes", ["3 2", "3\n2"])
def test_a_numbered_type_is_refused_with_its_name(sizes, save):
    triangle = f"{sizes}\n0 0\n2 0\n0 2\n"
    path = save("a.in", triangle + "2\n")
    with pytest.raises(reducer.InputError, match="Normaliz's oldest form"):
        reducer.load(path)
    with pytest.raises(reducer.InputError, match="write `polytope` in its place"):
        reducer.load(path, format="normaliz")
    assert reducer.count(reducer.load(save("b.in", triangle + "polytope\n"), "integer_points")) == 6
    with pytest.raises(reducer.InputError, match="not clear"):
        reducer.load(save("c.in", triangle + "7\n"))


def test_the_denominator_is_found_without_a_linear_program(read_whole_or_refused, monkeypatch, caplog):
    monkeypatch.setattr(gradings, "always_tight", lambda equations, inequalities: None)
    read_whole_or_refused("a.in", DIAGONAL.format("Deg1Elements").replace(" / ", "\n"), 1)
    assert "points of degree 2" in caplog.text


def test_the_points_of_a_polytope_have_the_coordinates_of_its_rows(save):
    path = save(
        "a.in", TRIANGLE.format("equations 1 / 1 1 -3 / congruences 1 / 1 0 1 3").replace(" / ", "\n")
    )
    assert reducer.sample(reducer.load(path), 2) == [(2, 1), (2, 1)]


def random_file(chance):
    """Return a file that combines a few types of input, in two to four dimensions."""
    dimension = chance.randint(2, 4)

    def matrix(kind, height, width, last=None, size=2):
        rows = [[chance.randint(-size, size) for _ in range(width)] for _ in range(height)]
        rows = [[*row, chance.choice(last)] if last else row for row in rows]
        return "\n".join([f"{kind} {height}", *(" ".join(map(str, row)) for row in rows)])

    count = chance.randint(1, 5)
    degree = "0 " * (dimension - 1) + str(chance.randint(1, 2))
    weights = " ".join(str(chance.randint(1, 3)) for _ in range(dimension))
    cone = matrix(chance.choice(["cone", "cone_and_lattice"]), count, dimension - 1, [1, 1, 1, 2])
    shape = chance.choice(
        [
            matrix("polytope", count, dimension - 1),
            matrix("vertices", count, dimension, [1, 1, 2], size=4),
            cone,
            f"{cone}\n{chance.choice(['grading', 'dehomogenization'])} {degree}",
            f"nonnegative\ngrading {weights}",
            "nonnegative",
        ]
    )
    more = [matrix(kind, 1, dimension) for kind in ("inequalities", "inequalities", "equations")]
    more.append(matrix("congruences", 1, dimension, [2, 3, 4]))
    if "lattice" not in shape:
        more.append(
            matrix(chance.choice(["lattice", "saturation"]), dimension - chance.randint(0, 1), dimension)
        )
    if "vertices" in shape:
        more += [
            matrix("inhom_congruences", 1, dimension + 1, [2, 3]),
            matrix("strict_inequalities", 1, dimension),
        ]
        more.append(f"offset {weights}")
    goal = "LatticePoints" if "vertices" in shape or "dehom" in shape else "Deg1Elements HilbertBasis"
    return "\n".join([f"amb_space {dimension}", shape, *chance.sample(more, chance.randint(0, 2)), goal, ""])


def by_normaliz(path):
    """Return Normaliz's number of lattice points, or None if it finds none to count."""
    if subprocess.run(["normaliz", "-x=1", path], capture_output=True).returncode:
        return None
    found = re.search(r"(\d+) lattice points", path.with_suffix(".out").read_text())
    return found and int(found[1])


@pytest.mark.skipif(not shutil.which("normaliz"), reason="needs Normaliz")
def test_random_files_have_the_points_that_normaliz_finds(save):
    chance, counts = random.Random(1), []
    for _ in range(40):
        text = random_file(chance)
        path = save("a.in", text)
        if (expected := by_normaliz(path)) is not None:
            assert reducer.count(reducer.load(path, "integer_points")) == expected, text
            counts.append(expected)
    assert len(counts) > 25 and len(set(counts)) > 5
