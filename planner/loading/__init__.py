"""One ingest from start to end: read the files, carry over what is stored, build and store."""
