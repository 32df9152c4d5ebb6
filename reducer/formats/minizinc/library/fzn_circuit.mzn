% The standard file includes this, and a model may rely on that.
include "all_different.mzn";

% FlatZinc's arrays start at 1, so the array comes with its own indices.
predicate reducer_circuit(array[int] of var int: next, set of int: indices);

predicate fzn_circuit(array[int] of var int: next) = reducer_circuit(next, index_set(next));
