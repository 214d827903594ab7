import sys


def count_words(lines):
    counts = {}
    for line in lines:
        for word in line.split():
            counts[word] = counts.get(word, 0) + 1
    return counts


ranked = sorted(count_words(sys.stdin).items(), key=lambda entry: (-entry[1], entry[0]))
for word, count in ranked[:10]:
    print(word, count)
