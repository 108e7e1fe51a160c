def safe(row: int, placed: list[int]) -> bool:
    for distance, other in enumerate(placed, 1):
        if other in (row, row + distance, row - distance):
            return False
    return True


def solutions(size: int, placed: list[int]) -> int:
    if len(placed) == size:
        return 1
    rows = (row for row in range(1, size + 1) if safe(row, placed))
    return sum(solutions(size, [row, *placed]) for row in rows)


print(solutions(11, []))
