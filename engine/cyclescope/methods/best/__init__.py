"""The best routes by a score, by branch and bound in the general search.

potentials   costs that are never negative, and the least mean of a cycle
rounds       searches of ever more of a piece, until the best are proved
"""
