"""Files in and out: a syntax frames fields, and a dialect gives them their meaning."""
