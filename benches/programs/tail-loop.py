total: int = 0
for i in range(20_000_000, 0, -1):
    total += i * 3
print(total)
