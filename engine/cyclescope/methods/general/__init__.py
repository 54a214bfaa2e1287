"""The one search that supports every condition. It feeds a tally, rows or the best so far.

backtracking   the search itself, and random probes of it
timing         its pruning by time
limits         its pruning by sums and quotas
aiming         its order and pruning by a score
choices        the records on a route that meet the conditions
delivering     a closed route, as an amount or as rows
state, layout  their arrays
interpreting   the same source, run as plain Python
masks          a shortcut for the chordless cycles of a small piece
method         counting, as a method
lister         listing
"""
