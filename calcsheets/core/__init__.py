"""Quantities in, a record out. No I/O, no HTML, no masonry."""
