% Round trips through n stops on a line, with no hop past more than two stops.
include "circuit.mzn";
int: n;
array[1..n] of var 1..n: next;
constraint circuit(next) /\ forall(i in 1..n)(next[i] in i - 3..i + 3);
solve satisfy;
