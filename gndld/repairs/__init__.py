"""All of repair: finding the field, the edits of each rule, the rounds, and rewriting a file."""
