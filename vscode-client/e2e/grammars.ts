/** Left-recursive, not in CNF, with an unreachable `Adv`, and a rule short of passing the green dragon. */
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
#: accept I saw a green dragon
#: tree (NP (Det a) (N dragon))
`;

export const TINY = "S -> 'a' S | 'a'\n#: accept a a\n";
export const TINY_STATUS = "nltk · start S · 1/1 passed";
