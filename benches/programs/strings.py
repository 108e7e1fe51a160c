def extend(n: int, text: str) -> str:
    for _ in range(n):
        text += "ab"
    return text


print(sum(extend(40, "") == extend(39, "ab") for _ in range(50_000)))
