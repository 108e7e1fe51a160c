# A linked list with no `if` in it: the empty list and a cell answer the same
# methods. A method cannot see the variables outside it, so a cell makes more
# cells with `self.class_of()`.

Cell = class
  def init(head, tail) @head = head; @tail = tail; self end
  def push(item) self.class_of().new().init(item, self) end
  def map(f) @tail.map(f).push(f.call(@head)) end
  def sum(total) @tail.sum(total.+(@head)) end
  def reverse_onto(other) @tail.reverse_onto(other.push(@head)) end
  def to_s() @head.to_s().+(" -> ").+(@tail.to_s()) end
end;

Empty = class
  def init(cell_class) @Cell = cell_class; self end
  def push(item) @Cell.new().init(item, self) end
  def map(f) self end
  def sum(total) total end
  def reverse_onto(other) other end
  def to_s() "end" end
end;

# A class is a value, so a function can be an object of a class with no name.
square = class def call(x) x.*(x) end end.new();

empty = Empty.new().init(Cell);
list = empty.push(4).push(3).push(2).push(1);

list.puts(); # => 1 -> 2 -> 3 -> 4 -> end
list.map(square).reverse_onto(empty).puts(); # => 16 -> 9 -> 4 -> 1 -> end
list.map(square).sum(0) # => 30
