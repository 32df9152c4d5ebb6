"""Models that users bring, as sources with blanks."""

LATIN = """polytope L {{ var x[1..{n}, 1..{n}, 1..{n}] binary
  forall i, j in 1..{n}: {{ sum(k in 1..{n}) x[i, j, k] == 1; sum(k in 1..{n}) x[i, k, j] == 1
    sum(k in 1..{n}) x[k, i, j] == 1 }}
  forall i, j in 1..{n} where (i*i + 3*j*i + j) % 7 < {given}:
    x[i, j, (i + j) % {n} + 1] == 1 }}; points(L)"""
QUEENS = """polytope Q {{ var x[1..{n}, 1..{n}] binary
  forall i in 1..{n}: {{ sum(j in 1..{n}) x[i, j] == 1; sum(j in 1..{n}) x[j, i] == 1 }}
  forall d in 1-{n}..2*{n}: {{ sum(i, j in 1..{n} where i + j == d) x[i, j] <= 1
    sum(i, j in 1..{n} where i - j == d) x[i, j] <= 1 }} }}; points(Q)"""
KNAPSACKS = """polytope K {{ var x[1..{n}] binary
  forall k in 1..{rows}: sum(i in 1..{n}) (1 + (i*i*k*37 + 11*i*k^3) % {top}) * x[i] <=
    {n} * {top} / 5 }}; points(K)"""
TOKENS = """graph G = {graph}
polytope T {{ var at[0..{steps}, 1..{tokens}, nodes(G)] binary
  forall k in 1..{tokens}: at[0, k, k] == 1
  forall t in 0..{steps}, k in 1..{tokens}: sum(v in nodes(G)) at[t, k, v] == 1
  forall t in 0..{steps}, v in nodes(G): sum(k in 1..{tokens}) at[t, k, v] <= 1
  forall t in 1..{steps}, k in 1..{tokens}, v in nodes(G):
    at[t, k, v] <= at[t - 1, k, v] + sum(u in neighbors(G, v)) at[t - 1, k, u] }}; points(T)"""
COLOURINGS = """graph G = {graph}
polytope C {{ var x[nodes(G), 1..3] binary
  forall v in nodes(G): sum(c in 1..3) x[v, c] == 1
  forall (u, v) in edges(G), c in 1..3: x[u, c] + x[v, c] <= 1 }}; points(C)"""
TABLES = """param r = {r}
param c = {c}
polytope T {{ var x[1..len(r), 1..len(c)] >= 0
  forall i in 1..len(r): sum(j in 1..len(c)) x[i, j] == r[i]
  forall j in 1..len(c): sum(i in 1..len(r)) x[i, j] == c[j] }}; integer_points(T)"""
PLANE_PARTITIONS = """polytope P {{ var x[1..{n}, 1..{n}] in [0, {top}]
  forall i in 1..{n}, j in 2..{n}: {{ x[i, j - 1] <= x[i, j]; x[j - 1, i] <= x[j, i] }} }}
integer_points(P)"""
TROMINOES = """polytope T {{ var across[1..{n}, 1..{m} - 2] binary; var down[1..{n} - 2, 1..{m}] binary
  forall i in 1..{n}, j in 1..{m}:
    sum(k in 1..{m} - 2 where k <= j and j <= k + 2) across[i, k] +
    sum(k in 1..{n} - 2 where k <= i and i <= k + 2) down[k, j] == 1 }}; points(T)"""
COVERS = """graph G = {graph}
polytope C {{ var x[nodes(G)] binary
  forall v in nodes(G): x[v] + sum(u in neighbors(G, v)) x[u] >= {times} }}; points(C)"""
ROSTERS = """polytope R {{ var works[1..{people}, 1..{days}] binary
  forall p in 1..{people}, s in 0..{days} - {window}: 4 <= sum(d in 1..{window}) works[p, s + d] <= 7
  forall d in 1..{days}: sum(p in 1..{people}) works[p, d] >= 1 }}; points(R)"""


def filled(*models: tuple[str, str, dict]) -> dict[str, str]:
    return {
        f"{name} {' '.join(f'{key}={value}' for key, value in values.items())}": template.format(**values)
        for name, template, values in models
    }
