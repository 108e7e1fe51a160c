# A binary search tree. A field that has never been written reads as nil, and
# nil is the only false value, so a new node is already an empty tree.

Tree = class
  def insert(key)
    if @key then
      if key.lt?(@key) then @left.insert(key)
      else if key.gt?(@key) then @right.insert(key) else nil end end
    else
      @key = key;
      @left = self.class_of().new();
      @right = self.class_of().new()
    end;
    self
  end

  def has?(key)
    if @key then
      if key.equal?(@key) then 1
      else if key.lt?(@key) then @left else @right end.has?(key) end
    else nil end
  end

  def height()
    if @key then
      left = @left.height();
      right = @right.height();
      if left.gt?(right) then left else right end.+(1)
    else 0 end
  end

  def to_s()
    if @key then @left.to_s().+(" ").+(@key.to_s()).+(@right.to_s()) else "" end
  end
end;

tree = Tree.new().insert(50).insert(20).insert(70).insert(30).insert(20).insert(25);

"in order:".print();
tree.puts(); # => in order: 20 25 30 50 70
tree.has?(30).puts(); # => 1
tree.has?(31).puts(); # => nil
tree.height() # => 4
