#: (Integer, String) -> String
def lengthen(n, text)
  n.times { text += 'ab' }
  text
end
puts(50_000.times.count { lengthen(40, '') == lengthen(39, 'ab') })
