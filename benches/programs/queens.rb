#: (Integer, Array[Integer]) -> bool
def safe?(row, placed)
  distance = 0
  placed.none? do |other|
    distance += 1
    other == row || (other - row).abs == distance
  end
end

#: (Integer, Array[Integer]) -> Integer
def solutions(size, placed)
  return 1 if placed.size == size

  (1..size).sum { |row| safe?(row, placed) ? solutions(size, [row, *placed]) : 0 }
end
puts solutions(11, [])
