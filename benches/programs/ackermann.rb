#: (Integer, Integer) -> Integer
def ack(m, n)
  return n + 1 if m.zero?

  n.zero? ? ack(m - 1, 1) : ack(m - 1, ack(m, n - 1))
end
puts ack(3, 9)
