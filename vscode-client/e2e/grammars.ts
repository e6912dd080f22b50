/** Left-recursive, not in CNF, with an unreachable `Adv`, and a rule short of passing its last test. */
export const ENGLISH = `%start S
S   -> NP VP
NP  -> Det N | NP PP | 'I'
VP  -> V NP | VP PP
PP  -> P NP
Det -> 'the' | 'a'
N   -> 'dragon' | 'telescope' | Adj Adj N
Adj -> 'green'
V   -> 'saw'
P   -> 'with'
Adv -> 'often'

#: accept I saw a dragon
#: reject saw I dragon a
#: parses 2 I saw the dragon with a telescope
#: tree (NP (Det a) (N dragon))
#: accept I saw a green dragon
`;

export const TINY = "S -> 'a' S | 'a'\n#: accept a a\n";
export const TINY_STATUS = "nltk · start S · 1/1 passed";
