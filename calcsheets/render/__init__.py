"""Views of a record: text, HTML and PDF."""
