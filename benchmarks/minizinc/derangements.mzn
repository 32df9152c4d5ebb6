% Permutations of 1..n that leave nothing in its place.
include "all_different.mzn";
int: n;
array[1..n] of var 1..n: image;
constraint all_different(image) /\ forall(i in 1..n)(image[i] != i);
solve satisfy;
