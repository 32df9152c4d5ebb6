% Tunes of n notes from an octave that move by one to three steps, and end where they began.
int: n;
array[1..n] of var 1..8: note;
constraint forall(i in 1..n - 1)(abs(note[i] - note[i + 1]) in 1..3) /\ note[n] = note[1];
solve satisfy;
