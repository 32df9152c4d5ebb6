"""Products of literals and parity rows over 0/1 variables, which make a file's program a model."""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Sequence

from reducer.constraints.comparisons import Comparison
from reducer.constraints.logic import AllOf, AnyOf, Not, Odd
from reducer.constraints.sums import linear
from reducer.limits import check_terms, check_time
from reducer.problems import Model, Polytope, Row
from reducer.problems.expressions import Constant, Expression, Variable
from reducer.problems.model import Constraint
from reducer.problems.objectives import Literals, ProgramObjective
from reducer.problems.value_sets import ValueSet


class ZeroOneModel:
    """Collects the constraints of a file whose variables are all 0/1."""

    def __init__(self, file: str, names: Sequence[str], products: Iterable[Literals] = ()) -> None:
        """Start with no constraint. In rows, the products are numbered after the variables."""
        check_terms(len(names), f"variables in {file}")
        self._file, self._names = file, names
        self._constraints: list[Constraint] = []
        self._operands: list[Expression] = [Variable(index) for index in range(len(names))]
        self._operands += [AllOf(_literals(product)) for product in products]

    def add_row(self, row: Row, line: int) -> None:
        total = linear((c, self._operands[index]) for index, c in row.terms().items())
        sides = [("==", row.lower)] if row.lower == row.upper else [(">=", row.lower), ("<=", row.upper)]
        for relation, bound in sides:
            if bound is not None:
                scaled = linear([(bound.denominator, total)])
                self._add(Comparison(scaled, relation, Constant(bound.numerator)), line)

    def add_clause(self, literals: Literals, line: int) -> None:
        self._add(AnyOf(_literals(literals)), line)

    def add_parity(self, literals: Literals, is_odd: bool, line: int) -> None:
        """Require that an odd number of the literals hold, or else an even number."""
        odd = Odd(_literals(literals))
        self._add(odd if is_odd else Not(odd), line)

    def model(self) -> Model:
        return Model(self._names, [ValueSet.between(0, 1)] * len(self._names), self._constraints)

    def _add(self, condition: Expression, line: int) -> None:
        check_time()
        self._constraints.append(Constraint(condition, self._file, line))


def zero_one_model(polytope: Polytope) -> Model:
    """Return the 0/1 points of a file's polytope as a model, so that a product can be added."""
    assert polytope.places is not None
    model = ZeroOneModel(polytope.places.file, polytope.names)
    for row, line in zip(polytope.rows, polytope.places.lines, strict=True):
        if (row.coefficients, row.bounds) != ((1,), (0, 1)):
            model.add_row(row, int(line))
    return model.model()


def objective_term(objective: ProgramObjective) -> Expression:
    """Return the objective's sum, without its unit and its constant."""
    multiples: list[tuple[int, Expression]] = [(c, Variable(v)) for v, c in objective.terms.items()]
    multiples += [(c, AllOf(_literals(product))) for product, c in objective.products.items()]
    return linear(multiples)


def _literals(literals: Literals) -> Iterator[Expression]:
    for literal in literals:
        variable = Variable(abs(literal) - 1)
        yield variable if literal > 0 else Not(variable)
