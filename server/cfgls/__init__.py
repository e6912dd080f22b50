"""cfgls: check context-free grammars and parse sentences with them."""
