"""Tables -> a log of who responded to which post."""
