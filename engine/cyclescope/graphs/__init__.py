"""The immutable `Graph`, and the ways to one from objects in memory."""
