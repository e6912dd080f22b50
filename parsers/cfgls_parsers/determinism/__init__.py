"""FIRST and FOLLOW, and whether one word of lookahead is enough to parse a grammar."""
