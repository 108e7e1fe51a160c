n = 2_000_000 #: Integer
total = 0 #: Integer
until n.to_s.match?(/\A0\z/)
  total += n
  n -= 1
end
puts total
