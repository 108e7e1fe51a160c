total = 0 #: Integer
20_000_000.downto(1) { |i| total += i * 3 }
puts total
