"""Compiled groundwork that the methods share."""
