"""Grammar theory on plain values. Knows nothing of files, text or positions."""
