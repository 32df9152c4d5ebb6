% A sequence of n numbers whose i-th, from 0, says how often i stands in it.
int: n;
array[0..n - 1] of var 0..n - 1: times;
constraint forall(i in 0..n - 1)(times[i] = sum(j in 0..n - 1)(times[j] = i)) /\ sum(times) = n;
solve satisfy;
