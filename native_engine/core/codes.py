"""Numbers with a meaning. A compiled module declares those that it imports in its `.pxd`."""

# Literals. `literal ^ 1` is the negation.
TRUE = 0
FALSE = 1

INFINITY = 2**62  # beyond every value and every sum

# The cause of an event is a propagator's number, or one of these.
CLAUSE = 0  # the clause database is propagator 0
DECISION = -1  # chosen by a search, not derived
IMPLIED = -2  # by the literal in the hint
OUT_OF_BOUNDS = -3  # x ≠ v, because the slot in the hint has passed v
SKIPPED = -4  # a bound moved on over absent values
LAST_VALUE = -5  # x = v, because both bounds are v

# Cheap propagators run before dear ones.
FAST = 0
MEDIUM = 1
SLOW = 2

UNTAGGED = -1  # a subscription that queues its propagator without asking it

# A clause is an offset into the clause arena, where these fields stand before its literals.
SIZE = 0
RANK = 1  # lower is better; PERMANENT for a clause that must stay
USES = 2  # its recent part in conflicts
CURSOR = 3  # where the last search for a new watch ended
ORIGIN = 4  # 1 + the worker that sent it, until it first explains something; otherwise 0
HEADER = 5

PERMANENT = 0
BINARY = -1  # in place of an offset: the whole clause is in its two watches

# Marks on events, during the analysis of one conflict.
UNSEEN = 0
BLAMED = 1
REDUNDANT = 2  # follows from blamed events
ESSENTIAL = 3  # was not found to

# Why a search stopped.
PAUSED = 0
SOLVED = 1
EXHAUSTED = 2

# A propagator runs only when at most this many of its variables are not fixed.
NO_LOOKAHEAD = 0
FORWARD_CHECKING = 1
FULL_LOOKAHEAD = 2  # any number

# How far a learned clause is minimised. Each includes those before it.
AS_DERIVED = 0
BY_DOMAIN = 1
LOCALLY = 2
BY_EXPLANATION = 3
