% Knowledge in degrees. Run with: gdprove --logic s5g examples/modal/forecast.gd
% box[ann] A is the least value that A has in the situations that Ann cannot rule out.

% Bob knows that Ann knows that the road is at least as wet as the rain is heavy.
box[bob] box[ann] (rain -> wet)
% He saw her read the forecast, so he knows that she is sure of rain to degree 0.7.
box[bob] (0.7 -> box[ann] rain)

% Theorem: he knows, to that degree, that she knows that the road is wet.
|- 0.7 -> box[bob] box[ann] wet
