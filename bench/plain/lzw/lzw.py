# Compresses a random text of n letters with LZW, and prints a checksum of the codes.
import sys

ALPHABET = "abcdéλ"
seed = 42


def next_random():
    global seed
    seed = seed * 48271 % 2147483647
    return seed


def main(n):
    randoms = [next_random() for _ in range(n)]
    text = "".join(ALPHABET[min(r % 6, r // 6 % 6)] for r in randoms)
    table = {c: i for i, c in enumerate(ALPHABET)}
    codes = []
    phrase = ""
    for c in text:
        longer = phrase + c
        if longer in table:
            phrase = longer
        else:
            codes.append(table[phrase])
            table[longer] = len(table)
            phrase = c
    codes.append(table[phrase])
    total = 0
    for code in codes:
        total = (total * 31 + code) % 1000000007
    print(total)


main(int(sys.argv[1]))
