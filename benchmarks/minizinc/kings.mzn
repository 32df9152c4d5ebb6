% Any number of kings on an n by n board, of which none attacks another.
int: n;
array[1..n, 1..n] of var bool: king;
constraint forall(i, j in 1..n - 1)(king[i, j] + king[i + 1, j] + king[i, j + 1] + king[i + 1, j + 1] <= 1);
solve satisfy;
