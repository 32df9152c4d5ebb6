"""Each fault replaces some text of a module, which is then run again in place of the right one."""

FAULTS = {
    "an encoder loses a row at each block boundary": (
        "encodings.rows",
        "partial(copy, pattern, start, start + step)",
        "partial(copy, pattern, start + bool(start), start + step)",
    ),
    "an edge is lost at each block boundary": (
        "reductions.rows_to_sat",
        "edges[start : start + _BLOCK_EDGES]",
        "edges[start : start + _BLOCK_EDGES - 1]",
    ),
    "the formula writer loses a literal at each block boundary": (
        "formats.spelling",
        "block[start : start + _CHUNK]) for",
        "block[start + bool(start) : start + _CHUNK]) for",
    ),
    "the graph writer loses an edge at each block boundary": (
        "formats.spelling",
        "pairs[start : start + _CHUNK // 2]",
        "pairs[start + bool(start) : start + _CHUNK // 2]",
    ),
    "rows are dropped past a threshold": (
        "encodings.rows",
        "group.variables[start:stop].astype",
        "group.variables[:30_000][start:stop].astype",
    ),
    "an encoder loses a row at each batch boundary": (
        "encodings.weighted_rows",
        "yield self.select(rows)",
        "yield self.select(rows[bool(rows[0]) and len(rows) > 1 :])",
    ),
    "shared sums lose their upper bounds past 256 rows": (
        "encodings.shared_sums",
        "min(total.high, row.high)",
        "min(total.high, row.high + (len(rows) > 256))",
    ),
    "a carry is one bit short at the top of its range": (
        "reductions.digits",
        "min(most, rest - low))",
        "min(most, rest - low) - 1)",
    ),
    "a range loses its upper end although the rows allow one more": (
        "polyhedra.linear.needless",
        "if room < -coefficient",
        "if room <= -coefficient",
    ),
    "literals are cut to 16 bits": (
        "encodings.rows",
        "group.variables[start:stop].astype(np.int32) + 1",
        "group.variables[start:stop].astype(np.int32) % 65_535 + 1",
    ),
    "the shuffle's keys are cut to 16 bits": (
        "reductions.shuffle",
        "[clause_numbers(literals)].astype(np.uint64)",
        "[clause_numbers(literals)].astype(np.uint16).astype(np.uint64)",
    ),
    "the frontier sums in int64": (
        "counters.exact.frontier.counts",
        "self._make_room(growth)",
        "pass",
    ),
    "a row's weights wrap in 64 bits": (
        "encodings.weighted_rows",
        "np.abs(coefficients),",
        "np.abs(coefficients) % 2**64 if coefficients.dtype == object else np.abs(coefficients),",
    ),
    "a law stops at 20 factors": (
        "reductions.flows_to_permanent",
        "for size in slots for factor",
        "for size in slots[:20] for factor",
    ),
    "a law stops at 64 elements": (
        "reductions.downsets_to_bis",
        "{2**k - 1: n}",
        "{2**k - 1: min(n, 64)}",
    ),
    "a lift stops at 256 rotations": (
        "reductions.rotation_poset",
        "in zip(rotations, solution, strict=True)",
        "in zip(rotations[:256], solution)",
    ),
    "a family counts in floats": (
        "suites.families.classical",
        "lambda: math.factorial(n),",
        "lambda: int(math.gamma(n + 1)),",
    ),
    "the cube test stops at 64 variables": (
        "polyhedra.linear.implications",
        "for row in rows for side in sides(row) if not self.proves(side)",
        "for row in rows for side in sides(row) if row.variables[:1] < (64,) and not self.proves(side)",
    ),
    "weights are carried for 100 variables only": (
        "reductions.lifts",
        "in measure.weights.items():",
        "in list(measure.weights.items())[:100]:",
    ),
    "connectivity lets the 41st node be cut off": (
        "encodings.connectivity",
        "circuit.require(-is_terminal, *edges)",
        "circuit.require(-is_terminal, *edges, TRUE if node == 40 else FALSE)",
    ),
    "connectivity allows a cycle at high nodes": (
        "encodings.connectivity",
        "if connectivity.acyclic:",
        "if connectivity.acyclic and pair[0] < 60:",
    ),
    "even cycles get through past vertex 64": (
        "encodings.odd_cycles",
        "by_parity[a ^ b].append(",
        "by_parity[a ^ b ^ (vertex > 64)].append(",
    ),
    "network_vertices loses its 31st arc": (
        "reductions.network_vertices",
        "ends.append((chosen, tail, head))",
        "ends += [(chosen, tail, head)] * (len(evidence.bits) != 31)",
    ),
    "a weight's power stops at 64, behind a weight of 0": (
        "reductions.lifts",
        "power(at_1, coefficient)",
        "power(at_1, min(coefficient, 64))",
    ),
    "a projection shows only a variable's first 8 bits": (
        "reductions.lifts",
        "for own in lift.form(variable)[1])",
        "for own in list(lift.form(variable)[1])[:8])",
    ),
    "an adder of over 64 terms may overflow": (
        "encodings.adder",
        "excess = sums.lengths - kept",
        "excess = (sums.lengths - kept) * (stops - starts <= 64)",
    ),
    "a comparator past 2^16 is off by one": (
        "encodings.adder",
        "high[bounded] + 1)",
        "high[bounded] + 1 + (high[bounded] > 2**16))",
    ),
    "a diagram negates its 41st input": (
        "encodings.bdd",
        "inputs = rows.literals[levels.term[level]]",
        "inputs = rows.literals[levels.term[level]] * np.where(levels.depth[level] == 40, -1, 1)",
    ),
    "a counter does not bound its 71st input": (
        "encodings.unary",
        "rows.high[row] + 1 - levels.weight[level])",
        "rows.high[row] + 1 - levels.weight[level] * (levels.depth[level] != 70))",
    ),
    "a pairwise row loses the covers past 1,000": (
        "encodings.pairwise",
        "gates.add_clauses(places[row[is_heavy]], sets[is_heavy])",
        "gates.add_clauses(places[row[is_heavy]][:1000], sets[is_heavy][:1000])",
    ),
    "presolve fixes a variable past 200 without cause": (
        "presolve.propagation",
        "and self._fails(variable, value)",
        "and (variable == 200 or self._fails(variable, value))",
    ),
    "presolve takes a usable edge at vertex 201 for unusable": (
        "presolve.matchings",
        "leader[u] == leader[v] for",
        "leader[u] == leader[v] and v != 201 for",
    ),
    "a description of over 20 edges is read backwards": (
        "reductions.known_descriptions",
        "return proof, graph",
        "return proof, Graph(graph.order, graph.edges[:: -1 if len(graph.edges) > 20 else 1])",
    ),
    "all_different leaves out its values past the 38th": (
        "constraints.all_different",
        "for own in takers: translation.require(",
        "for own in takers[:38]:\n                translation.require(",
    ),
    "the sign of a form past 2^64 has two values at one end": (
        "translation.builder",
        "form + sign * size, 0, size - 1)",
        "form + sign * size, 0, size - (size < 2**64))",
    ),
    "the gates of a product stop at 2^64": (
        "translation.arithmetic",
        "multiples.append((coefficient * factor,",
        "multiples.append((min(coefficient * factor, 2**64),",
    ),
    "the most of some terms leaves out those past the 16th": (
        "constraints.extremes",
        "for form in operands[1:]:",
        "for form in operands[1:16]:",
    ),
    "a table loses its tuples past the 256th": (
        "constraints.table",
        "dict.fromkeys(self._sorted, START)",
        "dict.fromkeys(self._sorted[:256], START)",
    ),
    "a linear model's coefficients stop at 2^63": (
        "constraints.linear",
        "+ factor * coefficient",
        "+ min(factor * coefficient, 2**63)",
    ),
}
