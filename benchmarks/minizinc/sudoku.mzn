% A sudoku with boxes of n by n, whose clues are those cells of a regular filling that a formula picks.
include "all_different.mzn";
int: n;
set of int: Line = 0..n * n - 1;
array[Line, Line] of var Line: cell;
constraint forall(i in Line)(all_different(cell[i, ..]) /\ all_different(cell[.., i]));
constraint forall(a, b in 0..n - 1)(all_different(i, j in 0..n - 1)(cell[n * a + i, n * b + j]));
constraint forall(i, j in Line where (i * i + 3 * j * j + i * j + 2 * j) mod 11 < 6)(
  cell[i, j] = (n * i + i div n + j) mod (n * n)
);
solve satisfy;
