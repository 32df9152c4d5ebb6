% Colourings of the n by n grid with three colours.
int: n;
array[1..n, 1..n] of var 1..3: colour;
constraint forall(i in 1..n, j in 1..n - 1)(colour[i, j] != colour[i, j + 1] /\ colour[j, i] != colour[j + 1, i]);
solve satisfy;
