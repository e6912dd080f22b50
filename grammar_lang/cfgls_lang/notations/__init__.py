"""The notations. Each is a Lark grammar for one statement, and all are read into the same `Statement`."""

NAMES = ("nltk", "plain", "compact", "bnf", "gr", "prolog")
