"""The server, its pages and their addresses."""
