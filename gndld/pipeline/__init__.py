"""From files to entries, in batches, over all cores."""
