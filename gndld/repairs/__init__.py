"""The repairs, a file a family of rules. A repair starts from a finding and checks nothing itself."""
