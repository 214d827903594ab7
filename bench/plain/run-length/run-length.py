# Run-length encodes a random text of n runs, parses it back, and sums the two lengths.
import sys

seed = 42


def next_random():
    global seed
    seed = seed * 48271 % 2147483647
    return seed


def encode(text):
    parts = []
    i = 0
    while i < len(text):
        end = i
        while end < len(text) and text[end] == text[i]:
            end += 1
        parts.append(f"{end - i}{text[i]}")
        i = end
    return "".join(parts)


def decode(packed):
    parts = []
    times = 0
    for c in packed:
        if "0" <= c <= "9":
            times = times * 10 + int(c)
        else:
            parts.append(c * times)
            times = 0
    return "".join(parts)


def main(n):
    randoms = [next_random() for _ in range(n)]
    text = "".join("aßcжe"[r % 5] * (r // 5 % 12 + 1) for r in randoms)
    packed = encode(text)
    unpacked = decode(packed)
    print(len(packed) + len(unpacked) if unpacked == text else -1)


main(int(sys.argv[1]))
