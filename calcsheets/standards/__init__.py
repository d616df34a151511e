"""The built-in calculations: engineering, written on a Sheet."""
