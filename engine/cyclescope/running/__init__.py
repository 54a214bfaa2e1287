"""Runs a problem: picks methods, deals out tasks, reports progress, and stops when asked."""
