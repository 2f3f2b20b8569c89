"""`make bench`: gndld and its peers, side by side."""
