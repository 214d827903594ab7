# Counts the dictionary words that are one edit away from each of n made-up words.
import sys

LETTERS = "aeéiöuklmnrsßtž"


def spell(code):
    return "" if code == 0 else LETTERS[code % 15] + spell(code // 15)


def edits(word):
    found = []
    for i in range(len(word) + 1):
        head = word[:i]
        tail = word[i:]
        after = word[i + 1:]
        if tail:
            found.append(head + after)
            found += [head + letter + after for letter in LETTERS]
        found += [head + letter + tail for letter in LETTERS]
    return found


def main(n):
    dictionary = {spell(3375 + i * 7919 % 700001) for i in range(20000)}
    total = 0
    for i in range(n):
        word = spell(3375 + i * 104729 % 700001)
        total += len({edit for edit in edits(word) if edit in dictionary})
    return total


print(main(int(sys.argv[1])))
