"""Candidates and scores for a name that is looked for in a store."""
