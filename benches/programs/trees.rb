class Tree
  #: (Integer) -> void
  def initialize(depth)
    return if depth.zero?

    @left = Tree.new(depth - 1)
    @right = Tree.new(depth - 1)
  end

  def size = @left ? @left.size + @right.size + 1 : 1 #: Integer
end
puts(30.times.sum { Tree.new(15).size })
