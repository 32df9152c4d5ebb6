% This takes the place of the standard nosets.mzn, which would leave each declared set in no constraint.
% reducer turns sets into Booleans itself.
