"""Sizes and times for people to read."""


def size_text(size: float) -> str:
    """Return a number of bytes as text, in decimal units.

    >>> size_text(512), size_text(1_080_000_000)
    ('512 B', '1.1 GB')
    """
    for unit in ("B", "kB", "MB", "GB", "TB", "PB"):
        if size < 999.95:
            return f"{size:.0f} B" if unit == "B" else f"{size:.1f} {unit}"
        size /= 1000
    return f"{size:.3g} EB"


def time_text(seconds: float) -> str:
    """Return a duration as text, in the unit that suits it.

    >>> time_text(42), time_text(4000)
    ('42 s', '67 min')
    """
    if seconds < 120:
        return f"{seconds:.0f} s"
    return f"{seconds / 60:.0f} min" if seconds < 7200 else f"{seconds / 3600:.1f} h"
