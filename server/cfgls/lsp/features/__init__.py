"""One module a feature. Each has `register(server)`, which the server calls at start."""
