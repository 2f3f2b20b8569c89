"""The embedded store: records in SQLite, and their graph in Oxigraph for SPARQL."""
