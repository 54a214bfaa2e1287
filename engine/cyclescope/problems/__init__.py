"""A question as pieces of arrays: splitting, weights and moduli."""
