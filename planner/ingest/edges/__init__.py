"""Tables -> users and ties."""
