# Counts the words of a random text of n words, and scores the ten most frequent.
import sys
from collections import Counter

SYLLABLES = ["ka", "lö", "mi", "ñu", "ro", "sé", "ta", "vin"]
seed = 42


def next_random():
    global seed
    seed = seed * 48271 % 2147483647
    return seed


def spell(k):
    return SYLLABLES[k] if k < 8 else spell(k // 8) + SYLLABLES[k % 8]


def main(n):
    randoms = [next_random() for _ in range(n)]
    text = " ".join(spell(r % (r // 7 % 5000 + 1)) for r in randoms)
    counts = Counter(text.split())
    top = sorted(counts.items(), key=lambda item: (-item[1], item[0]))[:10]
    print(len(counts) + sum(len(word) * times for word, times in top))


main(int(sys.argv[1]))
