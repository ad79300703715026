"""The Python entry points. Heavy libraries load on the first call, not on import."""
