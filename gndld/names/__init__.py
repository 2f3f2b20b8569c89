"""The grammar of names: from text to typed parts, and back. It knows words only from vocab/."""
