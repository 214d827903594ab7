import sys


# A tree is None or (colour, left, key, right).
def is_red(tree):
    return tree is not None and tree[0] == "red"


def balance_left(left, key, right):
    if is_red(left):
        _, a, x, b = left
        if is_red(a):
            return "red", ("black", a[1], a[2], a[3]), x, ("black", b, key, right)
        if is_red(b):
            return "red", ("black", a, x, b[1]), b[2], ("black", b[3], key, right)
    return "black", left, key, right


def balance_right(left, key, right):
    if is_red(right):
        _, a, x, b = right
        if is_red(a):
            return "red", ("black", left, key, a[1]), a[2], ("black", a[3], x, b)
        if is_red(b):
            return "red", ("black", left, key, a), x, ("black", b[1], b[2], b[3])
    return "black", left, key, right


def add(tree, new):
    if tree is None:
        return "red", None, new, None
    colour, left, key, right = tree
    if new < key:
        if colour == "black":
            return balance_left(add(left, new), key, right)
        return "red", add(left, new), key, right
    if new > key:
        if colour == "black":
            return balance_right(left, key, add(right, new))
        return "red", left, key, add(right, new)
    return tree


def depths(tree, depth):
    if tree is None:
        return 0
    return depth + depths(tree[1], depth + 1) + depths(tree[3], depth + 1)


def build(count):
    tree = None
    for n in range(count):
        _, left, key, right = add(tree, n * 48271 % 16777213)
        tree = "black", left, key, right
    return tree


print(depths(build(int(sys.argv[1])), 1))
