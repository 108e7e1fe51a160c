#: (Integer) -> ^(Integer) -> Integer
def adder(n)
  step = n + 1
  ->(x) { x + step }
end
total = 0
1_000_000.downto(1) { |i| total = (adder(i) << adder(1)).call(total) }
puts total
