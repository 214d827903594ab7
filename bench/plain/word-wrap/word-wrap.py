# Wraps n random words into framed lines of 40 columns, and prints a checksum of the page.
import sys

WIDTH = 40
VOCABULARY = "a the café naïve über straße jalapeño of river smörgåsbord and λόγος".split()
seed = 42


def next_random():
    global seed
    seed = seed * 48271 % 2147483647
    return seed


def main(n):
    lines = []
    line = ""
    for _ in range(n):
        word = VOCABULARY[next_random() % len(VOCABULARY)]
        if line == "":
            line = word
        elif len(line) + 1 + len(word) <= WIDTH:
            line += " " + word
        else:
            lines.append(line)
            line = word
    lines.append(line)
    page = "\n".join("│" + text.ljust(WIDTH, "·") + "│" for text in lines)
    total = 0
    for c in page:
        total = (total * 31 + ord(c)) % 1000000007
    print(total)


main(int(sys.argv[1]))
