"""The repairs, a file for each family of rules. A repair starts from a breach and checks nothing itself."""
