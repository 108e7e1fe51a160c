class Tree:
    def __init__(self, depth: int) -> None:
        self.left = Tree(depth - 1) if depth else None
        self.right = Tree(depth - 1) if depth else None

    def size(self) -> int:
        if self.left and self.right:
            return self.left.size() + self.right.size() + 1
        return 1


print(sum(Tree(15).size() for _ in range(30)))
