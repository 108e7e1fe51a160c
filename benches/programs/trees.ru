Tree = class
  def grow(depth)
    if depth.gt?(0) then
      @left = self.class_of().new().grow(depth.-(1));
      @right = self.class_of().new().grow(depth.-(1))
    else nil end;
    self
  end
  def size() if @left then @left.size().+(@right.size()).+(1) else 1 end end
  def forest(count, total)
    if count.equal?(0) then total
    else self.forest(count.-(1), total.+(self.class_of().new().grow(15).size())) end
  end
end;
Tree.new().forest(30, 0)
