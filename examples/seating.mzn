% Four guests at a round table with n seats. Ada and Bob are no neighbours.
include "globals.mzn";
int: n;
enum Guest = {ada, bob, cy, di};
array[Guest] of var 1..n: seat;
constraint all_different(seat);
constraint not (abs(seat[ada] - seat[bob]) in {1, n - 1});
solve satisfy;
