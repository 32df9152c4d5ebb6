"""The formats that list points and rays. Each count is worked out by hand."""

import pytest

import reducer

EXT = "V-representation / {} / begin / ***** 3 rational / {} / end"
# A triangle with the sides 2, and a point on an edge, one inside and one twice.
TRIANGLE = "1 0 0 / 1 2 0 / 1 1 1 / 1 1/2 1/2 / 1 0 2 / 2 4 0"
POI = "DIM = 2 / COMMENT / three points / CONV_SECTION / (  1) 0 0 / ( 2) 5/ 2 0 / 0 1 / {} / END"

FILES = [
    ("a.ext", EXT.format("", TRIANGLE), 3, 6, 4),
    ("a.ine", EXT.format("", TRIANGLE + " / 0 0 0").replace("V-representation", "hull"), 3, 6, 4),
    ("a.ext", EXT.format("", "1 0 0 / 1 6 3 / 1 2 1"), 2, 4, 1),
    ("a.ext", EXT.format("", "1 1/2 1"), 1, 0, 0),
    ("a.ext", EXT.format("", ""), 0, 0, 0),
    ("a.ext", EXT.format("", "1 1 0 / 0 0 1"), "unbounded", "unbounded", 2),
    ("a.ext", EXT.format("", "0 -1 1 / 0 0 1"), "unbounded", "unbounded", 2),
    ("a.ext", EXT.format("linearity 1 2", "1 2 2 / 0 1 1"), "unbounded", "unbounded", 2),
    ("a.poi", POI.format("") + " / strong validity table : / 1 | *.", 3, 4, 3),
    ("a.poi", POI.format("CONE_SECTION / 1 0"), "unbounded", "unbounded", 4),
    ("a.vrep.latte", "3 3 / 1 0 0 / 2 5 0 / 1 0 1", 3, 4, 3),
    ("a.vrep", "2 2 / 1 0 / 1 100000000000000000000", 2, 10**20 + 1, 2),
]


@pytest.mark.parametrize(("name", "text", "vertices", "integer_points", "points"), FILES)
def test_each_question(name, text, vertices, integer_points, points, save):
    path = save(name, text.replace(" / ", "\n") + "\n")
    for question, expected in ((None, vertices), ("integer_points", integer_points), ("points", points)):
        if isinstance(expected, str):
            with pytest.raises(reducer.InputError, match=expected):
                reducer.count(reducer.load(path, question))
        else:
            assert reducer.count(reducer.load(path, question)) == expected


@pytest.mark.parametrize(
    ("name", "text", "cause"),
    [
        ("a.ext", EXT.format("H-representation", TRIANGLE), "both"),
        ("a.ext", EXT.format("nonnegative", TRIANGLE), "for inequalities"),
        ("a.ext", EXT.format("linearity 1 1", TRIANGLE), "is a point"),
        ("a.ext", EXT.format("", "-1 0 0"), ":5: .*positive"),
        ("a.ext", "begin / 1 2 integer / 1 0 / end / V-representation", "before `begin`"),
        ("a.poi", POI.format("1 2 3"), ":8: expected 2 coordinates"),
        ("a.poi", POI.format("END / 3 3"), "after END"),
        ("a.poi", POI.format("COMMENT / 3 3 / CONE_SECTION"), "outside"),
        ("a.poi", POI.format("CONE_SECTION 1 0"), "of its own"),
        ("a.poi", POI.format("INEQUALITIES_SECTION / x1 <= 1"), "both"),
        ("a.poi", POI.format("").removesuffix("END"), "truncated"),
        ("a.vrep", "2 2 / 1 0 / 1", "3 numbers follow"),
        ("a.vrep", "2", "rows and columns"),
    ],
)
def test_a_doubtful_file_is_refused(name, text, cause, read_whole_or_refused):
    read_whole_or_refused(name, text.replace(" / ", "\n") + "\n", cause)
