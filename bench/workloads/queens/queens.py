import sys


# A list is None or (first, rest).
def is_safe(column, queens):
    distance = 1
    while queens:
        queen, queens = queens
        gap = column - queen
        if gap == 0 or abs(gap) == distance:
            return False
        distance += 1
    return True


def place(rows, size):
    if rows == 0:
        return None, None
    shorter, boards = place(rows - 1, size), None
    while shorter:
        queens, shorter = shorter
        for column in range(size, 0, -1):
            if is_safe(column, queens):
                boards = (column, queens), boards
    return boards


size = int(sys.argv[1])
boards, count = place(size, size), 0
while boards:
    boards, count = boards[1], count + 1
print(count)
