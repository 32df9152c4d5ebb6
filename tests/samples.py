"""A small file of each format, with the quirks of real ones: name -> (text, problem, count)."""

SQUARE_CUT = """A square with one corner cut off
* rows begin after this comment
H-representation
nonnegative
begin
***** 4 rational
1 -1 0 0
1 0 -1
  0
3/2 -1 -1.0 0
0 0 0 1
end
linearity 1 4
maximize 0 1 1 1
"""

FLATZINC = """% é
array [1..2] of int: signs = [1,-1];
var 1..3: x :: output_var;
var {1, 3}: y;
var bool: small :: var_is_introduced :: is_defined_var;
array [1..1] of var int: rest :: output_array([0..0]) = [y];
constraint int_lin_le_reif(signs, [x, y], 0, small) :: defines_var(small);
constraint bool_clause([small], []);
solve satisfy;
"""

PORTA = """DIM = 2
COMMENT
x1 <= 0 is only prose here
LOWER_BOUNDS
1 1
INEQUALITIES_SECTION
(  1) -x1 =< 0
(  2) x2 => 0
( 3) +1/2x1 + 1/2x2 <= 3/4
x1 <= 1
- x2 >= -1
END
"""

LP = r"""\* a knapsack *\
Maximize
 value: 3 a + 2 b[1,2] + unused.1 + [ a ^ 2 ] / 2
Subject To
 weight: 0.1 a + 0.2 b[1,2]
   + 0.3 c <= 0.3
 -1 <= a - c <= 1
Bounds
 0 <= c <= 1
Generals
 c
Binaries
 a b[1,2] unused.1
End
"""

MPS = """* a knapsack
NAME          SMALL
OBJSENSE
    MAX
ROWS
 N  COST
 L  WEIGHT
 G  SOME
COLUMNS
    MARKER    'MARKER'   'INTORG'
    A         COST       1.0   WEIGHT   0.1
    A         SOME       1
    B         WEIGHT     0.2   SOME     1
    C         WEIGHT     3e-1  SOME     1
    MARKER    'MARKER'   'INTEND'
RHS
    RHS       WEIGHT     0.3   SOME     1
RANGES
    RNG       SOME       0
BOUNDS
 UP BND       A          1
 BV BND       B
 UP BND       C          1
ENDATA
"""

GRAPHML = """<?xml version="1.0" encoding="UTF-8"?>
<graphml xmlns="http://graphml.graphdrawing.org/xmlns">
  <graph edgedefault="undirected">
    <node id="é"/><node id="b"/><node id="c"/><node id="d"/><node id="alone"/>
    <edge source="é" target="b"/><edge source="b" target="c"/><edge source="c" target="d"/>
  </graph>
</graphml>
"""

GML = """Creator "nobody"
graph [
  node [ id 1 label "é" ] node [ id 2 label "b" ] node [ id 3 ] node [ id 4 ] node [ id 5 ]
  edge [ source 1 target 2 ]
  edge [ source 2 target 3 ]
  edge [ source 3 target 4 ]
]
"""

