% Tables of 4 by 4 counts whose rows and columns all add up to n.
int: n;
array[1..4, 1..4] of var 0..n: cell;
constraint forall(i in 1..4)(sum(cell[i, ..]) = n /\ sum(cell[.., i]) = n);
solve satisfy;
