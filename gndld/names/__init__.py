"""The grammar of names."""
