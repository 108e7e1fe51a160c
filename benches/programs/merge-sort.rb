# @rbs type list = [Integer, list]?

#: (Integer, Integer) -> list
def numbers(n, seed) = n.zero? ? nil : [seed, numbers(n - 1, seed * 16_807 % 2_147_483_647)]

#: (list, list) -> list
def merge(a, b)
  return a || b unless a && b

  b[0] < a[0] ? [b[0], merge(a, b[1])] : [a[0], merge(a[1], b)]
end

#: (list) -> list
def alternate(items) = items && items[1] ? [items[0], alternate(items[1][1])] : items

#: (list) -> list
def sort(items) = items && items[1] ? merge(sort(alternate(items)), sort(alternate(items[1]))) : items
puts((1..50).sum { |seed| sort(numbers(2000, seed))[1][0] })
