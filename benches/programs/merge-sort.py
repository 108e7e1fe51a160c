import sys
from typing import Optional

Items = Optional[tuple[int, "Items"]]


def numbers(n: int, seed: int) -> Items:
    return (seed, numbers(n - 1, seed * 16807 % 2147483647)) if n else None


def merge(a: Items, b: Items) -> Items:
    if not a or not b:
        return a or b
    if b[0] < a[0]:
        return (b[0], merge(a, b[1]))
    return (a[0], merge(a[1], b))


def alternate(items: Items) -> Items:
    if not items or not items[1]:
        return items
    return (items[0], alternate(items[1][1]))


def sort(items: Items) -> Items:
    if not items or not items[1]:
        return items
    return merge(sort(alternate(items)), sort(alternate(items[1])))


def second(items: Items) -> int:
    return items[1][0] if items and items[1] else 0


sys.setrecursionlimit(10_000)
print(sum(second(sort(numbers(2000, seed))) for seed in range(1, 51)))
