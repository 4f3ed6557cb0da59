from native_engine.core.explanation cimport Explanation
from native_engine.core.store cimport Store
from native_engine.core.subscriptions cimport Subscriptions
from native_engine.propagators.guarded_pair cimport GuardedPair
from native_engine.propagators.pairs cimport can_match, explain_mismatch, explain_narrowing, narrow

cdef int _LEFT, _RIGHT, _GUARD

cdef class Equal(GuardedPair):
    pass
