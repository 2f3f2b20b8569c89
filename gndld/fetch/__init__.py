"""Records from the national library, over SRU and OAI-PMH."""
