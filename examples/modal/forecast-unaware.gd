% The premises of forecast.gd, with the agents of the goal exchanged.
% Run with: gdprove --logic s5g --show text examples/modal/forecast-unaware.gd
box[bob] box[ann] (rain -> wet)
box[bob] (0.7 -> box[ann] rain)

% No theorem: Ann need not know that Bob was watching.
|- 0.7 -> box[ann] box[bob] wet
