"""Faults in the checks themselves, each with the tests that must fail under it.

`verify --all` is given no file of another encoder, and on right steps a disabled check changes nothing. So
only a test that hands the check something wrong can show that it is still made.
"""

_AGAINST = "verification/test_against.py::test_"
_HYPOTHESES = "verification/test_hypotheses.py"
_ADDERS = "verification/clauses/test_foreign_adders.py::test_"

DISABLED = {
    "no check for false models": (
        ("verification.equivalence", "if not self.loose:", "if True:"),
        _AGAINST + "mutated_formulas_and_maps",
    ),
    "no check for lost solutions": (
        ("verification.equivalence", "if not self.left_over:", "if True:"),
        _AGAINST + "mutated_formulas_and_maps",
    ),
    "no check that a solution has one model": (
        ("verification.foreign.solutions", "if found.twice:", "if False:"),
        _AGAINST + "the_shown_variables_must_count_each_solution_once",
    ),
    "no check that the shown variables tell solutions apart": (
        ("verification.foreign.solutions", "if merged:", "if False:"),
        _AGAINST + "the_shown_variables_must_count_each_solution_once",
    ),
    "no check of a file's weights": (
        ("verification.foreign.weights", "if given.factor == wanted.factor and not different:", "if True:"),
        _AGAINST + "weights_follow_the_map",
    ),
    "no check that an integer has one value": (
        (
            "verification.foreign.codes",
            "Code(offset, weights, [rule], Kind.VALUES)",
            "Code(offset, weights, [], Kind.VALUES)",
        ),
        _AGAINST + "an_integer_under_its_own_name",
    ),
    "no check that thresholds imply each other": (
        ("verification.foreign.codes", "rules, Kind.AT_LEAST)", "[], Kind.AT_LEAST)"),
        _AGAINST + "an_integer_under_its_own_name",
    ),
    "no check of a literal that the map gives twice": (
        ("verification.foreign.codes", "ties += [[own, -equal], [-own, equal]]", "pass"),
        _AGAINST + "a_shared_variable_or_a_constant_passes_only_if_the_source_agrees",
    ),
    "no check for false models against our own formula": (
        ("verification.foreign.two_formulas", "found.extra = false_model()", "pass"),
        _AGAINST + "a_source_that_rows_do_not_describe",
    ),
    "no check for lost solutions against our own formula": (
        ("verification.foreign.two_formulas", "found.missing = unmatched(", "unmatched("),
        _AGAINST + "a_source_that_rows_do_not_describe",
    ),
    "no check of the solutions when a map is given": (
        ("verification.against", "against.projected or spelled is not None", "against.projected"),
        _AGAINST + "the_forms_of_a_map",
    ),
    "no check of the broken clauses in a wide row's tables": (
        ("verification.one_row", "if not suspects:", "if True:"),
        "verification/test_equivalence.py::test_mutated_encodings",
    ),
    "no check of the sums in a wide row's tables": (
        ("verification.one_row", "if not broke and not shape.row.allows(total):", "if False:"),
        "verification/test_equivalence.py::test_mutated_encodings",
    ),
    "no check of the comparator after another's adders": (
        ("verification.clauses.foreign_adders", "says_the_row(*remainder, by_weight=True)", "True"),
        _ADDERS + "only_a_right_formula_is_proved",
    ),
    "no check of the bound that another's adders leave out": (
        ("verification.one_row", "(least, math.floor(upper))", "()"),
        _ADDERS + "one_side_does_not_pass_for_both",
    ),
    "no check for a variable that stands twice in a row": (
        ("verification.definitions", "found[number] = Row.of(terms, *row.bounds)", "pass"),
        _HYPOTHESES,
    ),
    "no check that a weighted step is one to one": (
        ("verification.steps", 'and c.name != "count"', ""),
        _HYPOTHESES,
    ),
}
