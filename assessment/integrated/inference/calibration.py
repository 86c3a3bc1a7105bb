"""Every constant of the model that was tuned, or set by judgement, with its origin.

The priors of parameters stand beside their equations in `dynamics` and `observations`.
"Development fisheries" are those of tests/assessment/simulated_fishery.py with seeds below 1,000.
"""

# How much the data counts

# However many fish a sample has, its effective size is at most this for each year that it spans.
# With more, small flaws in the shape of the model outweigh the catch rates. It was chosen with
# Stock Synthesis' simple example in view.
MOST_EFFECTIVE_FISH = 60
# Judgement: a catch that is filled in from the nearest months may be off by half.
FILLED_CATCH_CV = 0.5
# Judgement: the stock may fall short of a recorded catch by about this share.
SHORTFALL_SD = 0.05
# F is solved from the catch only up to this M. Above it, simulated fisheries with seeds from 2,000
# were called healthy when they were overfished.
MOST_M_TO_SOLVE = 0.5
# Judgement: good or bad year classes can double or halve a catch. Any more is taken as fishing.
MOST_NATURAL_SWING = 2.0
# F follows the catch closely for at most this many times 1/M years, or the second number of years
# if that is more. Over longer spans, heavily fished development fisheries did not converge.
MOST_SOLVED_LIFETIMES = 15
LEAST_SOLVED_YEARS = 12
# Where F is smoothed instead, a year's catch strays from the fit by this log SD. It is wide, since
# good years come in runs. It was set on six simulated histories of 65 years.
SMOOTHED_CATCH_LOG_SD = 0.4
# Judgement: the catch before the data is roughly that of the first years.
EARLY_CATCH_LOG_SD = 0.4
# Judgement: a given equilibrium catch, and a given B/B0 at the start, are nearly exact.
EQUILIBRIUM_CATCH_LOG_SD = 0.1
START_DEPLETION_LOG_SD = 0.02
# Judgement: the weight of a variance's usual value, in degrees of freedom.
USUAL_VARIANCE_FREEDOM = 6

# The scatter in length within a growth type, as a share of all the scatter. The rest lasts for
# life, so that fishing removes the fast growers first (Lee's phenomenon).

# Just enough to join seven types into a smooth distribution.
WITHIN_TYPE_SD = 0.36
# A given curve was fitted to fish that had survived fishing, so it already holds most of that
# effect. This was set with Stock Synthesis' example and five real stocks in view.
WITHIN_TYPE_SD_IF_GIVEN = 0.8

# Choosing the form of selectivity. Each is a gain in the log posterior, set on the development
# fisheries.

# What another family must gain to overrule the one that a gear's name suggests.
GAIN_OVER_A_NAME = 5.0
# What it must gain to leave no gear that keeps its large fish. That makes any stock look
# healthier, and a small flaw elsewhere in the model can pass for it.
GAIN_OVER_THE_LAST_LOGISTIC = 8.0
GAIN_FOR_A_DOME = 2.0
# What a dome or a bell must also gain for each effective fish, unless the gear's name suggests one.
# A flaw in the model's shape, such as sexes of unlike size, repeats in every sample, so its gain
# grows with the fish. Real stocks whose authors fitted logistic curves gained up to 0.012, and the
# development fisheries' true domes 0.011 to 0.044. So this value was set with those stocks in view.
GAIN_PER_FISH_FOR_A_DOME = 0.015
# What a rival with domes, or with a change of selectivity, must gain to be taken seriously.
GAIN_FOR_A_RIVAL = 3.0
# What a change that nobody asked for must gain to enter the main fit.
GAIN_FOR_A_CHANGE = 12.0

# Judgement: an unnamed gear starts as logistic if its large fish are this near to the largest.
NEARLY_AS_LARGE = 0.85

# Limits of the checks. They are judgement, and were tried on the development fisheries.

MOST_MISPLACED_IN_A_YEAR = 0.2
MOST_LANDINGS_SD = 0.8
MOST_SHORTFALL = 0.2
# The highest catch is named if it is this many times its neighbours', and refused at the second.
ODD_SPIKE = 4.0
MOST_SPIKE = 15.0
# Yearly residuals that chance would give less often than this are a pattern.
RARE_RESIDUALS = 0.002
MOST_MOHNS_RHO = 0.25
MOST_CONFLICT_IN_SDS = 2.5
LEAST_CONFLICT_IN_SPR = 0.04
MOST_M_SHIFT_IN_SDS = 2.0
MOST_GROWTH_SHIFT = 0.15
# With its SD so many times wider, catchability or a free F follows whatever the lengths say.
FREE_SCALE = 6.0

# No stock grows quite as the model says, and no rival fit shows that. These SDs of the logs are
# about the errors that were left on the development fisheries. They widen no other interval.
GROWTH_MODEL_ERROR = {"linf": 0.02, "k": 0.04}
