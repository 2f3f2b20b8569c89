"""Finds the records of a store that a name may mean, for `match`, search and reconciliation."""
