#: (Integer, Integer, Integer) -> Integer
def tak(x, y, z) = y >= x ? z : tak(tak(x - 1, y, z), tak(y - 1, z, x), tak(z - 1, x, y))
puts tak(27, 18, 9)