# Each graph is a path of four vertices, which has 8 independent sets, mostly with a fifth that doubles them.
SAMPLES = {
    "cut.ine": (SQUARE_CUT, None, 5),
    "cut.ieq": (PORTA, None, 5),
    "knapsack.lp": (LP, None, 10),
    "knapsack.mps": (MPS, None, 3),
    "rows.opb": (
        "* #variable= 4 #constraint= 2\nmin: +1 x1 ;\n+1 x1 +1 ~x2 >= 1 ;\n+2 x1\n-1 x3 <= 1 ;\n",
        None,
        8,
    ),
    "satlib.cnf": ("c start\np cnf 4 3\n1 -2\nc between\n 0 2 2 3 0\n1 -1 0\n%\n0\n", None, 8),
    "both.col": (
        "c both ways\np col 5 6\nn 1 7\ne 1 2\ne 2 1\ne 2 3\ne 3 2\ne 3 4\ne 4 3\n",
        "independent_sets",
        16,
    ),
    "twice.col": ("p edge 5 6\ne 1 2\ne 2 3\ne 3 4\n", "matchings", 5),
    "pace.gr": ("p tw 5 3\n1 2\nc note\n2 3\n3 4\n", "independent_sets", 16),
    "lower.mtx": (
        "%%MatrixMarket matrix coordinate real symmetric\n% note\n5 5 4\n2 1 1.0\n3 2 1\n4 3 1e0\n5 1 0.0\n",
        "independent_sets",
        16,
    ),
    "wide.mtx": (
        "%%MatrixMarket matrix array integer general\n2 3\n1\n1\n0\n1\n0\n0\n",
        "independent_sets",
        16,
    ),
    "path.g6": (">>graph6<<Dh?\n", "independent_sets", 16),
    "path.s6": (":Cdv\n", "independent_sets", 8),
    "path.graphml": (GRAPHML, "independent_sets", 16),
    "path.gml": (GML, "independent_sets", 16),
    "path.edges": ("# a path\né b\nb c\nc d\n", "independent_sets", 8),
    "path.csv": ('weight,Source,Target\n2,"é, jr",b\n3,b,c\n1,c,d\n', "independent_sets", 8),
    "path.graph": ("% weighted\n4 3 1\n2 7\n1 7 3 1\n2 1 4 1\n3 1\n", "independent_sets", 8),
    "path.adjlist": ("# networkx\né b\nb c\nc d\nd\nalone\n", "independent_sets", 16),
    "path.net": (
        '*Vertices 5\n1 "é x" 0.1 0.2\n2 b\n*Edges\n1 2 0.5\n*Arcslist\n3 2 4\n',
        "independent_sets",
        16,
    ),
    "wide.csv": (",a,b,c,d\nx,1,0,0,0\ny,1,1.0,0,0\n", "independent_sets", 32),
    "simplex.latte": ("2 4\n1 -1 -1 -1\n0 0 0 1\nlinearity 1 1\nnonnegative 2 1 2\n", None, 3),
    "cut.in": (
        "amb_space 2 /* é */\nconstraints 1 symbolic\n2x[1] + 2*x[2] <= 3;\n"
        "inhom_inequalities 2\n-1 0 1\n0 -1 1\nnonnegative\nVerticesOfPolyhedron\n",
        None,
        5,
    ),
    "kite.ext": ("é\nV-representation\nbegin\n4 3 rational\n1 0 0\n1 3 1\n1 1 3\n1 1 3/2\nend\n", None, 3),
    "kite.poi": ("DIM = 2\nCONV_SECTION\n( 1) 0 0\n( 2) 3 1\n1 3\n1 3/2\nEND\n", None, 3),
    "fifth.in": ("amb_space 3\nLatticePoints\ncongruences 1\n1 2 0 5\npolytope 3\n0 0\n5 0\n0 5\n", None, 5),
    "lists.txt": ("2 3\n1 1 2 3\n2 2 1\n1 2 1\n2 1 2\n3 1\n", None, 2),
    "flat.fzn": (FLATZINC, None, 4),
    "source.rdx": ("# é\npolytope P { var é, b in [0, 1]; é - b <= 0 }\ncount vertices(P)\n", None, 3),
}

# Parity polytopes that share single variables make a 0/1 polytope, of no class that is known here.
PARITY_CHAIN = """polytope P { var x[0..4*k] in [0, 1]
      forall i in 0..k-1, a, b, c, d in {-1, 1}: a*x[4*i] + b*x[4*i + 1] + c*x[4*i + 2] + d*x[4*i + 3] +
        a*b*c*d*x[4*i + 4] <= (3 + a + b + c + d + a*b*c*d) / 2
    }; count vertices(P)"""
