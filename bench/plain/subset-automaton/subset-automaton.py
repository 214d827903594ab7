# Makes a deterministic automaton for "the nth letter from the end is ä", and counts its states.
import sys

ALPHABET = ["ä", "b", "ç"]


def move(rules, states, letter):
    return frozenset(to for state in states for on, to in rules.get(state, []) if on == letter)


def main(n):
    rules = {0: [("ä", 1)] + [(letter, 0) for letter in ALPHABET]}
    for state in range(1, n):
        rules[state] = [(letter, state + 1) for letter in ALPHABET]
    start = frozenset([0])
    seen = {start}
    pending = [start]
    while pending:
        states = pending.pop()
        for letter in ALPHABET:
            targets = move(rules, states, letter)
            if targets not in seen:
                seen.add(targets)
                pending.append(targets)
    return len(seen)


print(main(int(sys.argv[1])))
