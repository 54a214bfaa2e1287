"""A graph from an object in Python, and the parts of a graph that a question is asked of."""
