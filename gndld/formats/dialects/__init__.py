"""What the tags and subfield codes mean in PICA and in the MARC family."""
