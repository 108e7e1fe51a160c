class Shape < Object
  def init(size, next) self.size = (size); self.next = (next); self end
  def total() self.area().+(self.next.total()) end
end
class Square < Shape
  def area() self.size.*(self.size) end
end
class Triangle < Shape
  def area() self.size.*(self.size)./(2) end
end
class Nothing < Object
  def total() 0 end
end
class Main < Object
  def build(n, rest)
    if n.to_s().match(/0/) then rest
    else self.build(n.-(1), (new Square).init(n, (new Triangle).init(n, rest))) end
  end
  def repeat(n, shapes, sum)
    if n.to_s().match(/0/) then sum else self.repeat(n.-(1), shapes, sum.+(shapes.total())) end
  end
end
(new Main).repeat(40000, (new Main).build(50, new Nothing), 0)
