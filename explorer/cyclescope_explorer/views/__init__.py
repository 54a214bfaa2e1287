"""Widgets. They watch the session's state and call it."""
