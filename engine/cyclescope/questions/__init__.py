"""The public functions, with their result classes."""
