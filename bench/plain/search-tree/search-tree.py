# Inserts n random keys into a binary search tree of records, and sums the depths of its nodes.
import sys

seed = 42


def next_random():
    global seed
    seed = seed * 48271 % 2147483647
    return seed


class Node:
    def __init__(self, key):
        self.key = key
        self.left = None
        self.right = None


def add_key(tree, key):
    if tree is None:
        return Node(key)
    if key < tree.key:
        tree.left = add_key(tree.left, key)
    elif key > tree.key:
        tree.right = add_key(tree.right, key)
    return tree


def depths(tree, depth):
    if tree is None:
        return 0
    return depth + depths(tree.left, depth + 1) + depths(tree.right, depth + 1)


def main(n):
    root = None
    for _ in range(n):
        root = add_key(root, next_random())
    print(depths(root, 1))


main(int(sys.argv[1]))
