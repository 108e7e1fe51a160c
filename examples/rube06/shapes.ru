# Inheritance. A subclass overrides `area`, and the methods that it inherits
# call the override. There are no constructors, so `init` returns `self`.

class Shape < Object
  def scaled(factor) self.area().*(factor).*(factor) end

  # There is no comparison either, but a negative number begins with "-".
  def smaller?(other)
    self.area().-(other.area()).to_s().match(/-(0|1|2|3|4|5|6|7|8|9)*/)
  end

  def larger(other) if self.smaller?(other) then other else self end end
end

class Rectangle < Shape
  def init(width, height)
    self.width = (width);
    self.height = (height);
    self
  end

  def area() self.width.*(self.height) end
end

class Square < Rectangle
  def side(length) self.init(length, length) end
end

class Triangle < Rectangle
  def area() self.width.*(self.height)./(2) end
end

class Report < Object
  def on(a, b, c)
    self.largest = (a.larger(b).larger(c));
    self.total = (a.area().+(b.area()).+(c.area()));
    self.tripled = (c.scaled(3));
    self
  end
end

(new Report).on((new Rectangle).init(3, 7), (new Square).side(5), (new Triangle).init(8, 6))
# => {Report largest={Square width=5, height=5}, total=70, tripled=216}
