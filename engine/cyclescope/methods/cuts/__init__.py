"""The cheapest edges or vertices whose removal breaks cycles. Either kind is an *item*.

network     a graph with costs, and its parts
reducing    rules that shrink it and keep the least cost
forests     the rules and bounds of an undirected graph
annealing   good cuts, from orders of the vertices
missing     the cycles that a cut, or a fractional one, misses
programmes  lower bounds and proofs, by HiGHS
hitting     one part's best cut so far, and the work that improves it
"""
