"""Between the record model and the GND ontology, in both directions."""
