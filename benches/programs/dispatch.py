class Nothing:
    def total(self) -> int:
        return 0


class Square(Nothing):
    def __init__(self, size: int, rest: Nothing) -> None:
        self.size, self.rest = size, rest

    def area(self) -> int:
        return self.size * self.size

    def total(self) -> int:
        return self.area() + self.rest.total()


class Triangle(Square):
    def area(self) -> int:
        return self.size * self.size // 2


shapes = Nothing()
for n in range(50, 0, -1):
    shapes = Square(n, Triangle(n, shapes))
print(sum(shapes.total() for _ in range(40_000)))
