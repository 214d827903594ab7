import sys


def make(item, depth):
    if depth == 0:
        return None
    return make(2 * item, depth - 1), item, make(2 * item + 1, depth - 1)


def total(tree):
    if tree is None:
        return 0
    left, item, right = tree
    return total(left) + item + total(right)


max_depth = int(sys.argv[1])
long_lived = make(1, max_depth)
churned = sum(
    total(make(item, depth))
    for depth in range(4, max_depth + 1, 4)
    for item in range(16 << (max_depth - depth))
)
print((churned, total(long_lived)))
