import re

ZERO: re.Pattern[str] = re.compile("0")
n, total = 2_000_000, 0
while not ZERO.fullmatch(str(n)):
    n, total = n - 1, total + n
print(total)
