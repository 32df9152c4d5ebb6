% n players in pairs, of whom no two with neighbouring numbers meet.
include "inverse.mzn";
int: n;
array[1..n] of var 1..n: partner;
constraint inverse(partner, partner) /\ forall(i in 1..n)(abs(partner[i] - i) > 1);
solve satisfy;
