# Learns which words follow each pair in a text of n words, babbles n more, and counts the letters.
import sys

SYLLABLES = "ka lö mi ré su ña to că vel ør shi þu".split()


def random(seed):
    return seed * 48271 % 2147483647


def main(n):
    text = []
    seed = 1
    for _ in range(n):
        text.append(SYLLABLES[seed % 12] + SYLLABLES[seed // 12 % 12])
        seed = random(seed)
    model = {}
    for i in range(n):
        pair = f"{text[i]} {text[(i + 1) % n]}"
        model.setdefault(pair, []).append(text[(i + 2) % n])
    said = text[:2]
    seed = 7
    while len(said) < n:
        options = model[f"{said[-2]} {said[-1]}"]
        said.append(options[seed % len(options)])
        seed = random(seed)
    return len("".join(said))


print(main(int(sys.argv[1])))
