"""How the fields of a record are written down, one family of syntaxes a file."""
