"""A path -> its bytes as UTF-8 text, unpacked and within limits."""
