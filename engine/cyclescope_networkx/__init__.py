"""Cyclescope as a backend for networkx.

Every `import networkx` runs this file, so it imports nothing, and stands outside `cyclescope`.
"""

_NOTES = {
    "simple_cycles": "Shorter cycles come first.",
    "chordless_cycles": "Shorter cycles come first.",
    "all_simple_paths": "Shorter paths come first.",
    "girth": "The result is the same.",
    "minimum_cycle_basis": "Weights must be above 0. Ties may be broken another way.",
}


def backend_info() -> dict[str, object]:
    """Describe the backend, for networkx's dispatching and its docstrings.

    Returns
    -------
    dict
        The backend's names, and the functions that it has.
    """
    return {
        "backend_name": "cyclescope",
        "project": "cyclescope",
        "package": "cyclescope_networkx",
        "short_summary": "Quick searches for cycles and simple paths.",
        "functions": {name: {"additional_docs": note} for name, note in _NOTES.items()},
    }
