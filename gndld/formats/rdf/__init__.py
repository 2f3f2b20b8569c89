"""RDF files, read and written a record at a time."""
