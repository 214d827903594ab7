# Groups n random words into anagram classes, and sums the squares of the classes' sizes.
import sys
from collections import defaultdict

LETTERS = "aeéinorsßtuø"
seed = 42


def next_random():
    global seed
    seed = seed * 48271 % 2147483647
    return seed


def spell(r):
    return "".join(LETTERS[r // 12 ** (i + 1) % 12] for i in range(4 + r % 4))


def main(n):
    classes = defaultdict(list)
    for _ in range(n):
        word = spell(next_random())
        classes["".join(sorted(word))].append(word)
    print(sum(len(group) ** 2 for group in classes.values()))


main(int(sys.argv[1]))
