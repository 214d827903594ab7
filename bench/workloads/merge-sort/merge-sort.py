import sys


# A list is None or (first, rest).
def randoms(count):
    seed, cells = 1, None
    for _ in range(count):
        seed = seed * 48271 % 16777213
        cells = seed, cells
    return cells


def merge(left, right):
    done = None
    while left and right:
        if left[0] <= right[0]:
            done, left = (left[0], done), left[1]
        else:
            done, right = (right[0], done), right[1]
    cells = left or right
    while done:
        cells, done = (done[0], cells), done[1]
    return cells


def sort(cells):
    if not cells or not cells[1]:
        return cells
    left = right = None
    while cells:
        left, right, cells = (cells[0], right), left, cells[1]
    return merge(sort(left), sort(right))


def checksum(cells):
    total = 0
    while cells:
        total, cells = (total * 31 + cells[0]) % 1000003, cells[1]
    return total


print(checksum(sort(randoms(int(sys.argv[1])))))
