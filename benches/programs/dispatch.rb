class Shape
  #: (Integer, Shape | Nothing) -> void
  def initialize(size, rest)
    @size = size
    @rest = rest
  end

  def total = area + @rest.total #: Integer
end

class Square < Shape
  def area = @size * @size #: Integer
end

class Triangle < Shape
  def area = @size * @size / 2 #: Integer
end

class Nothing
  def total = 0 #: Integer
end

shapes = 50.downto(1).reduce(Nothing.new) { |rest, n| Square.new(n, Triangle.new(n, rest)) }
puts(40_000.times.sum { shapes.total })
