"""A linear relaxation, solved by HiGHS. Floating point only suggests; integers decide."""
