# Indexes n random documents by word, and counts the hits of 200 queries for two words.
import sys
from collections import defaultdict

seed = 42


def next_random():
    global seed
    seed = seed * 48271 % 2147483647
    return seed


def word_of(k):
    return f"wört{k % 500}"


def main(n):
    documents = [[word_of(next_random()) for _ in range(10)] for _ in range(n)]
    postings = defaultdict(set)
    for number, terms in enumerate(documents):
        for term in terms:
            postings[term].add(number)
    print(sum(len(postings[word_of(q)] & postings[word_of(7 * q + 1)]) for q in range(200)))


main(int(sys.argv[1]))
