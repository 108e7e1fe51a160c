from collections.abc import Callable

Step = Callable[[int], int]


def adder(n: int) -> Step:
    step = n + 1
    return lambda x: x + step


def compose(f: Step, g: Step) -> Step:
    return lambda x: f(g(x))


total = 0
for i in range(1_000_000, 0, -1):
    total = compose(adder(i), adder(1))(total)
print(total)
