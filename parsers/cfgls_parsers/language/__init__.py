"""Questions about the sentences of a grammar: which they are, which have two trees, how two grammars differ."""
