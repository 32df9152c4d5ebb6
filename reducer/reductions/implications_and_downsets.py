"""#1p1nSAT and downsets are the same problem. Parsimonious, but for a count of 0.

A clause is a unit or an implication. Propagate the units, and contract each strong component of the
implications, whose variables are equal in every model. What remains is acyclic, and its models are the
downsets of the order in which a conclusion lies below its premise.

Every poset has a downset, so an unsatisfiable formula becomes the empty poset under the law 1 // 2.
"""

from __future__ import annotations

from reducer.limits import check_terms
from reducer.problems import Downsets, Formula, ImplicationModels, Poset, Solution
from reducer.problems.formula import clause_block
from reducer.reductions.core import Options, Reduced, reduction
from reducer.reductions.law import ONE_MEANS_ZERO
from reducer.reductions.lifts import same


@reduction(Downsets, ImplicationModels, cost=5)
def downsets_to_1p1n(problem: Downsets, options: Options) -> Reduced:
    """An implication for each relation.

    Paper: Theorem 7, by way of Dyer, Goldberg, Greenhill and Jerrum.
    """
    smaller, larger = problem.poset.relations.T + 1
    return Reduced(ImplicationModels(Formula(problem.poset.order, [clause_block(-larger, smaller)])), same)


@reduction(ImplicationModels, Downsets)
def implications_to_downsets(problem: ImplicationModels, options: Options) -> Reduced:
    """Propagate units and contract strong components.

    Paper: Theorem 7, by way of Dyer, Goldberg, Greenhill and Jerrum.
    """
    import networkx

    count = problem.formula.variables
    check_terms(count + problem.formula.clause_count, "variables and implications")
    # Two more nodes stand for the constants, which turns units and empty clauses into implications.
    true, false = 0, count + 1
    implies = networkx.DiGraph()
    implies.add_nodes_from(range(count + 2))
    for clause in problem.formula.clauses():
        premise, conclusion = -min([*clause, 0]), max([*clause, 0])
        implies.add_edge(premise or true, conclusion or false)
    forced_true = networkx.descendants(implies, true) | {true}
    if false in forced_true:
        return Reduced(Downsets(Poset.of(0, [])), lambda solution: None, ONE_MEANS_ZERO)
    implies.remove_nodes_from(forced_true | networkx.ancestors(implies, false) | {false})
    classes = sorted(networkx.strongly_connected_components(implies), key=min)
    element = {variable: index for index, members in enumerate(classes) for variable in members}
    pairs = [(element[b], element[a]) for a, b in implies.edges if element[a] != element[b]]

    def lift(solution: Solution) -> Solution:
        return tuple(
            solution[element[v]] if v in element else int(v in forced_true) for v in range(1, count + 1)
        )

    return Reduced(Downsets(Poset.of(len(classes), pairs)), lift, evidence=classes)
